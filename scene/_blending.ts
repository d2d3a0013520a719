import type { Image } from "../images/image.ts";

const seeThrough = /* @__PURE__ */ new WeakMap<Image, boolean>();

/** Whether the last of every `size` values is anywhere below `opaque`. */
export function hasAlphaBelow(values: ArrayLike<number>, size: number, opaque: number): boolean {
  for (let at = size - 1; at < values.length; at += size) if (values[at] < opaque) return true;
  return false;
}

/** Whether any pixel is less than opaque; the answer is kept until `forgetAlpha`. */
export function isSeeThrough(image: Image): boolean {
  const { format, data } = image;
  if (format !== "rgba8" && format !== "rgba32f" && format !== "grayAlpha8") return false;
  let answer = seeThrough.get(image);
  if (answer === undefined) {
    answer = hasAlphaBelow(data, format === "grayAlpha8" ? 2 : 4, format === "rgba32f" ? 1 : 255);
    seeThrough.set(image, answer);
  }
  return answer;
}

/** Makes the next question about an image look at its pixels again. */
export function forgetAlpha(image: Image): void {
  seeThrough.delete(image);
}
