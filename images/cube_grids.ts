// @internal Shared between modules; no part of the public API.
import type { ImageSize } from "./image.ts";

/** Faces arranged in a picture. */
export interface CubeGrid {
  columns: number;
  rows: number;
  /** The cell of each face, counted along the rows. */
  cells: number[];
  /** The face that is upside down, if one is. */
  turned?: number;
}

/** A cross is the cube unfolded around +Z, so that faces meet along their true edges. */
export const CUBE_GRIDS: Record<
  "horizontal-cross" | "vertical-cross" | "horizontal-strip" | "vertical-strip",
  CubeGrid
> = {
  "horizontal-cross": { columns: 4, rows: 3, cells: [6, 4, 1, 9, 5, 7] },
  "vertical-cross": { columns: 3, rows: 4, cells: [5, 3, 1, 7, 4, 10], turned: 5 },
  "horizontal-strip": { columns: 6, rows: 1, cells: [0, 1, 2, 3, 4, 5] },
  "vertical-strip": { columns: 1, rows: 6, cells: [0, 1, 2, 3, 4, 5] },
};

/** Whether a picture divides into a grid's square cells. */
export function fitsGrid({ width, height }: ImageSize, { columns, rows }: CubeGrid): boolean {
  return width % columns === 0 && width * rows === height * columns;
}

/** The name of the grid that a picture's shape suggests, if any. */
export function guessGrid(size: ImageSize): keyof typeof CUBE_GRIDS | undefined {
  const names = Object.keys(CUBE_GRIDS) as (keyof typeof CUBE_GRIDS)[];
  return names.find((name) => fitsGrid(size, CUBE_GRIDS[name]));
}

/** The grid of a name that a caller gave. */
export function gridNamed(name: string): CubeGrid {
  if (Object.hasOwn(CUBE_GRIDS, name)) return CUBE_GRIDS[name as keyof typeof CUBE_GRIDS];
  throw new TypeError(
    `Unknown layout "${name}": use panorama, ${Object.keys(CUBE_GRIDS).join(", ")}`,
  );
}
