// What all kinds of normals start from: a mesh in the kernel's memory, with its faces weighed.
import { kernel } from "../kernels/normals.generated.ts";
import { badIndex, countVertices } from "./points.ts";

/** How vertices make up the faces of a mesh. By default each three in turn are a triangle. */
export interface NormalsOptions {
  /** Three vertices a triangle. */
  indices?: ArrayLike<number>;
  /** In place of `indices`: polygons, each a list of vertices that ends with −1. */
  faces?: ArrayLike<number>;
  /** Whether faces run clockwise as seen from the front. Default `false`. */
  clockwise?: boolean;
}

/** The exports of kernels/normals.as.ts. */
export interface NormalsKernel {
  FREE: WebAssembly.Global;
  MAX_PAIRWISE: WebAssembly.Global;
  setMesh(...layout: number[]): void;
  weigh(facing: number): void;
  weld(places: number, table: number, bits: number, seed: number, isLoose: number): number;
  smooth(result: number): void;
  group(ends: number, corners: number): void;
  blend(ends: number, corners: number, limit: number, result: number): number;
  split(ends: number, corners: number, limit: number, result: number): number;
}

/** A mesh in the kernel's memory. It lasts until the next one is loaded. */
export interface Surface {
  kernel: NormalsKernel;
  buffer: ArrayBuffer;
  vertexCount: number;
  cornerCount: number;
  faceCount: number;
  /** How many vertices are left after welding. */
  placeCount: number;
  welded: boolean;
  /** The addresses of the arrays; `faceOf` is 0 for triangles. */
  at: Record<
    "positions" | "vertices" | "normals" | "angles" | "faceOf" | "places" | "corners",
    number
  >;
}

const PAGE = 65536, MAX_BYTES = 2 ** 31 - PAGE;

// Touching new memory takes longer than the work, so it is used again until it is collected.
let recent: WeakRef<{ memory: WebAssembly.Memory; exports: NormalsKernel }> | undefined;

function instance() {
  let current = recent?.deref();
  if (current) return current;
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
  recent = new WeakRef(current = { memory, exports: exports as unknown as NormalsKernel });
  return current;
}

// Checks and copies the vertex of each corner, and gives the number of ends of polygons.
function copyCorners(
  list: ArrayLike<number>,
  to: Int32Array,
  least: number,
  vertexCount: number,
): number {
  let ends = 0;
  for (let i = 0; i < list.length; i++) {
    const vertex = list[i];
    if ((vertex | 0) !== vertex || vertex < least || vertex >= vertexCount) {
      throw badIndex(vertex, i, vertexCount);
    }
    to[i] = vertex;
    ends += vertex >>> 31;
  }
  return ends;
}

function countUp(to: Int32Array): void {
  for (let i = 0; i < to.length; i++) to[i] = i;
}

/**
 * Checks a mesh, finds its faces' normals and corners' angles, and welds it if asked. Its positions
 * are then spent: from their address on there is room for four floats a vertex or three a corner.
 */
export function loadSurface(
  positions: ArrayLike<number>,
  options: NormalsOptions & { weld?: boolean },
): Surface {
  const { indices, faces, clockwise } = options,
    list = faces ?? indices,
    { weld = !list } = options;
  if (indices && faces) throw new TypeError("Give `indices` or `faces`, not both");
  const vertexCount = countVertices(positions, 3), cornerCount = list?.length ?? vertexCount;
  if (!faces && cornerCount % 3 !== 0) {
    throw new RangeError(
      `${cornerCount} corners do not make whole triangles; polygons go in \`faces\``,
    );
  }
  const { memory, exports } = instance(), wide = !(positions instanceof Float32Array);
  const tableBits = 32 - Math.clz32(vertexCount + (vertexCount >> 1) + 2);
  let bytes: number = exports.FREE.value;
  const take = (words: number) => {
    const address = bytes;
    bytes += 16 * Math.ceil(words / 4 + 1);
    return address;
  };
  const at = {
    positions: take(Math.max((wide ? 6 : 4) * vertexCount, 3 * cornerCount)),
    vertices: take(cornerCount),
    normals: take(faces ? 3 * cornerCount : cornerCount),
    angles: take(cornerCount),
    faceOf: faces ? take(cornerCount) : 0,
    places: take(vertexCount),
    // First the hash table for welding.
    corners: take(Math.max(cornerCount, weld ? 2 ** tableBits : 0)),
  };
  if (bytes > MAX_BYTES) {
    throw new RangeError(
      `Normals for ${vertexCount} vertices and ${cornerCount} corners need over 2 GiB`,
    );
  }
  if (bytes > memory.buffer.byteLength) {
    memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE));
  }

  const buffer = memory.buffer as ArrayBuffer;
  const vertices = new Int32Array(buffer, at.vertices, cornerCount);
  new (wide ? Float64Array : Float32Array)(buffer, at.positions, positions.length).set(positions);
  const ends = list ? copyCorners(list, vertices, faces ? -1 : 0, vertexCount) : 0;
  if (!list) countUp(vertices);
  const faceCount = faces ? ends + (vertices[cornerCount - 1] >= 0 ? 1 : 0) : cornerCount / 3;
  exports.setMesh(
    at.positions,
    +wide,
    vertexCount,
    at.vertices,
    cornerCount,
    at.normals,
    at.angles,
    at.faceOf,
  );
  exports.weigh(clockwise ? -1 : 1);
  // The result does not depend on the seed; it keeps a file from being made to collide.
  const placeCount = weld
    ? exports.weld(at.places, at.corners, tableBits, 1 + Math.random() * 2 ** 31, +!list)
    : vertexCount;
  return {
    kernel: exports,
    buffer,
    vertexCount,
    cornerCount,
    faceCount,
    placeCount,
    welded: weld,
    at,
  };
}
