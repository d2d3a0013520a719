// PlayCanvas's envAtlas: panoramas in one picture, each with a border of one pixel. The sharp one
// halves down the diagonal, the rough ones halve down the left edge, and the diffuse one lies
// between them.
import { createImage } from "../images/create_image.ts";
import { cubeMapToPanorama } from "../images/cube_map_to_panorama.ts";
import { encodePng } from "../images/encode_png.ts";
import type { ByteImage, FloatImage } from "../images/image.ts";
import { resizeImage } from "../images/resize_image.ts";
import { turnFaces } from "./_turn_faces.ts";
import { filterCube } from "./filter_cube.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";

const SIZE = 512;
/** The engine reads level `5 × roughness`, and the one after it. */
const ROUGHEST = 5;

/** Light is `(rgb × (8 − 7 alpha)) ** 2`. What is too bright keeps its hue. */
function toRgbp(light: Float32Array): number[] {
  const roots = [...light].map(Math.sqrt), most = Math.max(...roots, 1);
  const alpha = Math.max(0, Math.floor(255 * (8 - most) / 7));
  const scale = 255 / Math.max(most, 8 - 7 * alpha / 255);
  return [...roots.map((root) => Math.round(root * scale)), alpha];
}

/** Draws a panorama and its border, whose top left corner is given. */
function draw(atlas: ByteImage, { width, height, data }: FloatImage, [left, top]: number[]): void {
  for (let y = -1; y <= height; y++) {
    const row = Math.max(0, Math.min(height - 1, y)), turn = row === y ? 0 : width / 2;
    for (let x = -1; x <= width; x++) {
      const from = 3 * (row * width + (x + width + turn) % width);
      atlas.data.set(
        toRgbp(data.subarray(from, from + 3)),
        4 * ((top + 1 + y) * SIZE + left + 1 + x),
      );
    }
  }
}

/** Writes faces as a PNG of RGBP. */
export async function encodePlayCanvasAtlas(
  faces: FloatImage,
  options: CubeFilterOptions & CpuFilterOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  // Its panoramas have +Z in the middle, and −X to the right of that.
  const turned = turnFaces(faces, ([x, y, z]) => [-z, y, x]);
  const plan = Array.from({ length: ROUGHEST }, (_, i) => ({
    size: Math.max(32, 128 >> i),
    roughness: (i + 1) / ROUGHEST,
  }));
  const rough = await filterCube(turned, plan, options), diffuse = rough[ROUGHEST - 1];
  const inside = (width: number) => ({ width: width - 2, height: width / 2 - 2 });
  const panoramaOf = (level: FloatImage, width: number) =>
    cubeMapToPanorama({ size: level.width, levels: [level] }, inside(width));
  const atlas = createImage({ width: SIZE, height: SIZE, format: "rgba8" });
  // What is unused is opaque black, which no tool takes for something to trim.
  for (let i = 3; i < atlas.data.length; i += 4) atlas.data[i] = 255;
  const sharp = panoramaOf(turned, SIZE);
  draw(atlas, sharp, [0, 0]);
  for (let level = 1; level <= ROUGHEST + 1; level++) {
    const width = SIZE >> level, corner = SIZE - width;
    draw(atlas, resizeImage(sharp, { ...inside(width), panorama: true }), [corner, corner]);
    draw(atlas, panoramaOf(rough[level - 1] ?? diffuse, width), [0, corner]);
  }
  draw(atlas, panoramaOf(diffuse, 64), [128, 384]);
  return await encodePng(atlas);
}
