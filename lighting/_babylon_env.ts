// Babylon.js's .env: eight bytes of signature, JSON, a zero, and a PNG for each face of each level,
// from its bottom row up.
import { concatBytes, fromLatin1 } from "../images/bytes.ts";
import { cubeMapToFaces } from "../images/cube_faces.ts";
import { encodePng } from "../images/encode_png.ts";
import { flipImage } from "../images/flip_image.ts";
import type { ByteImage, FloatImage } from "../images/image.ts";
import { blankLike } from "../images/pixels.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import { turnFaces } from "./_turn_faces.ts";
import { exportSh } from "./export_sh.ts";
import { filterCube } from "./filter_cube.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";
import { irradianceSh } from "./irradiance_sh.ts";
import { projectSh } from "./project_sh.ts";
import { windowSh } from "./window_sh.ts";

const SIGNATURE = "\x86\x16\x87\x96\xf6\xd6\x96\x36";
/** The engine reads level `LEVEL_SCALE × log2(size × α)`. */
const LEVEL_SCALE = 0.8;
/** With fewer texels, the levels for common roughnesses are too small to hold their lobes. */
const SMALLEST = 128;

/** Light is `rgb ** 2.2 / alpha`. What is too bright keeps its hue. */
function toRgbd(face: FloatImage): ByteImage {
  const packed = blankLike(face, "rgba8"), { data } = face;
  for (let i = 0, j = 0; i < data.length; i += 3) {
    const most = Math.max(data[i], data[i + 1], data[i + 2], 1);
    const divisor = Math.max(1, Math.floor(255 / most)), scale = Math.min(divisor / 255, 1 / most);
    for (let c = 0; c < 3; c++) packed.data[j++] = 255 * (data[i + c] * scale) ** (1 / 2.2) + 0.5;
    packed.data[j++] = divisor;
  }
  return packed;
}

/**
 * The diffuse light as a polynomial of the normal. The engine takes it for radiance convolved with
 * the cosine and turns it back into the SH that it draws, so it is `E / π` convolved once more.
 */
function polynomialOf(faces: FloatImage): Record<string, number[]> {
  // The engine does not clamp it, so that ringing would take light away from lamps.
  const sh = windowSh(projectSh({ size: faces.width, levels: [faces] }));
  const [one, y, z, x, xy, yz, zonal, zx, split] = exportSh(irradianceSh(sh), "filament")
    .map((color) => color.map((value) => value / Math.PI));
  const square = (zonals: number, splits: number) =>
    one.map((value, c) => value + zonals * zonal[c] + splits * split[c]);
  return { x, y, z, xx: square(-1, 1), yy: square(-1, -1), zz: square(2, 0), yz, zx, xy };
}

/** Writes faces for a left-handed scene, into which the engine loads a glTF mirrored in x. */
export async function encodeBabylonEnv(
  faces: FloatImage,
  options: CubeFilterOptions & CpuFilterOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const width = Math.max(SMALLEST, 2 ** Math.round(Math.log2(faces.width)));
  const [sized] = resizeCubeMap({ size: faces.width, levels: [faces] }, { size: width }).levels;
  const mirrored = turnFaces(sized, ([x, y, z]) => [-x, y, z]);
  const plan = Array.from({ length: Math.log2(width) + 1 }, (_, level) => ({
    size: width >> level,
    roughness: level && Math.sqrt(Math.min(1, 2 ** (level / LEVEL_SCALE) / width)),
  }));
  const pictures: Uint8Array[] = [];
  for (const level of await filterCube(mirrored, plan, options)) {
    for (const face of cubeMapToFaces({ size: level.width, levels: [level] })) {
      pictures.push(await encodePng(toRgbd(flipImage(face) as FloatImage)));
    }
  }
  let end = 0;
  const mipmaps = pictures.map(({ length }) => ({ length, position: (end += length) - length }));
  const manifest = JSON.stringify({
    version: 2,
    width,
    imageType: "image/png",
    irradiance: polynomialOf(mirrored),
    specular: { mipmaps, lodGenerationScale: LEVEL_SCALE },
  });
  return concatBytes([fromLatin1(`${SIGNATURE}${manifest}\0`), ...pictures]);
}
