// What the parsers give: nodes with typed fields, before prototypes and inlines are followed.
import type { SceneNode } from "../scene/scene_node.ts";
import type { LoadContext, Place, WantedImage } from "./_context.ts";

/** How the value of a field is read and kept. */
export type FieldKind =
  | "bool" // boolean
  | "bools" // boolean[]
  | "float" // number
  | "vec2" // number[], as are the next three
  | "vec3"
  | "rotation"
  | "matrix"
  | "floats" // Float32Array
  | "ints" // Int32Array
  | "string" // string[], as are the next two
  | "strings"
  | "words"
  | "nodes" // X3dNode[], for one node too
  | "skip";

/** The value of a field, of the form that its kind says. */
export type FieldValue =
  | boolean
  | boolean[]
  | number
  | number[]
  | Float32Array
  | Int32Array
  | string[]
  | X3dNode[];

/** A node's values, by the names that they are kept under. */
export type Fields = Record<string, FieldValue | undefined>;

/** A field of a node type. */
export interface Field {
  /** The name that its value is kept under. */
  name: string;
  kind: FieldKind;
}

/** A built-in node type or a prototype. */
export interface NodeType {
  name: string;
  /** The field of a parent that such a node belongs in; empty if it is not read. */
  role: string;
  /** By every name that they go by. `*` stands for all others. */
  fields: Map<string, Field>;
  /** Whether it is of VRML 1.0, where children stand among the fields. */
  vrml1: boolean;
  prototype?: Prototype;
}

/** What a PROTO or EXTERNPROTO declares beside its fields. */
export interface Prototype {
  document: X3dDocument;
  defaults: Fields;
  /** The first node of the body, which is the only one shown. */
  body?: X3dNode;
  /** Where an EXTERNPROTO is defined. */
  urls?: string[];
  /** The PROTO found there. */
  definition?: NodeType;
  /** Whether the file has an instance of it. */
  used?: boolean;
  /** How many nodes an instance copies, once that is known; NaN while it is being counted. */
  copies?: number;
}

/** `field IS source`, in the body of a prototype. */
export interface Connection {
  field: Field;
  source: Field;
}

/** A node as written. USE gives the same object again. */
export interface X3dNode {
  type: NodeType;
  /** Its DEF name. */
  name: string | undefined;
  fields: Fields;
  /** The file that it is written in, which its URLs and units refer to. */
  document: X3dDocument;
  /** Present, if only empty, when the node or one below it has an IS: instances must copy it. */
  connections: Connection[] | undefined;
  /** How far it has come: a copy is paid for by the instance that made it. */
  stage: "written" | "copied" | "linked";
  /** What an Inline loaded, `"model"` if that is in another format, or a texture's image. */
  content: X3dDocument | "model" | WantedImage | undefined;
  /** What it came to, if it was built as soon as it was read. It then has no fields. */
  prebuilt: Prebuilt | undefined;
}

/** The size of a tree. */
export interface TreeSize {
  nodes: number;
  height: number;
}

/** The scene nodes for the first place where a node stands; other places get copies. */
export interface Prebuilt extends TreeSize {
  tree: SceneNode;
  /** Whether a USE has referred to it. */
  reused: boolean;
}

/** A parsed file. */
export interface X3dDocument {
  context: LoadContext;
  /** 1 for VRML 1.0, 2 for VRML97, 3 and more for X3D. */
  version: number;
  byteLength: number;
  roots: X3dNode[];
  /** The PROTOs at its top level, which other files may refer to. */
  prototypes: Map<string, NodeType>;
  /** All of its EXTERNPROTOs. */
  externals: NodeType[];
  /** Radians in its unit of angle. */
  angleUnit: number;
  /** Metres in its unit of length. */
  lengthUnit: number;
  /** The nodes that it has taken from the load's budget before being unfolded. */
  paidNodes: number;
}

/** The count of numbers in the kinds that have a fixed count. */
export const TUPLE_SIZES: Readonly<Partial<Record<FieldKind, number>>> = {
  float: 1,
  vec2: 2,
  vec3: 3,
  rotation: 4,
  matrix: 16,
};

/** What the load is charged for an item of a list, other than a number or a new node. */
export const BYTES_AN_ITEM = 64;

/** A node with no fields set. */
export function createNode(type: NodeType, document: X3dDocument, name?: string): X3dNode {
  // A prototype may call a field `constructor`.
  const fields = type.prototype ? Object.create(null) : {}, stage = "written";
  return {
    type,
    name,
    fields,
    document,
    connections: undefined,
    stage,
    content: undefined,
    prebuilt: undefined,
  };
}

/** Takes nodes that are written or copied from the load's budget, ahead of the scene's own. */
export function payForNodes(document: X3dDocument, count: number): void {
  document.context.spendNodes(count);
  document.paidNodes += count;
}

/** Refuses nodes that lie deeper than the load allows. */
export function checkDepth(context: LoadContext, depth: number, place?: () => Place): void {
  if (depth <= context.maxDepth) return;
  throw context.refusal(
    `nodes are nested more than ${context.maxDepth} deep (maxDepth)`,
    place?.(),
  );
}

/** Warns about a node, once for each message however often the node is used. */
export function warnOnce(node: X3dNode, message: string): void {
  node.document.context.warnOnce(message, message);
}

/** A type's name as files spell it. */
export function typeName(type: NodeType): string {
  return type.vrml1 ? type.name.replace(/_1$/, "") : type.name;
}

/** Names a node for a message. */
export function describeNode(node: X3dNode): string {
  return node.name ? `${typeName(node.type)} "${node.name}"` : typeName(node.type);
}

/** Whether a value is a list of one or more nodes. */
export function isNodeList(value: FieldValue | undefined): value is X3dNode[] {
  return Array.isArray(value) && typeof value[0] === "object";
}
