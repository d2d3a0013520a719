// @internal Shared between modules; no part of the public API.
import { isLineGeometry } from "./_geometry_mesh.ts";
import { linearDeterminant } from "./_placement.ts";
import type { Shape } from "./shape.ts";

/** What turning a flattened matrix may leave of its volume. */
const ROUNDING = 1e-14;

/**
 * Whether a scale of zero leaves nothing of a shape, which is the usual way to hide one: its
 * surface has become a line or a point, or its lines a point. One that is only pressed flat stays.
 */
export function isCollapsed(shape: Shape): boolean {
  const m = shape.worldMatrix,
    size = (at: number) => Math.abs(m[at]) + Math.abs(m[at + 1]) + Math.abs(m[at + 2]);
  if (!(Math.abs(linearDeterminant(m)) <= ROUNDING * size(0) * size(4) * size(8))) return false;
  const { min, max } = shape.localBounds();
  // The columns of the axes along which it has any extent.
  const columns = [0, 4, 8].filter((at) => max[at / 4] > min[at / 4]);
  if (isLineGeometry(shape.geometry)) return columns.every((at) => size(at) === 0);
  const areParallel = (a: number, b: number) =>
    [0, 1, 2].every((i) => {
      const j = (i + 1) % 3;
      return Math.abs(m[a + i] * m[b + j] - m[b + i] * m[a + j]) <= ROUNDING * size(a) * size(b);
    });
  return columns.every((a) => columns.every((b) => areParallel(a, b)));
}
