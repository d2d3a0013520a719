import { kernel } from "../kernels/small_faces.generated.ts";
import type { CornerSource } from "./_flat_face.ts";
import type { TriangleList } from "./triangle_list_builder.ts";

// The kernel, with views of the arrays that it has at fixed places.
function instantiate() {
  const memory = new WebAssembly.Memory({ initial: 2 }), { buffer } = memory;
  const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
  const constant = (name: string): number => (exports[name] as WebAssembly.Global).value;
  return {
    triangulate: exports.triangulate as (...args: number[]) => number,
    chunk: constant("CHUNK"),
    list: new Int32Array(buffer, constant("LIST")),
    xs: new Float64Array(buffer, constant("XS")),
    ys: new Float64Array(buffer, constant("YS")),
    zs: new Float64Array(buffer, constant("ZS")),
    corners: new Uint32Array(buffer, constant("CORNERS")),
    vertices: new Uint32Array(buffer, constant("VERTICES")),
    faces: new Uint32Array(buffer, constant("FACES")),
    counts: new Uint32Array(buffer, constant("COUNTS")),
  };
}

let instance: ReturnType<typeof instantiate> | undefined;

// No face that the kernel takes has more entries than this.
const LOOKAHEAD = 32;

/** Feeds a list of faces, a chunk at a time, to the kernel for small ones. */
export class SmallFaces {
  readonly #kernel = instance ??= instantiate();
  readonly #source: CornerSource;
  readonly #triangles: TriangleList;
  // The part of the list that the kernel has.
  #start = 0;
  #end = 0;

  constructor(source: CornerSource, triangles: TriangleList) {
    this.#source = source;
    this.#triangles = triangles;
  }

  /** Adds faces for as long as they are small and plainly simple; `false` if the next one is not. */
  advance(): boolean {
    const triangles = this.#triangles, { start } = triangles;
    const { triangulate, corners, vertices, faces, counts } = this.#kernel;
    if (this.#end <= Math.min(start + LOOKAHEAD, triangles.list.length)) this.#load(start);
    const offset = this.#start;
    const withCorners = triangles.origins ? 1 : 0;
    triangles.start = offset +
      triangulate(start - offset, this.#end - offset, offset, triangles.face, withCorners);
    if (triangles.start === start) return false;
    const count = counts[0];
    triangles.reserve(count);
    triangles.origins?.corners.set(corners.subarray(0, 3 * count), 3 * triangles.count);
    triangles.indices.set(vertices.subarray(0, 3 * count), 3 * triangles.count);
    triangles.origins?.faces.set(faces.subarray(0, count), triangles.count);
    triangles.count += count;
    triangles.face = counts[1];
    return true;
  }

  #load(start: number): void {
    const { positions, dimensions } = this.#source, whole = this.#triangles.list;
    const { chunk, list, xs, ys, zs } = this.#kernel, count = Math.min(chunk, whole.length - start);
    for (let i = 0; i < count; i++) {
      // The end of a face reads vertex 0, which is cheaper than a branch.
      const vertex = list[i] = whole[start + i], at = dimensions * (vertex & ~(vertex >> 31));
      xs[i] = positions[at];
      ys[i] = positions[at + 1];
      zs[i] = dimensions === 3 ? positions[at + 2] : 0;
    }
    list[count] = -1;
    this.#start = start;
    // The last face gets the −1 that it may lack.
    this.#end = start + count + (start + count === whole.length ? 1 : 0);
  }
}
