import type { Vec3 } from "../geometry/mesh.ts";

function toLinear(byte: number): number {
  const value = byte / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

async function bytesOf(text: string): Promise<number[] | undefined> {
  if (/^#[\da-f]{3}$/.test(text)) return [1, 2, 3].map((i) => 17 * parseInt(text[i], 16));
  if (/^#[\da-f]{6}$/.test(text)) return [1, 3, 5].map((i) => parseInt(text.slice(i, i + 2), 16));
  const listed = text.match(/^rgb\(\s*(\d+)[\s,]+(\d+)[\s,]+(\d+)\s*\)$/)?.slice(1).map(Number);
  if (listed) return listed.every((byte) => byte < 256) ? listed : undefined;
  if (!/^[a-z]+$/.test(text)) return undefined;
  const names: Record<string, number[]> = (await import("npm:color-name@2.1.1")).default;
  return Object.hasOwn(names, text) ? names[text] : undefined;
}

/** The linear form of a colour as CSS spells it: `#87ceeb`, `#fff`, `rgb(135 206 235)` or `skyblue`. */
export async function parseColour(text: string): Promise<Vec3 | undefined> {
  return (await bytesOf(text.toLowerCase()))?.map(toLinear) as Vec3 | undefined;
}
