// Defaults, repeatability, stopping and resuming.
import { assert, assertEquals, assertMatch, assertNotEquals, assertRejects } from "@std/assert";
import {
  bake,
  bakeOnCpu,
  bakeProbesOnCpu,
  Light,
  previewLighting,
  Shape,
  Viewpoint,
} from "../../mod.ts";
import { gpuTest } from "../_gpu.ts";
import {
  assertClose,
  box,
  floor,
  glowing,
  grey,
  meanOf,
  moved,
  onBothBackends,
  room,
  sceneOf,
} from "./_baking.ts";

const lampRoom = () =>
  sceneOf(
    room([0, 0, 0], [4, 3, 4], { baseColor: [0.7, 0.6, 0.5] }),
    floor(1, 0.3, glowing(grey(20))),
    box([1, -1, 1], grey(1), { baseColor: [0.8, 0.1, 0.1], alpha: 0.7 }),
  );
const SMALL = { at: [0, 0, 0], size: 8, samples: 32 };
const texels = ({ cubeMap }) => cubeMap.levels[0].data;

async function notesOf(scene, options) {
  const notes = [];
  const baked = await bakeOnCpu(scene, {
    size: 2,
    samples: 4,
    threads: 1,
    ...options,
    onNote: (note) => notes.push(note),
  });
  return { ...baked, notes: notes.join("\n") };
}

Deno.test("one seed gives the same bytes at any number of threads, and another seed others", async () => {
  const options = { ...SMALL, size: 16, seed: 7 },
    grid = { grid: { counts: [3, 2, 2] }, directions: 2048 };
  const cube = await bakeOnCpu(lampRoom(), { ...options, threads: 1 });
  const probes = await bakeProbesOnCpu(lampRoom(), { ...grid, threads: 1 });
  for (const threads of [2, 5]) {
    assertEquals(await bakeOnCpu(lampRoom(), { ...options, threads }), cube);
    assertEquals(await bakeProbesOnCpu(lampRoom(), { ...grid, threads }), probes);
  }
  assertNotEquals(texels(await bakeOnCpu(lampRoom(), { ...options, seed: 8 })), texels(cube));
});

gpuTest("the back ends trace the same paths", async (device) => {
  const options = { ...SMALL, bounces: 2 }, gpu = await bake(lampRoom(), { ...options, device });
  assertEquals(gpu.backend, "gpu");
  assertClose(gpu.sh.data, [...(await bakeOnCpu(lampRoom(), options)).sh.data], 2e-3);
});

gpuTest(
  "a scene past a storage binding falls back to the cpu, or is refused, with the reason",
  async () => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    Object.defineProperty(device, "limits", {
      value: { maxStorageBufferBindingSize: 4096, maxBufferSize: 4096 },
    });
    const notes = [];
    const baked = await bake(lampRoom(), { ...SMALL, device, onNote: (note) => notes.push(note) });
    assertEquals(baked.backend, "cpu");
    assertMatch(notes[0], /cpu.*storage binding/);
    await assertRejects(
      () => bake(lampRoom(), { ...SMALL, device, backend: "gpu" }),
      RangeError,
      "storage binding",
    );
    device.destroy();
  },
);

Deno.test("the cpu back end never asks for an adapter", async () => {
  let asked = 0;
  navigator.gpu.requestAdapter = () => (asked++, Promise.resolve(null));
  try {
    await bake(lampRoom(), { ...SMALL, backend: "cpu" });
    assertEquals(asked, 0);
    assertEquals([(await bake(lampRoom(), SMALL)).backend, asked], ["cpu", 1]);
  } finally {
    delete navigator.gpu.requestAdapter;
  }
});

Deno.test("the probe sits at the first viewpoint, else in free space", async () => {
  const viewed = lampRoom().add(new Viewpoint({ matrix: moved([1, 0.5, -1]) }), new Viewpoint());
  assertEquals((await notesOf(viewed)).position, [1, 0.5, -1]);
  assertEquals((await notesOf(lampRoom())).position, [0, 0, 0]);

  const { position: [x, y, z] } = await notesOf(
    lampRoom().add(box([0, -0.5, 0], [1, 2, 1], { doubleSided: true })),
  );
  assert(
    Math.max(Math.abs(x), Math.abs(z), y) > 0.5 &&
      Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < 1.5,
  );
  const ball = await notesOf(sceneOf(new Shape({ geometry: { type: "sphere", radius: 1 } })));
  assert(Math.hypot(...ball.position) > 1);
  assert((await notesOf(sceneOf(floor(0, 5, {})))).position[1] > 0);
  const cupboard = await notesOf(lampRoom().add(room([0, 0, 0], grey(1), {})));
  assert(Math.max(...cupboard.position.map(Math.abs)) > 0.5);
  assertEquals((await notesOf(sceneOf(room([0, 0, 0], grey(4), {})))).position, [0, 0, 0]);
  const outwardRoom = sceneOf(box([0, 0, 0], grey(4), { baseColor: grey(0.5), emissive: grey(1) }));
  assertEquals((await notesOf(outwardRoom)).position, [0, 0, 0]);
});

