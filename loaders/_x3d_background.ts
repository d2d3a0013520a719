// Background as a sky: a gradient of sky and ground colours behind up to six pictures.
import { invertMatrix } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import { createImage } from "../images/create_image.ts";
import type { FloatImage } from "../images/image.ts";
import { toLinearImage } from "../images/srgb.ts";
import { getFloats, getNode, getStrings } from "./_x3d_fields.ts";
import { radiance } from "./_x3d_material.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { buildTexture } from "./_x3d_textures.ts";

/** In the order +X −X +Y −Y +Z −Z. */
const SIDES = ["right", "left", "top", "bottom", "back", "front"];
const GRADIENT_WIDTH = 256, WIDEST = 2048;

/** The colour at an angle from the pole. The first colour is the pole's, and the last goes on. */
function gradient(colors: Float32Array, angles: Float32Array, angle: number): Vec3 {
  const last = Math.min(angles.length, Math.floor(colors.length / 3) - 1);
  if (last < 0) return [0, 0, 0];
  let band = 0;
  for (let high = last; band < high;) {
    const middle = (band + high) >> 1;
    if (angle >= angles[middle]) band = middle + 1;
    else high = middle;
  }
  const from = band ? angles[band - 1] : 0, next = Math.min(band + 1, last);
  const t = band < last && angles[band] > from ? (angle - from) / (angles[band] - from) : 0;
  return radiance([0, 1, 2].map((k) => colors[3 * band + k] * (1 - t) + colors[3 * next + k] * t));
}

/** The colour behind the pictures as a function of the angle from the zenith. */
function backdrop(node: X3dNode): (angle: number) => Vec3 {
  const inRadians = (name: string) => getFloats(node, name).map((x) => x * node.document.angleUnit);
  const sky = getFloats(node, "skyColor"), skyAngles = inRadians("skyAngle");
  const ground = getFloats(node, "groundColor"), groundAngles = inRadians("groundAngle");
  const horizon = ground.length ? groundAngles.at(-1) ?? 0 : 0;
  return (angle) =>
    Math.PI - angle < horizon
      ? gradient(ground, groundAngles, Math.PI - angle)
      : gradient(sky, skyAngles, angle);
}

/** Lays the picture that a direction meets over `color`. Pictures are upright from the inside. */
function overlay(color: Vec3, pictures: (FloatImage | undefined)[], [x, y, z]: Vec3): void {
  const major = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  let side, right, up = y;
  if (major === Math.abs(x)) [side, right] = x > 0 ? [0, z] : [1, -z];
  else if (major === Math.abs(z)) [side, right] = z > 0 ? [4, -x] : [5, x];
  else [side, right, up] = y > 0 ? [2, x, z] : [3, x, -z];
  const picture = pictures[side];
  if (!picture) return;
  const { width, height, data } = picture;
  const column = Math.min(Math.floor((1 + right / major) / 2 * width), width - 1);
  const row = Math.min(Math.floor((1 - up / major) / 2 * height), height - 1);
  const at = 4 * (row * width + column);
  for (let k = 0; k < 3; k++) color[k] += (data[at + k] - color[k]) * data[at + 3];
}

/** The pictures of the six sides, as linear RGBA. */
async function loadPictures(node: X3dNode): Promise<(FloatImage | undefined)[]> {
  const { context } = node.document;
  const wanted = SIDES.map((side) =>
    context.wantImage({ sources: getStrings(node, `${side}Url`) })
  );
  await context.loadImages();
  return SIDES.map((side, i) => {
    const image = wanted[i].image ??
      buildTexture(getNode(node, `${side}Texture`, "texture"))?.image;
    return image && convertImage(toLinearImage(image), "rgba32f");
  });
}

/** One colour for a plain background, or else a panorama turned by its `world` matrix. */
export async function buildBackground(
  node: X3dNode,
  world: Float64Array,
): Promise<Vec3 | FloatImage> {
  const pictures = await loadPictures(node), colorAt = backdrop(node);
  const size = Math.max(...pictures.map((picture) => picture?.width ?? 0));
  if (!size && !getFloats(node, "skyAngle").length && !getFloats(node, "groundAngle").length) {
    return colorAt(0);
  }
  const width = Math.min(Math.max(4 * size, GRADIENT_WIDTH), WIDEST), height = width / 2;
  const panorama = createImage({ width, height }), m = invertMatrix(world) ?? world;
  const bands = Array.from(
    { length: 4 * height + 1 },
    (_, i) => colorAt(Math.PI * i / (4 * height)),
  );
  for (let row = 0, end = 0; row < height; row++) {
    const polar = Math.PI * (row + 0.5) / height, y = Math.cos(polar), ring = Math.sin(polar);
    for (let column = 0; column < width; column++) {
      const azimuth = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      const x = ring * Math.cos(azimuth), z = ring * Math.sin(azimuth);
      const local: Vec3 = [
        m[0] * x + m[4] * y + m[8] * z,
        m[1] * x + m[5] * y + m[9] * z,
        m[2] * x + m[6] * y + m[10] * z,
      ];
      const angle = Math.atan2(Math.sqrt(local[0] ** 2 + local[2] ** 2), local[1]);
      const band = bands[Math.round(angle / Math.PI * 4 * height)] ?? bands[0];
      const color: Vec3 = [band[0], band[1], band[2]];
      if (size) overlay(color, pictures, local);
      for (let k = 0; k < 3; k++) panorama.data[end++] = color[k];
    }
  }
  return panorama;
}
