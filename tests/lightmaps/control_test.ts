// Determinism, shards, checkpoints, noise targets and denoising.
import { assert, assertEquals, assertNotEquals, assertRejects } from "@std/assert";
import {
  finishLightmaps,
  type Lightmaps,
  previewLightmaps,
  traceLightmaps,
  type TraceLightmapsOptions,
  unwrapScene,
} from "../../lightmaps/mod.ts";
import { Scene } from "../../scene/mod.ts";
import {
  assertWithin,
  baked,
  block,
  floor,
  GREY,
  lamp,
  quad,
  shell,
  steps,
  sun,
} from "./_baking.ts";

const glow = () => block([0.3, 1.8, 0], [0.6, 0.05, 0.6], { emissive: [5, 5, 5] });
const scene = new Scene().add(
  floor(2, GREY),
  ...shell([2, 2, 2]),
  block([-0.3, 0.3, 0], [0.6, 0.6, 0.6], GREY),
  glow(),
);
const layout = await unwrapScene(scene, { size: 64, threads: 1 });
const trace = (options: Partial<TraceLightmapsOptions>) =>
  traceLightmaps(scene, { layout, samples: 8, backend: "cpu", threads: 1, ...options });
const light = async (options: Partial<TraceLightmapsOptions>) =>
  (await finishLightmaps(await trace(options))).pages[0].data;

Deno.test("threads change nothing, and the seed does", async () => {
  const one = await light({});
  assertEquals(await light({ threads: 3 }), one);
  assertNotEquals(await light({ seed: 1 }), one);
});

for (const options of [{}, { noise: 0.1, samples: 32 }]) {
  Deno.test(`shards and checkpoints give the bytes of one run: ${JSON.stringify(options)}`, async () => {
    const checkpoints: Uint8Array[] = [], parts: Uint8Array[] = [], notes: string[] = [];
    const whole = await light({
      ...options,
      checkpointSeconds: 0,
      onCheckpoint: (bytes) => void checkpoints.push(bytes),
    });
    for (const index of [3, 1, 2]) {
      parts.push((await trace({ ...options, shard: { index, count: 3 } })).part!);
    }
    assertEquals(await light({ ...options, parts }), whole);
    const resume = checkpoints[checkpoints.length >> 1];
    assertEquals(await light({ ...options, resume, onNote: (note) => notes.push(note) }), whole);
    assertEquals(notes, ["Resuming from a checkpoint"]);
  });
}

Deno.test("parts that are missing, damaged or of another bake are refused", async () => {
  const part = (await trace({ shard: { index: 1, count: 2 } })).part!;
  await assertRejects(() => trace({ parts: [part] }), RangeError, "Part 2/2 is missing");
  await assertRejects(
    () => trace({ parts: [part.subarray(0, -4)] }),
    RangeError,
    "Part 1/2 is damaged",
  );
  await assertRejects(
    () => trace({ parts: [part], seed: 2 }),
    RangeError,
    "another scene, sky or settings",
  );
});

Deno.test("an option that is misspelt or of the wrong type is named", async () => {
  await assertRejects(
    () => trace({ indirekt: true } as object),
    TypeError,
    "did you mean indirect",
  );
  await assertRejects(() => trace({ sky: "sunset.hdr" } as object), TypeError, "sky");
  await assertRejects(() => trace({ occlusion: -1 }), TypeError, "occlusion");
});

Deno.test("progress rises to 1, and a signal stops the bake", async () => {
  const told: number[] = [], controller = new AbortController();
  await trace({ onProgress: (fraction) => told.push(fraction) });
  assertEquals([told.at(-1), told], [1, told.toSorted((a, b) => a - b)]);
  const stopped = trace({
    samples: 4096,
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("enough")),
  });
  await assertRejects(() => stopped, Error, "enough");
});

/** The root mean square of the texels' relative errors, and their sum over that of the reference. */
function compare({ pages: [{ data }], covered: [covered] }: Lightmaps, reference: Float32Array) {
  let squares = 0, sum = 0, expected = 0, count = 0;
  covered.forEach((lit, i) => {
    if (!lit) return;
    squares += ((data[3 * i] - reference[3 * i]) / (reference[3 * i] + 0.1)) ** 2;
    sum += data[3 * i], expected += reference[3 * i], count++;
  });
  return { error: Math.sqrt(squares / count), mean: sum / expected };
}

Deno.test("denoising cuts the error and keeps the mean; `noise` reaches its target", async () => {
  const reference = await light({ samples: 512, denoise: false, seed: 9, threads: 2 }),
    traced = await trace({ samples: 16 });
  const raw = compare(await finishLightmaps(traced, { denoise: false }), reference),
    smooth = compare(await finishLightmaps(traced), reference);
  assert(smooth.error < raw.error / 2.5, `${smooth.error} after ${raw.error}`);
  assertWithin(raw.mean, 1, 0.02, "raw");
  assertWithin(smooth.mean, raw.mean, 0.01, "denoised");
  const aimed = await finishLightmaps(
    await trace({ noise: 0.1, samples: undefined, denoise: false }),
  );
  assert(
    aimed.noise <= 0.1 && aimed.missed === 0 && aimed.samples < 512 &&
      compare(aimed, reference).error < 0.11,
  );
});

Deno.test("denoising keeps a sharp shadow sharp, amid noise", async () => {
  const lit = await baked([floor(4), block([-2, 1, 0], [4, 0.1, 2.5]), sun([0, 1, 0])], {
    density: 12,
    size: 128,
    samples: 16,
    sky: [0.1, 0.1, 0.1],
  });
  for (const z of steps(-1, 1, 9)) {
    assertWithin(lit.at([0.13, 0, z])[0] - lit.at([-0.13, 0, z])[0], 1.03, 0.05, `at ${z}`);
  }
});

Deno.test("the preview stands in a room and shows its light", async () => {
  const room = new Scene().add(
    floor(6, { baseColor: [0.8, 0, 0] }),
    ...shell([6, 3, 6], { baseColor: [0, 0.8, 0] }),
    lamp([0, 2, 0]),
  );
  const { lightmaps } = await baked(room, { size: 32, samples: 4 });
  const { data } = await previewLightmaps(room, { ...lightmaps, width: 9, height: 9 });
  const channelsAt = (row: number) =>
    [...data.subarray(data.length / 81 * (9 * row + 4))].slice(0, 3).map((value) => value > 40);
  assertEquals([channelsAt(4), channelsAt(8)], [[false, true, false], [true, false, false]]);
});

Deno.test("at the default samples a dim room beside bright ground has no black patches", async () => {
  // Light gets in only through a low slit, and reaches the ceiling only by reflection.
  const [, ...rest] = shell([2, 1, 2]),
    front = quad([-1, 0.04, -1], [[2, 0, 0], [0, 0.96, 0]], GREY);
  const lit = await baked([floor(5, GREY), front, ...rest], {
    size: 48,
    samples: undefined,
    sky: [1, 1, 1],
    bounces: 2,
  });
  const row = steps(-0.8, 0.8, 17).map((x) => lit.at([x, 1, 0.5], [0, -1, 0])[0]);
  assert(Math.min(...row) > 0.5 * Math.max(...row) && Math.max(...row) < 0.1, `${row}`);
});
