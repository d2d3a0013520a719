// Textures and their transforms, of every version.
import type { ByteFormat, Image } from "../images/image.ts";
import type { Texture, TextureWrap } from "../scene/material.ts";
import {
  getAngle,
  getBool,
  getInts,
  getNode,
  getNodes,
  getString,
  getVec2,
} from "./_x3d_fields.ts";
import { describeNode, warnOnce, type X3dNode } from "./_x3d_node.ts";

const FORMATS: ByteFormat[] = ["gray8", "grayAlpha8", "rgb8", "rgba8"];
const decoded = new WeakMap<Int32Array, Image | undefined>();

/** An SFImage: width, height, components, then an integer a pixel from the bottom row up. */
function decodePixels(node: X3dNode, numbers: Int32Array): Image | undefined {
  const [width = 0, height = 0, components = 0] = numbers, { context, byteLength } = node.document;
  if (width <= 0 || height <= 0) return undefined;
  const size = `${describeNode(node)} of ${width} × ${height}`;
  if (width * height > byteLength) {
    throw context.refusal(`${size} has more pixels than the file could hold`);
  }
  if (!FORMATS[components - 1] || numbers.length < 3 + width * height) {
    context.warn(
      `skipped ${size}: it has ${numbers.length - 3} pixels of ${components} components`,
    );
    return undefined;
  }
  const data = new Uint8Array(width * height * components);
  for (let row = height - 1, end = 0; row >= 0; row--) {
    for (const pixel of numbers.subarray(3 + row * width, 3 + (row + 1) * width)) {
      for (let k = components - 1; k >= 0; k--) data[end++] = pixel >> 8 * k;
    }
  }
  return { width, height, depth: 1, format: FORMATS[components - 1], data };
}

/** The pixels of a texture node: those of its file, or else those written in it. */
export function textureImage(node: X3dNode): Image | undefined {
  const { content } = node, numbers = getInts(node, "image");
  if (typeof content === "object" && "image" in content && content.image) return content.image;
  if (!decoded.has(numbers)) decoded.set(numbers, decodePixels(node, numbers));
  return decoded.get(numbers);
}

/** Whether a texture node that gives no pixels was meant to: an empty one only turns texturing off. */
export function isMeantToShow(node: X3dNode): boolean {
  const isLayer = (layer: X3dNode) =>
    !layer.type.role || layer.content !== undefined || getInts(layer, "image")[0] > 0;
  return isLayer(node) || getNodes(node, "texture").some(isLayer);
}

/** What a texture does outside 0 to 1 along an axis. TextureProperties overrides `repeatS`. */
function wrap(node: X3dNode, properties: X3dNode | undefined, axis: "S" | "T"): TextureWrap {
  const mode = properties
    ? getString(properties, `boundaryMode${axis}`)
    : getString(node, `wrap${axis}`) || (getBool(node, `repeat${axis}`) ? "" : "CLAMP");
  return mode.startsWith("CLAMP") ? "clamp" : mode.startsWith("MIRROR") ? "mirror" : "repeat";
}

/** The matrix of a texture transform, for coordinates whose origin is the bottom left. */
function transformOf(node: X3dNode): number[] {
  const [x, y] = getVec2(node, "translation", 0), [cx, cy] = getVec2(node, "center", 0);
  const [sx, sy] = getVec2(node, "scale", 1), angle = getAngle(node, "rotation", 0);
  const cos = Math.cos(angle), sin = Math.sin(angle);
  // VRML 1.0 has T·C·R·S·C⁻¹, and later versions the reverse: C⁻¹·S·R·C·T.
  if (node.type.vrml1) {
    const [a, b, c, d] = [cos * sx, sin * sx, -sin * sy, cos * sy];
    return [a, b, c, d, x + cx - a * cx - c * cy, y + cy - b * cx - d * cy];
  }
  const [a, b, c, d] = [sx * cos, sy * sin, -sx * sin, sy * cos];
  return [a, b, c, d, a * (x + cx) + c * (y + cy) - cx, b * (x + cx) + d * (y + cy) - cy];
}

/** The transform for coordinates whose origin is the top left, with the image flipped if asked. */
function topLeftTransform(node: X3dNode | undefined, flip: boolean): Texture["transform"] {
  if (!node && !flip) return undefined;
  const [a, b, c, d, e, f] = node ? transformOf(node) : [1, 0, 0, 1, 0, 0];
  return flip ? [a, b, 0 - c, 0 - d, c + e, d + f] : [a, 0 - b, 0 - c, d, c + e, 1 - d - f];
}

/** The texture of a node under a transform. Of several layers, the first with pixels counts. */
export function buildTexture(node?: X3dNode, transform?: X3dNode): Texture | undefined {
  if (!node) return undefined;
  const layers = getNodes(node, "texture"), layer = [node, ...layers].find(textureImage);
  if (!layer) return undefined;
  if (layers.some((other) => other !== layer && textureImage(other))) {
    warnOnce(node, "skipped the layers of a MultiTexture after the first that has pixels");
  }
  const properties = getNode(layer, "textureProperties"), url = getString(layer, "url");
  const nearest = properties &&
    /NEAREST|FASTEST/.test(getString(properties, "magnificationFilter"));
  return {
    image: textureImage(layer)!,
    name: url && !url.startsWith("data:") ? url : layer.name,
    wrapU: wrap(layer, properties, "S"),
    wrapV: wrap(layer, properties, "T"),
    filter: nearest ? "nearest" : "linear",
    transform: topLeftTransform(transform, getBool(layer, "flipVertically", false)),
  };
}