Deno.test("only a scene with no light at all gets a white sky, and black comes with a hint", async () => {
  const at = [0, 1, 0], unlit = await notesOf(sceneOf(floor(0, 5, {})), { at });
  assertMatch(unlit.notes, /white sky/);
  assertClose(meanOf(unlit), grey(1), 1e-5);
  assertMatch((await notesOf(sceneOf(), { at, sky: grey(0) })).notes, /^The result is black.*sky/);
  const lit = sceneOf(floor(0, 5, {}), new Light({ type: "point", matrix: moved([0, 2, 0]) }));
  assertEquals((await notesOf(lit, { at })).notes, "");
  assertMatch((await notesOf(lit, { at, bounces: 0 })).notes, /black.*one bounce/);
  assertMatch((await notesOf(lit.add(box(at, grey(0.5))), { at })).notes, /black.*inside a solid/);
  const backed = Object.assign(sceneOf(), { background: [0.1, 0.2, 0.3] });
  assertClose(meanOf(await notesOf(backed)), [0.1, 0.2, 0.3], 1e-5);
});

onBothBackends("a cube map is baked down to the noise asked for", async ({ bake }) => {
  const options = { at: [0, 0, 0], size: 4, noise: 0.02, bounces: 2 };
  const [a, b] = [await bake(lampRoom(), options), await bake(lampRoom(), { ...options, seed: 1 })];
  assert(a.noise <= 0.02 && a.samples > 16 && a.samples < 16384);
  const mean = meanOf(a)[1];
  const errors = [...texels(a)].map((value, i) =>
    (value - texels(b)[i]) / (value + mean) * Math.SQRT2
  );
  assert(Math.hypot(...errors) / Math.sqrt(errors.length) < 0.03);
});

onBothBackends(
  "a bake resumes from any checkpoint to the same result",
  async ({ bake, bakeProbes }) => {
    const grid = { counts: [2, 2, 2] }, bounces = 2;
    const jobs = [
      [bake, { ...SMALL, samples: 100, bounces }],
      [bake, { at: [0, 0, 0], size: 4, noise: 0.05, bounces }],
      [bakeProbes, { grid, directions: 4096, bounces }],
      [bakeProbes, { grid, noise: 0.004, bounces }],
    ];
    for (const [run, options] of jobs) {
      const saved = [];
      const whole = await run(lampRoom(), {
        ...options,
        checkpointSeconds: 0,
        onCheckpoint: (bytes) => void saved.push(bytes),
      });
      assert(saved.length > 1);
      for (const resume of [saved[0], saved[saved.length >> 1], saved.at(-1)]) {
        const notes = [];
        assertEquals(
          await run(lampRoom(), { ...options, resume, onNote: (note) => notes.push(note) }),
          whole,
        );
        assertEquals(notes, ["Resuming from a checkpoint"]);
      }
    }
  },
);

Deno.test("a checkpoint that is damaged or of another bake is not used", async () => {
  let saved;
  await bakeOnCpu(lampRoom(), {
    ...SMALL,
    checkpointSeconds: 0,
    onCheckpoint: (bytes) => void (saved = bytes),
  });
  const flipped = saved.with(200, saved[200] ^ 1),
    moreFurniture = lampRoom().add(box([-1, -1, 0], grey(1)));
  for (
    const [scene, options] of [
      [lampRoom(), { resume: saved, seed: 1 }],
      [moreFurniture, { resume: saved }],
      [lampRoom(), { resume: flipped }],
      [lampRoom(), { resume: saved.subarray(0, 999) }],
    ]
  ) {
    const resumed = await notesOf(scene, { ...SMALL, ...options });
    assertMatch(resumed.notes, /starts from the beginning/);
    assertEquals(texels(resumed), texels(await bakeOnCpu(scene, { ...SMALL, seed: options.seed })));
  }
});

onBothBackends("progress rises to 1, and a signal stops the bake", async ({ bake }) => {
  const steps = [];
  await bake(lampRoom(), { ...SMALL, onProgress: (fraction) => steps.push(fraction) });
  assertEquals([steps, steps.at(-1)], [steps.toSorted((a, b) => a - b), 1]);
  const controller = new AbortController(),
    onProgress = () => controller.abort(new Error("enough"));
  const endless = { ...SMALL, samples: 2 ** 24, threads: 2, signal: controller.signal, onProgress };
  await assertRejects(() => bake(lampRoom(), endless), Error, "enough");
});

Deno.test("an option out of range is named", async () => {
  const bad = {
    size: 0,
    samples: 1.5,
    bounces: -1,
    seed: 2 ** 32,
    threads: 0,
    noise: 0,
    at: [0, NaN, 0],
    sky: [-1, 0, 0],
    backend: "fast",
  };
  for (const [name, value] of Object.entries(bad)) {
    await assertRejects(() => bake(lampRoom(), { [name]: value }), RangeError, name);
  }
});

Deno.test("the preview shows +X in the panorama's middle and on the sphere's right", async () => {
  const wall = box([3, 0, 0], [0.1, 6, 6], glowing([1, 0, 0]));
  const baked = await bakeOnCpu(sceneOf(wall), { ...SMALL, sky: [0, 0, 1] });
  const { data, width } = previewLighting(baked, { height: 32 });
  const [red, blue] = [0, 2].map((channel) => (x) => data[(16 * width + x) * 3 + channel]);
  assertEquals([red(32) > 0, blue(32), red(0), blue(0) > 0], [true, 0, 0, true]);
  assert(red(92) > red(68) + 50 && blue(68) > blue(92));
});
