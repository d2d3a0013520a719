import { createImage, type FloatImage } from "../../images/mod.ts";
import { seededRandom } from "../_random.ts";

/**
 * A picture like a lightmap: charts on black, over eight doublings of light, with dark corners,
 * patches of sun and some relative `grain`.
 */
export function paintAtlas(size: number, grain: number): FloatImage {
  const random = seededRandom(2), image = createImage({ width: size, height: size });
  const paint = (left: number, top: number, width: number, height: number) => {
    const base = 2 ** (8 * random() - 7), tint = [1 + 0.4 * random(), 1, 1 - 0.4 * random()];
    const angle = 6.3 * random(), sun = random() < 0.3 ? 20 * base : 0, blur = 1 + 6 * random();
    const isCut = random() < 0.3;
    for (let y = 1; y < height - 1; y++) {
      for (let x = 1; x < width - 1 && !(isCut && x / width + y / height > 1.3); x++) {
        const open = (1 - 0.7 * Math.exp(-x / 14)) * (1 - 0.7 * Math.exp(-y / 9));
        const beyond = (x - width / 2) * Math.cos(angle) + (y - height / 2) * Math.sin(angle);
        const lit = Math.min(1, Math.max(0, 0.5 + (beyond + 4 * Math.sin(y / 9)) / blur));
        const shade = base * open * (1 + 0.2 * Math.sin(x / 17 + y / 23 + angle)) *
          (1 + 2 * grain * (random() + random() + random() - 1.5));
        for (let c = 0; c < 3; c++) {
          image.data[3 * ((top + y) * size + left + x) + c] = sun * lit * (1 - 0.2 * c) +
            shade * tint[c] ** (1 + x / width) * (1 + grain * (random() - 0.5));
        }
      }
    }
  };
  const divide = (left: number, top: number, width: number, height: number): void => {
    const longest = Math.max(width, height), cut = Math.round(longest * (0.3 + 0.4 * random()));
    if (longest < 24 * (1 + 12 * random() ** 3)) return paint(left, top, width, height);
    const [across, down] = width > height ? [cut, 0] : [0, cut];
    divide(left, top, across || width, down || height);
    divide(left + across, top + down, width - across, height - down);
  };
  divide(0, 0, size, size);
  return image;
}
