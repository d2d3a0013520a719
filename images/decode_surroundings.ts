// @internal Shared between modules; no part of the public API.
import { CUBE_GRIDS, fitsGrid, gridNamed, guessGrid } from "./cube_grids.ts";
import { decodeTexture } from "./decode_texture.ts";
import { badImage, warn } from "./decoding.ts";
import { describeSize } from "./pixels.ts";
import type { Texture } from "./texture.ts";
import { turnPanorama } from "./_turn_panorama.ts";
import { facesToCubeMap } from "./cube_faces.ts";
import { imageToCubeMap } from "./cube_layout.ts";
import type { DecodeCubeMapOptions } from "./decode_cube_map.ts";
import type { Image } from "./image.ts";
import { pixelView } from "./image_views.ts";

/** Decodes one file or six as a cube map, or else as a panorama with one level. */
export async function decodeSurroundings(
  source: Uint8Array | readonly Uint8Array[],
  options: DecodeCubeMapOptions,
): Promise<Texture> {
  if (Array.isArray(source)) return await decodeFaces(source, options);
  return asSurroundings(await decodeTexture(source as Uint8Array, options), options);
}

/** Whether a picture is twice as wide as high, give or take a pixel. */
export function isPanoramic({ width, height }: Image): boolean {
  return Math.abs(width - 2 * height) <= 1;
}

/** Cuts a cross or a strip into faces. A cube map or a panorama stays what it is. */
export function asSurroundings(texture: Texture, options: DecodeCubeMapOptions): Texture {
  if (texture.cube) return texture;
  const [image] = texture.levels, size = describeSize(image);
  if (image.depth > 1) throw badImage(`a volume of ${size} is no panorama or cube map`, options);
  const layout = options.layout ?? (texture.turn ? undefined : guessGrid(image)) ?? "panorama";
  if (layout === "panorama") {
    if (!options.layout && !texture.turn && !isPanoramic(image)) {
      warn(`${size} is not 2:1, a cross or a strip; it is stretched as a panorama`, options);
    }
    const { turn, ...rest } = texture;
    return { ...rest, levels: [turn ? turnPanorama(image, turn) : image] };
  }
  if (!fitsGrid(image, gridNamed(layout))) throw badImage(`${size} is no ${layout}`, options);
  if (!options.layout && !hasBlankCells(image, layout)) {
    warn(`${size} is read as a ${layout}, though its unused squares are not blank`, options);
  }
  return { ...texture, levels: imageToCubeMap(image, layout).levels, cube: true };
}

/** Whether the squares that hold no face all have one colour at their centres. */
function hasBlankCells(image: Image, layout: keyof typeof CUBE_GRIDS): boolean {
  const { columns, rows, cells } = CUBE_GRIDS[layout];
  const centre = (index: number) => Math.floor((index + 0.5) * image.width / columns);
  const colors = new Set<string>();
  for (let cell = 0; cell < columns * rows; cell++) {
    const at = { x: centre(cell % columns), y: centre(Math.floor(cell / columns)) };
    if (!cells.includes(cell)) colors.add(pixelView(image, at).join());
  }
  return colors.size <= 1;
}

/** Decodes a file for each face. Mip levels that all six have are kept. */
async function decodeFaces(files: Uint8Array[], options: DecodeCubeMapOptions): Promise<Texture> {
  if (files.length !== 6) throw new RangeError(`A cube map has 6 faces, not ${files.length}`);
  const faces: Texture[] = [];
  for (const [index, name] of ["+X", "-X", "+Y", "-Y", "+Z", "-Z"].entries()) {
    const named = { ...options, file: `${options.file ?? "cube map"} (face ${name})` };
    faces.push(await decodeTexture(files[index], named));
    const found = describeSize(faces[index].levels[0]), { width } = faces[0].levels[0];
    if (found !== `${width}×${width}`) {
      throw badImage(`it is ${found}, not ${width}×${width}`, named);
    }
  }
  const length = Math.min(...faces.map(({ levels }) => levels.length));
  const levels = Array.from(
    { length },
    (_, level) => facesToCubeMap(faces.map((face) => face.levels[level])).levels[0],
  );
  return { levels, cube: true, linearBytes: faces[0].linearBytes };
}
