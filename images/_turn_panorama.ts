import { blankLike } from "./pixels.ts";
import type { Image } from "./image.ts";

/** Moves the columns of a panorama of floats to the right by a share of its width, and around. */
export function turnPanorama(image: Image, share: number): Image {
  const turned = blankLike(image, image.format), { data } = image;
  const length = data.length / image.height, channels = length / image.width;
  const whole = Math.floor(share * image.width), part = share * image.width - whole;
  for (let row = 0; row < data.length; row += length) {
    for (let i = 0; i < length; i++) {
      const near = data[row + (i + length - whole * channels) % length];
      const far = part && data[row + (i + length - (whole + 1) * channels) % length];
      turned.data[row + i] = near * (1 - part) + far * part;
    }
  }
  return turned;
}
