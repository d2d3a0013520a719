// The room's three textures, drawn by formula.
import { createImage, encodePng } from "../../images/mod.ts";

/** A number from 0 to 1 that looks random, and is the same for the same keys. */
export function noise(...keys: number[]): number {
  let hash = 2166136261;
  for (const key of keys) hash = Math.imul(hash ^ hash >>> 15 ^ key, 0x2c1b3c6d);
  return (Math.imul(hash ^ hash >>> 13, 0x297a2d39) >>> 8) / 2 ** 24;
}

/** A square PNG of sRGB bytes. Each texel is the mean of `fine` × `fine` points. */
function draw(
  size: number,
  fine: number,
  color: (u: number, v: number) => number[],
): Promise<Uint8Array> {
  const image = createImage({ width: size, height: size, format: "rgb8" });
  for (let i = 0; i < size * size; i++) {
    const points = Array.from(
      { length: fine * fine },
      (_, k) =>
        color(
          (i % size + (k % fine + 0.5) / fine) / size,
          (Math.floor(i / size) + (Math.floor(k / fine) + 0.5) / fine) / size,
        ),
    );
    image.data.set(
      [0, 1, 2].map((c) => points.reduce((sum, point) => sum + point[c], 0) / points.length),
      3 * i,
    );
  }
  return encodePng(image);
}

/** Twelve oak boards side by side. It tiles. */
export function boards(): Promise<Uint8Array> {
  return draw(480, 1, (u, v) => {
    const board = Math.floor(12 * v), along = (u + noise(board)) % 1 * 2, piece = Math.floor(along);
    const across = 12 * v % 1, wave = 0.9 * Math.sin(Math.PI * along + 9 * noise(board, piece));
    const grain = noise(board, piece, Math.floor(40 * across + wave));
    const joint = across < 0.025 || along % 1 < 0.0042;
    const shade = (0.86 + 0.14 * noise(piece, board, 1) + 0.06 * grain) * (joint ? 0.7 : 1);
    return [196, 156, 114].map((value) => value * shade);
  });
}

/** A pale rug with a lattice. */
export function rug(): Promise<Uint8Array> {
  return draw(320, 3, (u, v) => {
    const edge = Math.min(u, 1 - u, 0.7 * v, 0.7 * (1 - v));
    const lattice = Math.abs(Math.abs(u * 7 % 1 - 0.5) + Math.abs(v * 4 % 1 - 0.5) - 0.5) < 0.02;
    const dark = edge > 0.035 ? lattice : edge > 0.025;
    return dark ? [132, 122, 110] : [222, 214, 198];
  });
}

/** A print of a sun over hills. */
export function print(): Promise<Uint8Array> {
  return draw(256, 3, (u, v) => {
    if (Math.min(u, 1 - u) < 0.06 || Math.min(v, 1 - v) < 0.09) return [240, 236, 226];
    if (v > 0.76 + 0.07 * Math.sin(5 * u + 2.5)) return [44, 66, 74];
    if (v > 0.63 + 0.1 * Math.sin(4 * u - 0.5)) return [176, 88, 58];
    if (v > 0.55 + 0.06 * Math.sin(7 * u + 1)) return [214, 160, 112];
    return Math.hypot(1.5 * (u - 0.66), v - 0.32) < 0.13 ? [226, 154, 52] : [232, 218, 194];
  });
}
