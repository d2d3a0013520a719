// Checks on the environments that callers pass, and the solid angles of a cube's texels.
import type { CubeMap, FloatImage } from "../images/image.ts";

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

/** The exact solid angles of the texels from the middle of a face to its last corner, by rows. */
export function quadrantSolidAngles(size: number): Float64Array {
  const middle = size >> 1, half = size - middle;
  const angles = new Float64Array(half * half);
  let above = new Float64Array(half + 1), below = new Float64Array(half + 1);
  for (let y = 0; y <= half; y++) {
    const v = 2 * (middle + y) / size - 1;
    for (let x = 0; x <= half; x++) {
      const u = 2 * (middle + x) / size - 1;
      below[x] = Math.atan(u * v / Math.sqrt(1 + u * u + v * v));
      if (x === 0 || y === 0) continue;
      angles[(y - 1) * half + x - 1] = below[x] - below[x - 1] - above[x] + above[x - 1];
    }
    [above, below] = [below, above];
  }
  return angles;
}
