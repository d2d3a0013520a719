// Reads a node's fields, with their defaults. The table of types has settled each value's form.
import type { Vec3 } from "../geometry/mesh.ts";
import { typeName, warnOnce, type X3dNode } from "./_x3d_node.ts";

const NO_FLOATS = new Float32Array(0);
const NO_INTS = new Int32Array(0);
const NOTHING: readonly never[] = [];

/** An SFBool. */
export function getBool(node: X3dNode, name: string, fallback = true): boolean {
  return node.fields[name] as boolean | undefined ?? fallback;
}

/** An SFFloat or SFInt32. */
export function getFloat(node: X3dNode, name: string, fallback: number): number {
  return node.fields[name] as number | undefined ?? fallback;
}

/** An SFFloat that is an angle, in radians. */
export function getAngle(node: X3dNode, name: string, fallback: number): number {
  const angle = node.fields[name] as number | undefined;
  return angle === undefined ? fallback : angle * node.document.angleUnit;
}

/** An SFVec2f. */
export function getVec2(node: X3dNode, name: string, fallback: number): [number, number] {
  return node.fields[name] as [number, number] | undefined ?? [fallback, fallback];
}

/** An SFVec3f or SFColor. */
export function getVec3(node: X3dNode, name: string, fallback: Vec3): Vec3 {
  return node.fields[name] as Vec3 | undefined ?? fallback;
}

/** A list of floats, or of vectors of them. */
export function getFloats(node: X3dNode, name: string): Float32Array {
  return node.fields[name] as Float32Array | undefined ?? NO_FLOATS;
}

/** An MFInt32 or SFImage. */
export function getInts(node: X3dNode, name: string): Int32Array {
  return node.fields[name] as Int32Array | undefined ?? NO_INTS;
}

/** An MFString, or the words of a VRML 1.0 enumeration or bit mask. */
export function getStrings(node: X3dNode, name: string): readonly string[] {
  return node.fields[name] as string[] | undefined ?? NOTHING;
}

/** An SFString. */
export function getString(node: X3dNode, name: string): string {
  return getStrings(node, name)[0] ?? "";
}

/** An MFNode. */
export function getNodes(node: X3dNode, name: string): readonly X3dNode[] {
  return node.fields[name] as X3dNode[] | undefined ?? NOTHING;
}

/** The first of some nodes that has a role. */
export function withRole(nodes: readonly X3dNode[] | undefined, role: string): X3dNode | undefined {
  if (nodes) { for (const node of nodes) if (node.type.role === role) return node; }
}

/** An SFNode, if what it holds is read and has the given role. */
export function getNode(node: X3dNode, name: string, role = name): X3dNode | undefined {
  const named = node.fields[name] as X3dNode[] | undefined;
  // In XML, an instance of a prototype is among the children unless it names its field.
  const child = named ? named[0] : withRole(node.fields.children as X3dNode[] | undefined, name);
  if (!child?.type.role) return undefined;
  if (child.type.role === role) return child;
  warnOnce(
    node,
    `skipped ${typeName(child.type)}, which cannot be the ${name} of ${typeName(node.type)}`,
  );
}
