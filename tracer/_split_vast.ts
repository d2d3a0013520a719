// A ray must start further from a triangle the larger its coordinates are, so things on a ground
// kilometres wide would float. Its triangles are cut smaller towards the origin, in double precision.
// Whether an edge is halved depends on that edge alone, so neighbours stay joined.
import type { Mesh } from "../geometry/mesh.ts";

/** Near the origin, an edge may be this many times as long as the scene's detail. */
const GRADE = 32;
const WIDTHS = { positions: 3, normals: 3, tangents: 4, uvs: 2, uvs1: 2, colors: 4 } as const;

/** The mesh cut finer, and its positions under the matrix; nothing if it is fine as it is. */
export function splitVast(
  mesh: Mesh,
  { matrix: m, detail }: { matrix: ArrayLike<number>; detail: number },
): { mesh: Mesh; placed: number[] } | undefined {
  const placed: number[] = [], { positions } = mesh;
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i], y = positions[i + 1], z = positions[i + 2];
    for (let k = 0; k < 3; k++) placed.push(m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k]);
  }
  // The two vertices that each new one lies between.
  const parents: number[] = [], indices: number[] = [];
  const most = mesh.indices.length * 2 + 30000;

  /** Its squared length, if that is too much; otherwise 0. */
  function excess(a: number, b: number): number {
    let length = 0, middle = 0;
    for (let k = 0; k < 3; k++) {
      length += (placed[a * 3 + k] - placed[b * 3 + k]) ** 2;
      middle += ((placed[a * 3 + k] + placed[b * 3 + k]) / 2) ** 2;
    }
    // All of a triangle lies within its longest edge's length of that edge's middle.
    const isNear = middle < length;
    return isNear && length > (GRADE * detail) ** 2 && length < Infinity ? length : 0;
  }

  function split(a: number, b: number, c: number): void {
    const ab = excess(a, b), bc = excess(b, c), ca = excess(c, a);
    if (!(ab || bc || ca) || indices.length > most) return void indices.push(a, b, c);
    if (ab < bc || ab < ca) return split(b, c, a);
    const middle = placed.length / 3;
    for (let k = 0; k < 3; k++) placed.push((placed[a * 3 + k] + placed[b * 3 + k]) / 2);
    parents.push(a, b);
    split(a, middle, c);
    split(middle, b, c);
  }

  for (let i = 0; i < mesh.indices.length; i += 3) {
    split(mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]);
  }
  if (!parents.length || indices.length > most) return undefined;
  const finer: Mesh = { ...mesh, indices: Uint32Array.from(indices) };
  for (const name of Object.keys(WIDTHS) as (keyof typeof WIDTHS)[]) {
    const old = mesh[name], width = WIDTHS[name];
    if (!old) continue;
    const values = finer[name] = new Float32Array(placed.length / 3 * width);
    values.set(old);
    for (let i = 0, to = positions.length / 3 * width; i < parents.length; i += 2) {
      for (let k = 0; k < width; k++) {
        values[to++] = (values[parents[i] * width + k] + values[parents[i + 1] * width + k]) / 2;
      }
    }
  }
  return { mesh: finer, placed };
}
