// Decodes a 4096×2048 Radiance file to floats, against three.js's HDRLoader.
import { FloatType } from "npm:three@0.187.0";
import { HDRLoader } from "npm:three@0.187.0/examples/jsm/loaders/HDRLoader.js";
import { createImage, decodeImage, encodeRadiance, readRadiance } from "../images/mod.ts";
import { seededRandom } from "../tests/_random.ts";
import { race, report } from "./_harness.ts";

/** A smooth sky, which packs into short runs, over noisy ground, which does not pack. */
function photographLike(width: number, height: number): Uint8Array {
  const random = seededRandom(1), image = createImage({ width, height });
  for (let y = 0, i = 0; y < height; y++) {
    const noise = y < height / 2 ? 0.01 : 0.5;
    for (let x = 0; x < width; x++) {
      const light = 1.5 + Math.sin(x / 200) * Math.cos(y / 150);
      for (const tint of [0.6, 0.8, 1]) image.data[i++] = light * tint * (1 + noise * random());
    }
  }
  return encodeRadiance(image);
}

const file = photographLike(4096, 2048);
const loader = new HDRLoader().setDataType(FloatType);
const out = await decodeImage(file);
const [whole, reused, streamed, theirs, memory] = await race([
  () => decodeImage(file),
  () => decodeImage(file, { out }),
  async () => {
    for await (const line of readRadiance(ReadableStream.from([file]))) line.rgb();
  },
  () => loader.parse(file.buffer as ArrayBuffer),
  () => new Float32Array(3 * 4096 * 2048).fill(1),
], 4);
const peer = "three.js HDRLoader";
report("Decode a 4096×2048 .hdr to floats", { ours: whole, theirs, peer });
report("The same, into an image that is used again", { ours: reused, theirs, peer });
report("The same, a row at a time", { ours: streamed, theirs, peer });
// Where the system is slow to hand out fresh pages, this bounds the first ratio.
report("Only fill a new array of that size", { ours: memory, theirs, peer });
