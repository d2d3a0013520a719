// The two schedulers run one shading, so single paths must come out alike.
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import {
  bake,
  bakeProbes,
  composeMatrix,
  generateTangents,
  Light,
  Shape,
  sphereMesh,
} from "../../mod.ts";
import { runJob } from "../../tracer/gpu_job.ts";
import { GpuTracer } from "../../tracer/gpu_tracer.ts";
import { pixelItems, pointItems } from "../../tracer/items.ts";
import { viewRows, WORK_RECORDS, writeRecord } from "../../tracer/records.ts";
import { gpuTest } from "../_gpu.ts";
import { seededRandom } from "../_random.ts";
import { slow } from "../_slow.ts";
import {
  assertClose,
  box,
  floor,
  glowing,
  grey,
  moved,
  room,
  sceneOf,
} from "../lighting/_baking.ts";
import { withTracer } from "./_stage.ts";

const random = seededRandom(1);
const noise = (least) => ({
  image: {
    width: 4,
    height: 4,
    depth: 1,
    format: "rgba8",
    data: new Uint8Array(64).map(() => least + random() * (255 - least)),
  },
});
const SKY = {
  width: 32,
  height: 16,
  depth: 1,
  format: "rgb32f",
  data: new Float32Array(1536).map(() => random() ** 8 * 9),
};

/** Has something of all that shading knows. */
function everything() {
  const ball = { type: "triangles", ...generateTangents(sphereMesh({ slices: 96, stacks: 48 })) };
  const materials = [
    { metallic: 1, roughness: 0 },
    { metallic: 1, roughness: 0.8, metallicRoughnessTexture: noise(0), normalTexture: noise(100) },
    {
      transmission: 1,
      roughness: 0,
      thickness: 1,
      attenuationColor: [1, 0.5, 0.2],
      attenuationDistance: 1,
    },
    { transmission: 1, roughness: 0.4, thickness: 1 },
    {
      transmission: 0.8,
      roughness: 0.1,
      baseColor: [0.9, 0.5, 0.5],
      transmissionTexture: noise(0),
    },
    { baseTexture: noise(0), alphaMode: "mask", specular: 0.5, specularColorTexture: noise(0) },
    { baseTexture: noise(0), alphaMode: "blend" },
    { emissive: [2, 1, 1], emissiveTexture: noise(0) },
    { baseColor: grey(0.6) },
  ];
  const lights = ["directional", "point", "spot", "point", "spot"].map((type, i) =>
    new Light({
      type,
      matrix: composeMatrix({ translation: [i - 2, 2, 1], rotation: [-0.6, 0, 0, 0.8] }),
    })
  );
  return sceneOf(
    ...materials.map((material, i) =>
      new Shape({
        geometry: ball,
        material,
        shadowCaster: i < 8,
        matrix: moved([Math.cos(i * 0.7) * 3, 0, Math.sin(i * 0.7) * 3]),
      })
    ),
    floor(-1.1, 6, { roughness: 0.3, baseTexture: noise(50) }),
    floor(3, 0.5, glowing(grey(9))),
    ...lights,
  );
}

function batches() {
  const { Item, Patch } = WORK_RECORDS, count = 2048, point = [0, 0.2, 0];
  const panes = [{ corner: [2, 0.5, 1], across: [-4, 0, 0], down: [0, -1, 0] }];
  const runs = Array.from({ length: count }, (_, seed) => ({ point, seed, first: 0, count: 4 }));
  const items = viewRows(count * Item.rows), patches = viewRows(Patch.rows), up = [0, 1, 0];
  runs.forEach(({ seed }) =>
    writeRecord(Item, items, seed * Item.rows, { seed, samples: 1, patches: 1 })
  );
  writeRecord(Patch, patches, 0, {
    corner: [-4, -1.1, -4],
    edgeU: [8, 0, 0],
    edgeV: [0, 0, 8],
    until: 1,
    flat: up,
    normal: up,
  });
  const view = { point, panes, width: 64, height: 32, seed: 0 };
  return [
    {
      kind: "views",
      samples: 1,
      items: pixelItems(view, { first: 0, count, firstSample: 5, samples: 1 }),
    },
    { kind: "probes", samples: 4, items: pointItems(runs) },
    { kind: "surfaces", samples: 1, items: items.words, patches: patches.words },
  ];
}

