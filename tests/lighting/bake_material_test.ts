// Metals, coats and glass against closed forms.
import { assert, assertEquals } from "@std/assert";
import { bakeOnCpu, bakeProbesOnCpu, Light, renderView, Shape, sphereMesh } from "../../mod.ts";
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
  seen,
  UNIFORM,
} from "./_baking.ts";

const MIRROR = { metallic: 1, roughness: 0 }, GLASS = { transmission: 1, roughness: 0 };
const BALL = { type: "triangles", ...sphereMesh({ slices: 24, stacks: 12 }) };

/** The radiance along one ray. */
async function along(scene, direction, options = {}) {
  const camera = { position: [0, 0, 0], direction, fieldOfView: 1e-3, width: 1, height: 1 };
  return (await renderView(scene, { ...camera, samples: 4096, threads: 1, ...options })).data;
}

const downwards = (cosine) => [Math.sqrt(1 - cosine * cosine), -cosine, 0];

function fresnel(cosine, ior) {
  const far = Math.sqrt(1 - (1 - cosine * cosine) / ior ** 2);
  return (((cosine - ior * far) / (cosine + ior * far)) ** 2 +
    ((ior * cosine - far) / (ior * cosine + far)) ** 2) / 2;
}

Deno.test("white metals and coats of any roughness vanish in a furnace, at any angle", async () => {
  for (const metallic of [0, 1]) {
    for (const roughness of [0, 0.02, 0.1, 0.23, 0.4, 0.7, 1]) {
      for (const cosine of [1, 0.5, 0.2, 0.03]) {
        const scene = sceneOf(floor(-1, 100, { metallic, roughness }));
        const light = await along(scene, downwards(cosine), { sky: grey(1) });
        assertClose(
          light,
          grey(1),
          0.01,
          `metallic ${metallic}, roughness ${roughness}, cosine ${cosine}:`,
        );
      }
    }
  }
});

onBothBackends("smooth white balls of every kind vanish in a furnace", async ({ bake }) => {
  const materials = [0, 0.3, 1].flatMap((roughness) =>
    [{ metallic: 1 }, {}, { transmission: 1 }, { transmission: 1, thickness: 1 }].map((kind) => ({
      ...kind,
      roughness,
    }))
  );
  for (const material of materials) {
    const scene = sceneOf(
      new Shape({ geometry: BALL, material, matrix: moved([0, 0, 1.2]) }),
      // With this the scenes share one shader.
      box([0, 0, -50], grey(0.01), { ...GLASS, thickness: 1 }),
    );
    const { cubeMap } = await bake(scene, { at: [0, 0, 0], size: 8, samples: 64, sky: grey(1) });
    const face = cubeMap.levels[0].data.subarray(4 * 192, 5 * 192);
    assertClose([face.reduce((a, b) => a + b) / 192], [1], 0.01, JSON.stringify(material));
  }
});

onBothBackends("a mirror shows the lamp's radiance in the metal's colour", async ({ bake }) => {
  const scene = sceneOf(
    floor(-1, 9, { ...MIRROR, baseColor: [0.9, 0.6, 0.3] }),
    floor(1, 2, glowing(grey(5))),
  );
  const result = await bake(scene, { at: [0, 0, 0], size: 9, samples: 256 });
  assertClose(seen(result, [0, -1, 0]), [4.5, 3, 1.5], 0.01);
});

Deno.test("a coat reflects by its index and its specular factors, and a plain material not at all", async () => {
  const black = { baseColor: grey(0) }, smooth = { ...black, roughness: 0 };
  for (
    const [material, expected] of [
      [smooth, grey(0.04)],
      [{ ...smooth, ior: 2 }, grey(1 / 9)],
      [{ ...smooth, specular: 0.5, specularColor: [2, 1, 0] }, [0.04, 0.02, 0]],
      [{ ...smooth, specular: 0 }, grey(0)],
      [black, grey(0)],
    ]
  ) {
    assertClose(
      await along(sceneOf(floor(-1, 9, material)), [0, -1, 0], { sky: grey(1) }),
      expected,
      0.005,
    );
  }
});

Deno.test("solid glass reflects as Fresnel says", async () => {
  const dark = { ...GLASS, thickness: 1, attenuationColor: grey(0.001), attenuationDistance: 0.01 };
  for (const cosine of [1, 0.55, 0.2]) {
    const light = await along(sceneOf(box([0, -2, 0], [99, 2, 99], dark)), downwards(cosine), {
      sky: grey(1),
      samples: 65536,
    });
    assertClose(light, grey(fresnel(cosine, 1.5)), 0.01);
  }
});

onBothBackends(
  "solid glass absorbs as Beer and Lambert say, and thin glass tints",
  async ({ bake }) => {
    const color = [1, 0.5, 0.1],
      options = { at: [0, 0, 0], size: 15, samples: 256, sky: [0, 0, 0] };
    const scene = sceneOf(
      box([0, -2, 0], [2, 1, 2], {
        ...GLASS,
        thickness: 1,
        attenuationColor: color,
        attenuationDistance: 0.5,
      }),
      floor(2, 1, { ...GLASS, baseColor: color }),
      ...[-3, 3].map((y) => floor(y, 1, glowing(grey(1)))),
    );
    const result = await bake(scene, { ...options, bounces: 2 });
    // Each also mirrors 4% of what the other lets through.
    const solid = color.map((value) => 0.96 ** 2 * value ** 2),
      thin = color.map((value) => 0.96 * value);
    assertClose(seen(result, [0, -1, 0]), solid.map((value, i) => value + 0.04 * thin[i]), 0.02);
    assertClose(seen(result, [0, 1, 0]).slice(1), thin.slice(1), 0.025);
  },
);

