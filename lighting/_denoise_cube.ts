import { cubeTexelAt, cubeTexelDirection } from "../images/cube_geometry.ts";
import type { CubeMap } from "../images/image.ts";
import type { DenoiseCubeOptions } from "./denoise_cube.ts";
import { deadEnds, denoiseGraph, type Filter } from "./denoise_graph.ts";

const STEP_X = [1, 0, -1, 0], STEP_Y = [0, 1, 0, -1];
/** Light is divided by the albedo, or by this, so that a black surface does not blow its noise up. */
const BLACK = 0.02;
/** Neighbours are across an outline if one lies this many texels' widths off the other's plane. */
const OUTLINE = 4;
const FILTER: Filter = {
  levels: 5,
  tolerance: 5,
  growth: 0.7,
  spike: 0.05,
  normalRange: 1,
  stops: 3.5,
};

/** The texel beyond an edge of a face. */
function beyond(
  face: number,
  { x, y, way, size }: { x: number; y: number; way: number; size: number },
): number {
  // Just past the edge, a direction falls in the texel that shares it.
  const direction = cubeTexelDirection({
    face,
    x: x + 0.501 * STEP_X[way],
    y: y + 0.501 * STEP_Y[way],
  }, size);
  const found = cubeTexelAt(direction, size);
  return (found.face * size + Math.round(found.y)) * size + Math.round(found.x);
}

/** Links each texel to its four neighbours, but for those across an outline. */
function linkCube(size: number, { normal, distance }: DenoiseCubeOptions): Uint32Array {
  const links = deadEnds(6 * size * size),
    points = new Float32Array(18 * size * size),
    others = new Uint32Array(links.length);
  for (let face = 0, texel = 0; face < 6; face++) {
    for (let y = 0; y < size; y++) {
      for (let x = 0; x < size; x++, texel++) {
        const direction = cubeTexelDirection({ face, x, y }, size);
        for (let k = 0; k < 3; k++) points[3 * texel + k] = direction[k] * distance[texel];
        for (let way = 0; way < 4; way++) {
          const column = x + STEP_X[way], row = y + STEP_Y[way];
          const isInside = column >= 0 && row >= 0 && column < size && row < size;
          others[4 * texel + way] = isInside
            ? texel + STEP_X[way] + size * STEP_Y[way]
            : beyond(face, { x, y, way, size });
        }
      }
    }
  }
  /** Whether two texels see one surface: neither lies far off the other's plane. */
  const adjoin = (a: number, b: number): boolean => {
    if (distance[a] === Infinity || distance[b] === Infinity) return distance[a] === distance[b];
    let offA = 0, offB = 0;
    for (let k = 0; k < 3; k++) {
      const step = points[3 * a + k] - points[3 * b + k];
      offA += step * normal[3 * a + k], offB += step * normal[3 * b + k];
    }
    return Math.max(Math.abs(offA), Math.abs(offB)) <=
      OUTLINE * 2 / size * Math.min(distance[a], distance[b]);
  };
  others.forEach((other, at) => {
    if (!adjoin(at >> 2, other)) return;
    let back = 0;
    while (back < 3 && others[4 * other + back] !== at >> 2) back++;
    links[at] = other << 3 | back ^ 2;
  });
  return links;
}

/** Does the work of `denoiseCube`, which imports it on first use. */
export async function denoise(
  halves: [CubeMap, CubeMap],
  options: DenoiseCubeOptions,
): Promise<CubeMap> {
  const [{ size }] = halves, count = 6 * size * size, { albedo, normal, distance } = options;
  if (
    halves.length !== 2 ||
    halves.some(({ levels: [level] }) =>
      level.format !== "rgb32f" || level.data.length !== 3 * count
    )
  ) {
    throw new RangeError("The halves must be two rgb32f cube maps of one size");
  }
  for (
    const [name, values, width] of [["albedo", albedo, 3], ["normal", normal, 3], [
      "distance",
      distance,
      1,
    ]] as const
  ) {
    if (values?.length !== width * count) {
      throw new RangeError(`${name} must hold ${width * count} floats, not ${values?.length}`);
    }
  }
  const [a, b] = halves.map(({ levels }) =>
    levels[0].data.map((value, at) => value / Math.max(albedo[at], BLACK))
  );
  const data = await denoiseGraph({ links: linkCube(size, options), normals: normal }, {
    ...options,
    signals: [{ halves: [a, b], stride: 3, ...FILTER }],
  });
  for (let at = 0; at < data.length; at++) data[at] *= Math.max(albedo[at], BLACK);
  return { size, levels: [{ width: size, height: size, depth: 6, format: "rgb32f", data }] };
}
