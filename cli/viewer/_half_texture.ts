import { type Texture, THREE } from "./_three.ts";
import type { HalfImage } from "./view_data.ts";

const FILTERED = {
  minFilter: THREE.LinearFilter,
  magFilter: THREE.LinearFilter,
  needsUpdate: true,
};

/** A picture of RGBA half floats as a texture. */
export function halfTexture(halves: Uint16Array, [width, height]: number[]): Texture {
  const texture = new THREE.DataTexture(
    halves,
    width,
    height,
    THREE.RGBAFormat,
    THREE.HalfFloatType,
  );
  return Object.assign(texture, FILTERED);
}

/** One level of a cube map as a texture, which holds just the texels that were baked. */
export function cubeTexture({ width, levels }: HalfImage, level: number): Texture {
  const side = Math.max(width >> level, 1), length = side * side * 4;
  const faces = Array.from(
    { length: 6 },
    (_, face) =>
      halfTexture(levels[level].subarray(face * length, (face + 1) * length), [side, side]),
  );
  const settings = { ...FILTERED, type: THREE.HalfFloatType, generateMipmaps: false };
  return Object.assign(new THREE.CubeTexture(faces), settings);
}