slow(gpuTest)(
  "the back ends agree path for path, with a guide",
  (device) =>
    withTracer(everything(), (cpu) =>
      runJob(device, async (job) => {
        await cpu.learn(batches()[1], 2 ** 20);
        const gpu = new GpuTracer(job, cpu);
        for (const batch of batches()) {
          const ours = await cpu.trace(batch),
            theirs = await gpu.trace(batch),
            each = ours.length / 2048;
          let lit = 0, apart = 0;
          for (let at = 0; at < ours.length; at += each) {
            const [a, b] = [ours, theirs].map((sums) =>
              sums[at] + 2 * sums[at + 1] + 3 * sums[at + 2]
            );
            lit += +(a > 0);
            apart += +!(Math.abs(a - b) <= a * 0.01);
          }
          // Rounding sends the odd path another way.
          assert(lit > 1500 && apart < 20, `${batch.kind}: ${apart} of ${lit} differ`);
        }
      }), { sky: SKY, smallLight: 0.5 }),
);

Deno.test("a surface's direct and bounced light add up to all of it", () =>
  withTracer(everything(), async (cpu) => {
    const [, , batch] = batches(), { samples } = WORK_RECORDS.Item.offsets;
    for (let at = samples; at < batch.items.length; at += WORK_RECORDS.Item.rows * 4) {
      batch.items[at] = 32;
    }
    const [all, direct, bounced] = await Promise.all(
      [undefined, "direct", "bounced"].map(async (part) => {
        const sums = await cpu.trace({ ...batch, samples: 32, part });
        return sums.reduce((total, value, i) => i % 4 < 3 ? total + value : total, 0);
      }),
    );
    assert(bounced > all * 0.05 && direct > all * 0.05);
    assertClose([direct + bounced], [all], 0.005);
  }, { sky: SKY }));

const ROOM = () =>
  sceneOf(
    room([0, 0, 0], [4, 4, 4], { baseColor: grey(0.5), emissive: grey(1) }),
    box([1, 0, 0], [1, 1, 1], { baseColor: grey(0.5), emissive: grey(1) }),
  );

/** The device, as if it had other limits. */
function limited(device, limits) {
  const all = { maxBufferSize: 2 ** 28, maxStorageBuffersPerShaderStage: 8, ...limits };
  return Object.defineProperty(device, "limits", { value: all, configurable: true });
}

slow(gpuTest)("a scene is split over bindings, and refused only past them all", async (device) => {
  const options = { at: [0, 0, 0], size: 4, samples: 8, backend: "gpu", device };
  const whole = await bake(ROOM(), options);
  limited(device, { maxStorageBufferBindingSize: 32768 });
  assertEquals((await bake(ROOM(), options)).cubeMap, whole.cubeMap);
  limited(device, { maxStorageBufferBindingSize: 4096 });
  await assertRejects(() => bake(ROOM(), options), RangeError, "6 storage bindings");
});

gpuTest(
  "auto goes on with the cpu when the device is lost, and keeps what is done",
  async (device) => {
    const notes = [], shares = [];
    const result = await bakeProbes(ROOM(), {
      at: [[0, 0, 0]],
      directions: 2 ** 18,
      device,
      threads: 1,
      onNote: (note) => notes.push(note),
      onProgress: (share) => (shares.push(share), device.destroy()),
    });
    assertEquals(result.backend, "cpu");
    assertEquals(result.paths, 2 ** 18);
    assertEquals(shares, shares.toSorted((a, b) => a - b));
    assertStringIncludes(notes.at(-1), "Going on with the cpu back end");
    assertClose(result.probes.probes[0].sh[0], grey(2 * Math.sqrt(4 * Math.PI)), 0.005);
  },
);

gpuTest("auto goes on with the cpu when a shader or a buffer cannot be made", async (device) => {
  const breakages = {
    createShaderModule: (make) => () => make({ code: "no shader" }),
    createBuffer: (make) => (options) => make({ ...options, size: 2 ** 40 }),
  };
  for (const [name, broken] of Object.entries(breakages)) {
    device[name] = broken(device[name].bind(device));
    const notes = [];
    const result = await bake(ROOM(), {
      at: [0, 0, 0],
      size: 4,
      device,
      onNote: (note) => notes.push(note),
    });
    assertEquals(result.backend, "cpu");
    assertStringIncludes(notes.at(-1), "WebGPU failed");
    delete device[name];
  }
});
