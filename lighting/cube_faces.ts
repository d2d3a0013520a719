// @internal Shared between modules; no part of the public API.
// Checks on the environments that callers pass.
import type { CubeMap, FloatImage } from "../images/image.ts";
import { warnOfBadPixels } from "./sh_arrays.ts";

const COMPONENTS: Record<string, number> = { gray32f: 1, rgb32f: 3, rgba32f: 4 };

/** The floats in a pixel. Refuses bytes, which are not linear light, and data of a wrong length. */
export function floatComponents({ width, height, depth, format, data }: FloatImage): number {
  const components = COMPONENTS[format];
  if (!components) {
    throw new TypeError(`Lighting needs linear floats, not ${format}: convert the image first`);
  }
  if (data.length === 0 || data.length !== width * height * depth * components) {
    throw new RangeError(
      `${data.length} numbers do not make a ${width}×${height}×${depth} ${format} image`,
    );
  }
  return components;
}

/** Whether an environment is a panorama rather than a cube. */
export function isPanorama(source: CubeMap | FloatImage): source is FloatImage {
  return !("levels" in source) && source.depth === 1;
}

/** The six faces of level 0, checked. */
export function cubeFaces(source: CubeMap | FloatImage): FloatImage {
  const faces = "levels" in source ? source.levels[0] : source;
  if (!faces) throw new RangeError("The cube map has no levels");
  const { width, height, depth } = faces;
  if (width !== height || depth !== 6) {
    throw new RangeError(`A cube map has six square faces, not ${width}×${height}×${depth}`);
  }
  floatComponents(faces);
  return faces;
}

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

/** A copy of six faces as RGB, with zero for what is not finite. */
export function finiteFaces(faces: FloatImage, onWarning?: (message: string) => void): FloatImage {
  const stride = floatComponents(faces), step = stride === 1 ? 0 : 1, source = faces.data;
  if (stride === 3 && allFinite(source)) return { ...faces, data: source.slice() };
  const data = new Float32Array(3 * source.length / stride);
  let badPixels = 0;
  for (let to = 0, from = 0; to < data.length; to += 3, from += stride) {
    let finite = true;
    for (let c = 0; c < 3; c++) {
      const value = source[from + c * step];
      if (Number.isFinite(value)) data[to + c] = value;
      else finite = false;
    }
    if (!finite) badPixels++;
  }
  warnOfBadPixels(badPixels, onWarning);
  return { width: faces.width, height: faces.height, depth: 6, format: "rgb32f", data };
}