Deno.test("solid glass bends a ray as Snell says", async () => {
  // At 45° a slab one thick moves the ray from x = 3 to x = 2.535.
  const slab = box([0, -1.5, 0], [20, 1, 20], { ...GLASS, thickness: 1 });
  const lamp = (x) => box([x, -3.005, 0], [0.1, 0.01, 0.1], glowing(grey(1)));
  const passed = (1 - fresnel(Math.SQRT1_2, 1.5)) ** 2;
  assertClose(
    await along(sceneOf(slab, lamp(2.535)), [1, -1, 0], { causticBlur: 0 }),
    grey(passed),
    0.01,
  );
  assertClose(
    await along(sceneOf(box([0, -1.5, 0], [20, 1, 20], { ...GLASS, thickness: 1 }), lamp(3)), [
      1,
      -1,
      0,
    ], { causticBlur: 0 }),
    grey(0),
    1e-6,
  );
});

Deno.test("a light without size passes glass unbent and attenuated", async () => {
  const sun = () =>
    new Light({
      type: "directional",
      intensity: Math.PI,
      matrix: moved([0, 0, 0], { rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] }),
    });
  const ground = () => floor(-1, 9, { baseColor: grey(0.5) }), color = [1, 0.5, 0.25];
  const solid = box([0, 2, 0], [9, 1, 9], {
    ...GLASS,
    thickness: 1,
    attenuationColor: color,
    attenuationDistance: 1,
  });
  const thin = floor(2, 9, { ...GLASS, baseColor: color });
  for (const [glass, share] of [[solid, 0.96 ** 2], [thin, 0.96]]) {
    const light = await along(sceneOf(sun(), ground(), glass), [0, -1, 0], { bounces: 1 });
    assertClose(light, color.map((value) => 0.5 * share * value), 0.002);
  }
});

Deno.test("a tiny lamp seen only in a mirror or through glass keeps its energy, seed after seed", async () => {
  const lamp = () => floor(2, 0.005, glowing(grey(1e4)));
  const shade = () => floor(0.5, 0.05, { baseColor: grey(0) });
  const cases = [
    // Its image is 4 below and 2 aside; the shade hides the lamp itself.
    [
      () =>
        sceneOf(
          lamp(),
          floor(-1, 9, MIRROR),
          box([1.5, 0.5, 0], [0.1, 0.01, 0.1], { baseColor: grey(0) }),
        ),
      [2, 0, 0],
      4 / 20 ** 1.5,
    ],
    [() => sceneOf(lamp(), floor(1, 9, GLASS)), [0, 0, 0], 0.96 / 4],
    // Through a slab it seems nearer by a third of the slab's thickness.
    [
      () => sceneOf(lamp(), box([0, 1, 0], [9, 0.3, 9], { ...GLASS, thickness: 1 })),
      [0, 0, 0],
      0.96 ** 2 / 1.9 ** 2,
    ],
  ];
  assertEquals(
    meanOf(await bakeOnCpu(sceneOf(lamp(), shade()), { at: [0, 0, 0], size: 4, threads: 1 })),
    grey(0),
  );
  for (const [scene, at, irradiance] of cases) {
    for (const seed of [1, 2]) {
      const { probes } = await bakeProbesOnCpu(scene(), { at: [at], seed, threads: 1 });
      assertClose(probes.probes[0].sh[0], grey(irradiance / UNIFORM), 0.1);
    }
  }
});

Deno.test("a normal map turns the light, on mirrored shapes too", async () => {
  const data = Float32Array.of(0.8, 0.5, 0.9, 1);
  const material = {
    normalTexture: { image: { width: 1, height: 1, depth: 1, format: "rgba32f", data } },
  };
  // The map leans 0.6 towards u, which runs along +Z.
  for (const [scale, cosine] of [[1, 0.96], [-1, 0]]) {
    const light = new Light({ type: "point", intensity: 25 * Math.PI, matrix: moved([0, 2, 4]) });
    const ground = floor(-1, 9, material, { matrix: moved([0, 0, 0], { scale: [1, 1, scale] }) });
    // Light from under the lobe's horizon is folded back, which a mirrored map leaves none of.
    assertClose(await along(sceneOf(light, ground), [0, -1, 0]), grey(cosine), 0.002);
  }
});

Deno.test("matte takes metals and coats as Lambertian", async () => {
  const scene = (material) =>
    sceneOf(
      room([0, 0, 0], [4, 4, 4], { baseColor: grey(0.5), ...material }),
      floor(1.5, 0.3, glowing(grey(9))),
    );
  const options = { at: [0, 0, 0], size: 4, threads: 1 },
    plain = await bakeOnCpu(scene({}), options);
  assertEquals(
    (await bakeOnCpu(scene(MIRROR), { ...options, materials: "matte" })).cubeMap,
    plain.cubeMap,
  );
  assert(
    Math.abs(
      seen(await bakeOnCpu(scene(MIRROR), options), [1, 0, 0])[0] / seen(plain, [1, 0, 0])[0] - 1,
    ) > 0.1,
  );
});
