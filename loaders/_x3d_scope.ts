// What the classic and XML parsers share: names, prototypes, units, and their warnings.
import type { Lexer } from "./_vrml_lexer.ts";
import {
  BYTES_AN_ITEM,
  checkDepth,
  createNode,
  type Field,
  isNodeList,
  type NodeType,
  payForNodes,
  typeName,
  type X3dDocument,
  type X3dNode,
} from "./_x3d_node.ts";
import { prebuild } from "./_x3d_prebuild.ts";
import type { Shapes } from "./_x3d_shapes.ts";
import { builtInType, isSilentType, SKIPPED_FIELD, skippedType } from "./_x3d_types.ts";

/** The names of a file or of the body of a PROTO. */
interface Scope {
  nodes?: Map<string, X3dNode>;
  prototypes?: Map<string, NodeType>;
  /** The PROTO whose body this is. */
  owner?: NodeType;
  outer?: Scope;
}

// About what they take once they are parsed.
const BYTES_A_NODE = 200, NODES_A_PROTOTYPE = 10;

const isLinked = (node: X3dNode) => node.stage === "linked";

/** Whether a node has no file to fetch and no prototype to expand, nor has any below it. */
function isComplete({ type, fields }: X3dNode): boolean {
  if (type.prototype || fields.url) return false;
  for (const name in fields) {
    const value = fields[name];
    if (isNodeList(value) && !value.every(isLinked)) return false;
  }
  return true;
}

/** The state of a parser that does not depend on the encoding. */
export class Declarations {
  readonly document: X3dDocument;
  #scope: Scope = { prototypes: new Map() };
  #builtIns = new Map<string, NodeType>();
  /** For each name that was unknown in some PROTOs, those PROTOs. */
  #awaited = new Map<string, Set<NodeType>>();
  /** For each PROTO, those that it holds instances of. */
  #uses = new Map<NodeType, Set<NodeType>>();
  #depth = 0;

  #place = () => this.lexer.place(this.lexer.start);

  /** Given `shapes`, it builds what it can as soon as that has been read. */
  constructor(readonly lexer: Lexer, version: number, readonly shapes?: Shapes) {
    this.document = {
      context: lexer.context,
      version,
      byteLength: lexer.bytes.length,
      roots: [],
      prototypes: this.#scope.prototypes!,
      externals: [],
      angleUnit: 1,
      lengthUnit: 1,
      paidNodes: 0,
    };
  }

