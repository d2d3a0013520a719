import { FlatFace } from "./_flat_face.ts";
import { checkWhole, type FaceOptions, type FaceVertices, readFace } from "./_read_face.ts";

/**
 * Measures how far the area of a face's triangles is from that of its outline less its holes.
 *
 * The result is relative to the outline's area, so a right triangulation gives 0, but for rounding.
 * It is infinite if the outline has no area but the rest has. `triangles` holds corner numbers
 * without an offset.
 *
 * @example
 * ```ts
 * import { triangulateFace, triangulationDeviation } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
 * assertEquals(triangulationDeviation(square, triangulateFace(square)), 0);
 * assertEquals(triangulationDeviation(square, [0, 1, 2]), 0.5);
 * ```
 */
export function triangulationDeviation(
  positions: FaceVertices,
  triangles: ArrayLike<number>,
  options: FaceOptions = {},
): number {
  if (triangles.length % 3 !== 0) {
    throw new RangeError(`${triangles.length} corners do not make whole triangles`);
  }
  const source = readFace(positions, options), face = new FlatFace(source.count), { xy } = face;
  face.holes = source.holes;
  face.load(source, 0, source.count);
  const area = (a: number, b: number, c: number) =>
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]);
  let outline = 0, missing = 0;
  for (let ring = 0, start = 0; ring <= face.holes.length; start = face.ringEnd(ring++)) {
    let sum = 0;
    for (let i = start + 2; i < face.ringEnd(ring); i++) sum += area(start, i - 1, i);
    if (ring === 0) missing = outline = Math.abs(sum);
    else missing -= Math.abs(sum);
  }
  for (let i = 0; i < triangles.length; i++) checkWhole("A corner", triangles[i], source.count - 1);
  for (let i = 0; i < triangles.length; i += 3) {
    missing -= Math.abs(area(triangles[i], triangles[i + 1], triangles[i + 2]));
  }
  return missing === 0 ? 0 : Math.abs(missing) / outline;
}
