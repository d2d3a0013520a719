// Refusals that name the caller's mistake, where WebGPU would name only its consequence.
import type { Vec3 } from "../geometry/mesh.ts";
import { checkPoint } from "../lighting/check_bake_options.ts";
import type { CaptureOptions } from "./capture_options.ts";

type Usage = "RENDER_ATTACHMENT" | "TEXTURE_BINDING";

/** Refuses a list of positions unless each is three finite numbers. */
export function checkPositions(positions: readonly Vec3[]): void {
  if (!Array.isArray(positions)) throw new TypeError("at must be an array of positions");
  positions.forEach((at, i) => checkPoint(positions.length > 1 ? `at[${i}]` : "at", at));
}

/** Refuses planes, attachments or a colour that make no sense. */
export function checkCaptureOptions(
  options: Required<Pick<CaptureOptions, "near" | "far" | "sampleCount" | "clearColor">> & {
    depthFormat: GPUTextureFormat | undefined;
  },
): void {
  const { near, far, sampleCount, clearColor, depthFormat } = options;
  if (!(near > 0 && far > near)) {
    throw new RangeError(`The planes need 0 < near < far, not near ${near} and far ${far}`);
  }
  if (sampleCount !== 1 && sampleCount !== 4) {
    throw new RangeError(`sampleCount must be 1 or 4, not ${sampleCount}`);
  }
  if (![3, 4].includes(clearColor.length) || !clearColor.every(Number.isFinite)) {
    throw new RangeError(`clearColor must be three or four finite numbers, not ${clearColor}`);
  }
  if (depthFormat !== undefined && !/^depth/.test(depthFormat)) {
    throw new TypeError(`depthFormat must hold depths, and ${depthFormat} does not`);
  }
}

/** Refuses a format that a shader cannot write colours to. */
export function checkColorFormat(format: GPUTextureFormat, name: string): void {
  if (!/^(r|rg|rgba?|bgra)\d.*(norm|float|srgb)$/.test(format) || format === "rgb9e5ufloat") {
    throw new TypeError(`${name} must hold colours that can be rendered, and ${format} does not`);
  }
}

/** Refuses a texture that cannot be drawn into, or lacks another usage. */
export function checkTarget(texture: GPUTexture, name: string, ...usages: Usage[]): void {
  if (typeof texture?.createView !== "function") throw new TypeError(`${name} is no GPUTexture`);
  const missing = ["RENDER_ATTACHMENT" as const, ...usages]
    .filter((usage) => !(texture.usage & GPUTextureUsage[usage]));
  if (missing.length) throw new TypeError(`${name} needs the usage ${missing.join(" and ")}`);
  checkColorFormat(texture.format, name);
}

/** Refuses a texture that is not a cube that can be drawn into. */
export function checkCubeTarget(texture: GPUTexture, ...usages: Usage[]): void {
  checkTarget(texture, "The cube texture", ...usages);
  const { width, height, depthOrArrayLayers: layers, dimension } = texture;
  if (dimension === "2d" && width === height && layers === 6) return;
  throw new RangeError(
    `The cube texture needs six square layers, not ${width}×${height}×${layers}`,
  );
}
