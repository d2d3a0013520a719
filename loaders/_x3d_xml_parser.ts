// The elements of X3D's XML encoding.
import type { LoadContext } from "./_context.ts";
import { Lexer } from "./_vrml_lexer.ts";
import type { Field, NodeType, X3dDocument, X3dNode } from "./_x3d_node.ts";
import { Declarations } from "./_x3d_scope.ts";
import type { Shapes } from "./_x3d_shapes.ts";
import { fieldKind, SKIPPED_FIELD } from "./_x3d_types.ts";
import { type Attribute, type Tag, TagReader } from "./_x3d_xml_tags.ts";
import { emptyValue, readAttribute, splitStrings } from "./_x3d_xml_values.ts";

const CHILDREN: Field = { name: "children", kind: "nodes" };
const NOT_A_FIELD = /^(DEF|containerField|class|id|style|xmlns|.*:.*)$/;
const PASSED_OVER = /^(ROUTE|IMPORT|EXPORT|meta|component)$/;

class Parser extends Declarations {
  constructor(readonly tags: TagReader, version: number, shapes?: Shapes) {
    super(tags.lexer, version, shapes);
  }

  /** Reads what the root element holds. */
  parse(root: Tag): X3dDocument {
    const { tags, document } = this;
    this.#each(root, (section) => {
      if (section.name === "Scene") {
        this.#eachNode(section, (node) => document.roots.push(node));
      } else if (section.name === "head") {
        this.#each(section, (tag) => {
          const factor = Number(tags.attribute(tag, "conversionFactor"));
          if (tag.name === "unit") this.setUnit(tags.attribute(tag, "category") ?? "", factor);
        });
      } else this.warn(`skipped <${section.name}>, which is outside <Scene>`);
    });
    return document;
  }

  // Visits the children of an element, and passes over whatever a visit leaves unread.
  #each(parent: Tag, visit?: (tag: Tag) => void): void {
    for (let tag = this.tags.next(parent); tag; tag = this.tags.next(parent)) {
      this.lexer.start = tag.position;
      this.enter();
      visit?.(tag);
      this.#each(tag);
      this.leave();
    }
  }

  // Visits the children of an element that are nodes, and reads the statements among them.
  #eachNode(parent: Tag, visit: (node: X3dNode) => void): void {
    this.#each(parent, (tag) => {
      const node = this.#statement(tag);
      if (node) visit(node);
    });
  }

  #statement(tag: Tag): X3dNode | undefined {
    if (tag.name === "ProtoDeclare") this.#prototype(tag);
    else if (tag.name === "ExternProtoDeclare") {
      const type = this.createPrototype(this.#required(tag, "name"));
      this.#interface(tag, type);
      const urls = this.tags.attribute(tag, "url") ?? "";
      this.declareExternal(type, splitStrings(urls, this.document.context));
    } else if (!PASSED_OVER.test(tag.name)) return this.#node(tag);
  }

  #prototype(tag: Tag): void {
    const type = this.createPrototype(this.#required(tag, "name"));
    this.#each(tag, (part) => {
      if (part.name === "ProtoInterface") this.#interface(part, type);
      if (part.name !== "ProtoBody") return;
      this.declare(type, () => {
        const nodes: X3dNode[] = [];
        this.#eachNode(part, (node) => nodes.push(node));
        return nodes;
      });
    });
  }

  #interface(parent: Tag, type: NodeType): void {
    this.#each(parent, (tag) => {
      if (tag.name !== "field") return;
      const typeName = this.#required(tag, "type"), kind = fieldKind(typeName);
      if (!kind) throw this.lexer.error(`${typeName} is no field type`, tag.position);
      const isEvent = /^(inputOnly|outputOnly)$/.test(this.tags.attribute(tag, "accessType") ?? "");
      const field: Field = { name: this.#required(tag, "name"), kind: isEvent ? "skip" : kind };
      this.#fieldElement(tag, this.addField(type, field), field);
    });
  }

  // Reads a <field> or <fieldValue>, whose value is an attribute or its children.
  #fieldElement(tag: Tag, node: X3dNode, field: Field): void {
    if (field.kind !== "skip") node.fields[field.name] = emptyValue(field.kind);
    const value = tag.attributes.find(({ name }) => name === "value");
    if (value) this.#attribute(value, node, field);
    this.#eachNode(tag, (child) => this.addChild(node, field, child));
  }

  #attribute(attribute: Attribute, node: X3dNode, field: Field): void {
    if (field.kind === "skip" || field.kind === "nodes") return;
    const value = readAttribute(this.tags, attribute, field.kind);
    if (value !== undefined) node.fields[field.name] = value;
    else if (attribute.end > attribute.start) {
      this.lexer.start = attribute.position;
      this.warn(`skipped ${field.name} of ${node.type.name}: it has the wrong count of values`);
    }
  }

  #node(tag: Tag): X3dNode | undefined {
    const { tags } = this, used = tags.attribute(tag, "USE");
    if (used) return this.use(used);
    const isInstance = tag.name === "ProtoInstance";
    const type = this.findType(isInstance ? this.#required(tag, "name") : tag.name);
    const node = this.define(type, tags.attribute(tag, "DEF"));
    for (const attribute of isInstance ? [] : tag.attributes) {
      if (!type.fields.has(attribute.name) && NOT_A_FIELD.test(attribute.name)) continue;
      this.lexer.start = attribute.position;
      this.#attribute(attribute, node, this.findField(type, attribute.name));
    }
    this.#each(tag, (member) => this.#member(member, node));
    this.finish(node);
    return node;
  }

  // Reads an element inside that of a node.
  #member(tag: Tag, node: X3dNode): void {
    if (tag.name === "IS") {
      this.#each(tag, (connection) => {
        const name = this.#required(connection, "nodeField");
        this.connect(node, name, this.#required(connection, "protoField"));
      });
    } else if (tag.name === "fieldValue") {
      this.#fieldElement(tag, node, this.findField(node.type, this.#required(tag, "name")));
    } else if (tag.name === "field") this.#fieldElement(tag, node, SKIPPED_FIELD);
    else {
      const child = this.#statement(tag);
      this.lexer.start = tag.position;
      if (child) this.addChild(node, this.#container(tag, node.type, child.type), child);
    }
  }

  // The field of its parent that a child goes in.
  #container(tag: Tag, parent: NodeType, child: NodeType): Field {
    const named = this.tags.attribute(tag, "containerField");
    if (named && named !== "children") return this.findField(parent, named);
    if (!parent.role || child.name.startsWith("Metadata")) return SKIPPED_FIELD;
    if (parent.prototype) return this.findField(parent, child.role || "children");
    // Unknown nodes keep their place, so that a Switch still counts its children right.
    if (!child.role) return parent.fields.has("children") ? CHILDREN : SKIPPED_FIELD;
    return child.prototype ? CHILDREN : this.findField(parent, child.role);
  }

  #required(tag: Tag, name: string): string {
    const value = this.tags.attribute(tag, name);
    if (value !== undefined) return value;
    throw this.lexer.error(`<${tag.name}> needs the attribute "${name}"`, tag.position);
  }
}

/** Parses a file in the XML encoding. */
export function parseX3dXml(bytes: Uint8Array, context: LoadContext, shapes?: Shapes): X3dDocument {
  const tags = new TagReader(new Lexer(bytes, context));
  tags.lexer.comments = "none";
  const root = tags.next()!;
  if (root.name !== "X3D") {
    throw tags.lexer.error(`expected <X3D>, found <${root.name}>`, root.position);
  }
  tags.entities.checkAll(root.position);
  const version = Number.parseFloat(tags.attribute(root, "version") ?? "");
  return new Parser(tags, version >= 3 ? version : 3, shapes).parse(root);
}
