// Radiance panoramas of any size, made without holding more than a strip in memory.
import { createImage } from "../images/create_image.ts";
import { encodeRadiance } from "../images/encode_radiance.ts";
import { seededRandom } from "../tests/_random.ts";

const STRIP_ROWS = 64;

/** A cloudy sky with a sun half a degree wide, over patches of coloured, grainy ground. */
function paintRow(row: Float32Array, v: number, random: () => number): void {
  const width = row.length / 3;
  for (let x = 0; x < width; x++) {
    const u = (x + 0.5) / width, wave = Math.sin(44 * u + 9 * v) * Math.sin(31 * v - 19 * u);
    if (v < 0.5) {
      const sun = (2 * (u - 0.6)) ** 2 + (v - 0.3) ** 2 < 0.0015 ** 2 ? 4e4 : 0;
      const cloud = Math.max(0, wave) * (1 + 0.02 * random());
      row[3 * x] = 0.3 + v + cloud + sun;
      row[3 * x + 1] = 0.5 + v + cloud + 0.9 * sun;
      row[3 * x + 2] = 1 + cloud + 0.7 * sun;
    } else {
      const grain = 0.5 + random(), grass = wave > 0.1;
      row[3 * x] = grain * (grass ? 0.08 : 0.3);
      row[3 * x + 1] = grain * 0.2;
      row[3 * x + 2] = grain * (grass ? 0.03 : 0.12);
    }
  }
}

/** Writes a run-length panorama, twice as wide as high. The height is a multiple of 64. */
export function writePanorama(path: string, height: number): void {
  const width = 2 * height, random = seededRandom(1);
  const strip = createImage({ width, height: STRIP_ROWS });
  Deno.writeTextFileSync(path, `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`);
  for (let top = 0; top < height; top += STRIP_ROWS) {
    for (let y = 0; y < STRIP_ROWS; y++) {
      const row = strip.data.subarray(3 * width * y, 3 * width * (y + 1));
      paintRow(row, (top + y + 0.5) / height, random);
    }
    const file = encodeRadiance(strip), sizeLine = `+X ${width}\n`;
    const start = new TextDecoder("latin1").decode(file.subarray(0, 256)).indexOf(sizeLine);
    Deno.writeFileSync(path, file.subarray(start + sizeLine.length), { append: true });
  }
}
