import { type CubeGrid, fitsGrid, gridNamed, guessGrid } from "./cube_grids.ts";
import { checkPicture, describeSize } from "./pixels.ts";
import { createImage } from "./create_image.ts";
import { cubeMapToFaces, facesToCubeMap } from "./cube_faces.ts";
import { cubeMapToPanorama } from "./cube_map_to_panorama.ts";
import { flipImage } from "./flip_image.ts";
import type { CubeMap, Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";
import { panoramaToCubeMap } from "./panorama_to_cube_map.ts";

/**
 * How one picture shows all directions. Crosses and strips keep every texel; a panorama resamples.
 */
export type CubeLayout =
  | "panorama"
  | "horizontal-cross"
  | "vertical-cross"
  | "horizontal-strip"
  | "vertical-strip";

/** The picture that {@linkcode cubeMapToImage} makes. */
export interface CubeMapToImageOptions {
  /** Default `"panorama"`. */
  layout?: CubeLayout;
  /** The mip level to show. Default 0. */
  level?: number;
}

/**
 * Lays a cube map out as one picture: a panorama, a cross or a strip.
 *
 * @example
 * ```ts
 * import { createImage, cubeMapToImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 8, levels: [createImage({ width: 8, height: 8, depth: 6 })] };
 * const { width, height } = cubeMapToImage(cube, { layout: "horizontal-cross" });
 * assertEquals([width, height], [32, 24]);
 * ```
 */
export function cubeMapToImage(cube: CubeMap<Image>, options: CubeMapToImageOptions = {}): Image {
  const { layout = "panorama", level } = options;
  if (layout === "panorama") return cubeMapToPanorama(cube, { level });
  const grid = gridNamed(layout), faces = cubeMapToFaces(cube, level);
  const { width: size, format } = faces[0];
  const picture = createImage({ width: size * grid.columns, height: size * grid.rows, format });
  for (const [index, face] of faces.entries()) {
    const { data } = index === grid.turned ? flipImage(face, "both") : face;
    cellRows(picture, grid, index).forEach((row, y) =>
      row.set(data.subarray(y * row.length, (y + 1) * row.length))
    );
  }
  return picture;
}

/**
 * Makes a cube map from one picture. Without a layout, the shapes 4:3 and 3:4 are crosses, 6:1 and
 * 1:6 are strips, and any other is a panorama.
 *
 * @example
 * ```ts
 * import { createImage, imageToCubeMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(imageToCubeMap(createImage({ width: 48, height: 8 })).size, 8);
 * ```
 */
export function imageToCubeMap(image: Image, layout?: CubeLayout): CubeMap<Image> {
  checkPicture(image, "A cube layout");
  layout ??= guessGrid(image) ?? "panorama";
  if (layout === "panorama") return panoramaToCubeMap(image);
  const grid = gridNamed(layout), size = image.width / grid.columns;
  if (!fitsGrid(image, grid)) {
    throw new RangeError(
      `A ${layout} is ${grid.columns}×${grid.rows} squares, which ${describeSize(image)} is not`,
    );
  }
  return facesToCubeMap(grid.cells.map((_, index) => {
    const face: Image = createImage({ width: size, height: size, format: image.format });
    cellRows(image, grid, index).forEach((row, y) => face.data.set(row, y * row.length));
    return index === grid.turned ? flipImage(face, "both") : face;
  }));
}

/** Views of the rows of a picture that one face takes up. */
function cellRows(picture: Image, { columns, cells }: CubeGrid, face: number): Image["data"][] {
  const size = picture.width / columns, length = size * imageFormatInfo(picture.format).channels;
  const top = Math.floor(cells[face] / columns) * size;
  return Array.from({ length: size }, (_, y) => {
    const start = ((top + y) * columns + cells[face] % columns) * length;
    return picture.data.subarray(start, start + length);
  });
}
