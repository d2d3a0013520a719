// Turns instances of prototypes into the built-in nodes that they stand for.
import {
  checkDepth,
  createNode,
  isNodeList,
  type NodeType,
  payForNodes,
  type X3dNode,
} from "./_x3d_node.ts";
import { skippedType } from "./_x3d_types.ts";

/** The PROTO behind a type: itself, or what its EXTERNPROTO found. */
function definitionOf(type: NodeType): NodeType | undefined {
  return type.prototype?.urls ? type.prototype.definition : type;
}

/**
 * How many nodes one instance copies, its nested instances included. Counting first lets a
 * prototype that doubles at each level be refused before it takes any memory.
 */
function countCopies(type: NodeType, depth = 0): number {
  const prototype = definitionOf(type)?.prototype;
  if (!prototype?.body) return 0;
  const { context } = prototype.document;
  if (Number.isNaN(prototype.copies)) throw context.refusal(`PROTO ${type.name} contains itself`);
  if (prototype.copies !== undefined) return prototype.copies;
  prototype.copies = NaN;
  const seen = new Set<X3dNode>();
  const count = (node: X3dNode, level: number): number => {
    if (seen.has(node)) return 0;
    seen.add(node);
    checkDepth(context, level);
    const nested = countCopies(node.type, level + 1);
    let copies = node.connections ? 1 + nested : 0;
    for (const value of Object.values(node.fields)) {
      if (!isNodeList(value)) continue;
      // A copy lists its children again, even those that it shares.
      const least = node.connections ? 1 : 0;
      for (const child of value) copies += Math.max(count(child, level + 1), least);
    }
    return copies;
  };
  return prototype.copies = count(prototype.body, depth);
}

/** The body of a prototype with an instance's values. Parts that have no IS are shared. */
function substitute(body: X3dNode, instance: X3dNode, definition: NodeType): X3dNode {
  const copies = new Map<X3dNode, X3dNode>();
  const copy = (template: X3dNode): X3dNode => {
    const { connections } = template;
    if (!connections) return template;
    const known = copies.get(template);
    if (known) return known;
    const node = createNode(template.type, template.document, template.name);
    node.stage = "copied";
    copies.set(template, node);
    for (const [name, value] of Object.entries(template.fields)) {
      const varies = isNodeList(value) && value.some((child) => child.connections);
      node.fields[name] = varies ? value.map(copy) : value;
    }
    for (const { field, source } of connections) {
      // An EXTERNPROTO may declare a field with another type than its PROTO does.
      const given = instance.type.fields.get(source.name)?.kind === source.kind
        ? instance.fields[source.name]
        : undefined;
      const value = given ?? definition.prototype!.defaults[source.name];
      if (value !== undefined) node.fields[field.name] = value;
      // A URL is relative to the file that it is written in.
      if (given && /^url$|Url$/.test(field.name)) node.document = instance.document;
    }
    return node;
  };
  return copy(body);
}

/** Changes an instance, in place, into the first node of its prototype's body. */
export function expandInstance(instance: X3dNode): void {
  const definition = definitionOf(instance.type), body = definition?.prototype?.body;
  if (!body) {
    instance.type = skippedType(instance.type.name, 2);
    instance.fields = {};
    return;
  }
  if (instance.stage !== "copied") payForNodes(instance.document, countCopies(definition));
  const { type, fields, document, prebuilt } = substitute(body, instance, definition);
  Object.assign(instance, { type, fields, document, prebuilt });
  instance.stage = body.connections ? "copied" : "written";
}