  /** Warns at the last token, once for each message. */
  warn(message: string): void {
    this.document.context.warnOnce(message, message, this.#place);
  }

  /** Goes one level deeper. */
  enter(): void {
    checkDepth(this.document.context, ++this.#depth, this.#place);
  }

  /** Comes back from a level. */
  leave(): void {
    this.#depth--;
  }

  /** The type that a name means here. Nodes of an unknown type are passed over. */
  findType(name: string): NodeType {
    const { owner } = this.#scope, { version } = this.document;
    for (let scope: Scope | undefined = this.#scope; scope; scope = scope.outer) {
      const declared = scope.prototypes?.get(name);
      if (!declared) continue;
      declared.prototype!.used = true;
      if (owner) this.#uses.set(owner, (this.#uses.get(owner) ?? new Set()).add(declared));
      return declared;
    }
    let type = this.#builtIns.get(name);
    if (!type) {
      type = builtInType(name, version) ?? skippedType(name, version);
      if (!type.role && !isSilentType(name)) {
        this.warn(`skipped unknown or unsupported node ${name}`);
      }
      this.#builtIns.set(name, type);
    }
    if (owner && !type.role) {
      this.#awaited.set(name, (this.#awaited.get(name) ?? new Set()).add(owner));
    }
    return type;
  }

  /** A field of a type. Values of an unknown field are passed over. */
  findField(type: NodeType, name: string): Field {
    const field = type.fields.get(name) ?? type.fields.get("*");
    if (!field) this.warn(`skipped unknown field ${name} of ${typeName(type)}`);
    return field ?? SKIPPED_FIELD;
  }

  /** Makes a node. Its name counts from here on, and hides an earlier one. */
  define(type: NodeType, name?: string): X3dNode {
    if (type.role === "children" || !type.role) payForNodes(this.document, 1);
    this.document.context.spendBytes(BYTES_A_NODE);
    const node = createNode(type, this.document, name);
    if (name) (this.#scope.nodes ??= new Map()).set(name, node);
    return node;
  }

  /** Ends a node. One that is complete needs no linking. */
  finish(node: X3dNode): void {
    if (this.#scope.owner || !isComplete(node)) return;
    node.stage = "linked";
    if (this.shapes) prebuild(node, this.shapes);
  }

  /** The node that USE refers to, or nothing but a warning. */
  use(name: string): X3dNode | undefined {
    this.document.context.spendBytes(BYTES_AN_ITEM);
    for (let scope: Scope | undefined = this.#scope; scope; scope = scope.outer) {
      const node = scope.nodes?.get(name);
      if (!node) continue;
      if (node.prebuilt) node.prebuilt.reused = true;
      if (node.type.role === "children") payForNodes(this.document, 1);
      return node;
    }
    this.warn(`skipped USE ${name}, which no DEF comes before`);
  }

  /** Puts a node in a field of another. */
  addChild(parent: X3dNode, field: Field, child: X3dNode): void {
    if (field.kind !== "nodes") return;
    const list = parent.fields[field.name] as X3dNode[] | undefined;
    if (list) list.push(child);
    else parent.fields[field.name] = [child];
    if (child.connections) parent.connections ??= [];
  }

  /** Records `fieldName IS sourceName`. Connections that carry only events are dropped. */
  connect(node: X3dNode, fieldName: string, sourceName: string): void {
    const source = this.#scope.owner?.fields.get(sourceName);
    if (!source) return this.warn(`skipped IS ${sourceName}, which is no field of a PROTO`);
    if (source.kind === "skip") return;
    const field = this.findField(node.type, fieldName);
    if (field.kind === source.kind) (node.connections ??= []).push({ field, source });
    else if (field.kind !== "skip") {
      this.warn(`skipped ${fieldName} IS ${sourceName}: types differ`);
    }
  }

  /** Makes a prototype with no fields yet. Its name counts once it is declared. */
  createPrototype(name: string): NodeType {
    this.document.context.spendNodes(NODES_A_PROTOTYPE);
    const prototype = { document: this.document, defaults: Object.create(null) };
    const fields = new Map([["metadata", SKIPPED_FIELD]]);
    return { name, role: "children", fields, vrml1: false, prototype };
  }

  /** Adds a field to a prototype. Gives a node that takes its default value. */
  addField(type: NodeType, field: Field): X3dNode {
    this.document.context.spendNodes(1);
    const fields = type.prototype!.defaults;
    type.fields.set(field.name, field);
    delete fields[field.name];
    return { ...createNode(type, this.document), fields };
  }

  /** Declares a PROTO. `readBody` runs in its scope and gives its nodes. */
  declare(type: NodeType, readBody: () => X3dNode[]): void {
    const outer = this.#scope;
    this.#scope = { owner: type, outer };
    type.prototype!.body = readBody()[0];
    this.#scope = outer;
    this.#refuseCycle(type);
    (outer.prototypes ??= new Map()).set(type.name, type);
  }

  // A name is not known before the end of its PROTO, so a cycle shows as an unknown node.
  #refuseCycle(type: NodeType): void {
    const waiting = this.#awaited.get(type.name);
    if (!waiting) return;
    const reached = new Set([type]);
    for (const other of reached) {
      if (waiting.has(other)) {
        throw this.document.context.refusal(`PROTO ${type.name} contains itself`, this.#place());
      }
      const uses = this.#uses.get(other) ?? new Set();
      // Searching again for every name would be quadratic, so the search has a price.
      this.document.context.spendBytes(BYTES_A_NODE * uses.size);
      for (const used of uses) reached.add(used);
    }
  }

  /** Declares an EXTERNPROTO. */
  declareExternal(type: NodeType, urls: string[]): void {
    // Files name a browser's built-in extensions by a URN, which is nothing to fetch.
    const { name } = type, known = isSilentType(name) || builtInType(name, this.document.version);
    if (known && urls.some((url) => /^urn:/i.test(url))) return;
    type.prototype!.urls = urls.filter((url) => !/^urn:/i.test(url));
    this.document.externals.push(type);
    (this.#scope.prototypes ??= new Map()).set(name, type);
  }

  /** Applies a UNIT statement. Mass and force bear on nothing that is read. */
  setUnit(category: string, factor: number): void {
    if (!(factor > 0 && factor < Infinity)) this.warn(`skipped a UNIT whose factor is ${factor}`);
    else if (category === "angle") this.document.angleUnit = factor;
    else if (category === "length") this.document.lengthUnit = factor;
  }
}
