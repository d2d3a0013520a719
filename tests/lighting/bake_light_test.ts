// Light transport against closed forms.
import { assertEquals } from "@std/assert";
import { createImage, cubeTexelDirection, Light, projectSh, Shape, shBasis } from "../../mod.ts";
import {
  assertClose,
  box,
  floor,
  glowing,
  grey,
  meanOf,
  moved,
  onBothBackends,
  quad,
  sceneOf,
  seen,
  UNIFORM,
} from "./_baking.ts";

const ORIGIN = [0, 0, 0];
const DOWNWARDS = { rotation: [-1, 0, 0, 1] };

onBothBackends(
  "a glowing closed room gives E / (1 − albedo), bounce by bounce",
  async ({ bake, bakeProbes }) => {
    const albedo = [0.5, 0.25, 0.75];
    const scene = sceneOf(box(ORIGIN, [2, 3, 4], { baseColor: albedo, emissive: grey(2) }));
    const at = [0.3, -0.5, 1];
    for (const bounces of [0, 1, 2, 64]) {
      const expected = albedo.map((a) => 2 * (1 - a ** (bounces + 1)) / (1 - a));
      assertClose(
        meanOf(await bake(scene, { at, size: 4, samples: 256, bounces })),
        expected,
        0.01,
      );
      const { probes } = await bakeProbes(scene, { at: [at], directions: 16384, bounces });
      const sh = probes.probes[0].sh.flat().map((value) => value / UNIFORM);
      assertClose(sh, [...expected, ...Array(24).fill(0)], 0.01);
    }
  },
);

onBothBackends("smooth shading neither gains nor loses energy", async ({ bake }) => {
  // Normals that lean far from the faces' own.
  const { positions, indices } = box(ORIGIN, [2, 2, 2]).mesh();
  const normals = positions.map((value) => value / Math.sqrt(3));
  const geometry = { type: "triangles", positions, indices, normals };
  const scene = sceneOf(
    new Shape({ geometry, material: { baseColor: grey(0.5), emissive: grey(1) } }),
  );
  assertClose(meanOf(await bake(scene, { at: ORIGIN, size: 4, samples: 256 })), grey(2), 0.01);
});

/** Checks a floor at y = 0, seen from y = 1, against its irradiance at (x, z). */
async function assertFloor(bake, lights, irradiance, tolerance = 0.01) {
  const size = 64, scene = sceneOf(floor(0, 50, { baseColor: grey(0.6) }), ...lights);
  const baked = await bake(scene, { at: [0, 1, 0], size, samples: 16, bounces: 1 });
  const actual = [], expected = [];
  for (let x = 2; x < size; x += 4) {
    const direction = cubeTexelDirection({ face: 3, x, y: 30 }, size);
    actual.push(seen(baked, direction)[1]);
    expected.push(
      0.6 / Math.PI * irradiance(direction[0] / -direction[1], direction[2] / -direction[1]),
    );
  }
  assertClose(actual, expected, tolerance);
  assertEquals(seen(baked, [0, 1, 0]), [0, 0, 0]);
}

const clamp = (value) => Math.min(Math.max(value, 0), 1);

onBothBackends("point, spot and directional lights over a plane", async ({ bake }) => {
  const light = (options) =>
    new Light({ intensity: 5, matrix: moved([0.25, 2, 0], DOWNWARDS), ...options });
  const distance = (x, z) => Math.hypot(x - 0.25, 2, z), cosine = (x, z) => 2 / distance(x, z);
  const point = (x, z) => 5 * cosine(x, z) / distance(x, z) ** 2;
  await assertFloor(bake, [light({ type: "point" })], point);
  await assertFloor(
    bake,
    [light({ type: "point", range: 2.3 })],
    (x, z) => point(x, z) * clamp(1 - (distance(x, z) / 2.3) ** 4),
  );

  const cone = { type: "spot", innerConeAngle: 0.15, outerConeAngle: 0.45 };
  const ramp = (x, z) => clamp((cosine(x, z) - Math.cos(0.45)) / (Math.cos(0.15) - Math.cos(0.45)));
  await assertFloor(bake, [light(cone)], (x, z) => point(x, z) * ramp(x, z) ** 2);
  await assertFloor(
    bake,
    [light({ ...cone, falloff: "vrml", attenuation: [0.5, 1, 0], dropOffRate: 3 })],
    (x, z) =>
      5 * cosine(x, z) ** 4 / (0.5 + distance(x, z)) *
      clamp((0.45 - Math.acos(cosine(x, z))) / 0.3),
  );
  await assertFloor(
    bake,
    [light({ type: "point", falloff: "vrml", attenuation: [0, 0, 0.01] })],
    (x, z) => 5 * cosine(x, z),
  );

  const tilted = moved(ORIGIN, { rotation: [-Math.sin(0.25), 0, 0, Math.cos(0.25)] });
  await assertFloor(
    bake,
    [light({ type: "directional", matrix: tilted })],
    () => 5 * Math.sin(0.5),
  );
});

onBothBackends("more lights than a point weighs at once still add up", async ({ bake }) => {
  const places = Array.from({ length: 37 }, (_, i) => [Math.cos(i), 2 + i / 40, Math.sin(i)]);
  const lights = places.map((place) => new Light({ type: "point", matrix: moved(place) }));
  const total = (x, z) =>
    places.reduce((sum, [a, h, b]) => sum + h / Math.hypot(x - a, h, z - b) ** 3, 0);
  await assertFloor(bake, lights, total, 0.03);
});

onBothBackends(
  "a square lamp lights a floor by its form factor, even when it is doubled",
  async ({ bake }) => {
    const t = 0.25 / Math.hypot(0.25, 1), formFactor = 4 / Math.PI * t * Math.atan(t);
    for (const copies of [1, 2]) {
      const lamps = Array.from({ length: copies }, () => floor(2, 0.5, glowing(grey(10))));
      const scene = sceneOf(floor(0, 50, { baseColor: grey(0.5) }), ...lamps);
      const baked = await bake(scene, { at: [0, 0.01, 0], size: 1, samples: 4096, bounces: 1 });
      assertClose(seen(baked, [0, -1, 0]), grey(5 * formFactor), 0.01);
    }
  },
);

onBothBackends(
  "an emitter on each axis lands on its face, with its sign",
  async ({ bake, bakeProbes }) => {
    const color = [4, 2, 1], solidAngle = 4 * Math.asin(1 / 5);
    for (let face = 0; face < 6; face++) {
      const along = (axis, length) => [0, 1, 2].map((i) => i === axis % 3 ? length : 0);
      const axis = face >> 1, sign = face % 2 ? -1 : 1;
      const scene = sceneOf(
        quad(along(axis, 2 * sign), along(axis + 1, 1), along(axis + 2, 1), glowing(color)),
      );
      const baked = await bake(scene, { at: ORIGIN, size: 16, samples: 16 });
      for (let other = 0; other < 6; other++) {
        const at = ((other * 16 + 8) * 16 + 8) * 3;
        assertClose(
          baked.cubeMap.levels[0].data.subarray(at),
          other === face ? color : grey(0),
          0.01,
        );
      }
      // The first band holds the emitter's projected solid angle, in the order y, z, x.
      const t = 1 / Math.sqrt(5), linear = sign * Math.sqrt(3) * 4 * t * Math.atan(t);
      const expected = [solidAngle, ...[1, 2, 0].map((i) => i === axis ? linear : 0)]
        .flatMap((value) => color.map((channel) => channel * value / UNIFORM));
      assertClose(baked.sh.data, expected, 0.01);
      const { probes } = await bakeProbes(scene, { at: [ORIGIN], directions: 4096 });
      assertClose(probes.probes[0].sh.flat(), [...baked.sh.data], 0.01);
    }
  },
);

onBothBackends("a lamp far smaller than a texel keeps its energy", async ({ bake, bakeProbes }) => {
  const scene = sceneOf(floor(10, 0.001, glowing(grey(1e8))));
  const first = grey(1e8 * 4e-6 / 100 / UNIFORM);
  assertClose((await bake(scene, { at: ORIGIN, size: 8, samples: 1 })).sh.data, first, 0.002);
  const { probes } = await bakeProbes(scene, { at: [ORIGIN], directions: 32 });
  assertClose(probes.probes[0].sh[0], first, 0.002);
});

onBothBackends(
  "a sky with a one-pixel sun reaches the probe and the floor whole",
  async ({ bake, bakeProbes }) => {
    const sky = createImage({ width: 512, height: 256, format: "rgb32f" });
    sky.data.fill(0.2);
    sky.data.set([3e4, 2e4, 1e4], (70 * 512 + 400) * 3);
    const expected = [...projectSh(sky).data];
    assertClose(
      (await bake(sceneOf(), { at: ORIGIN, sky, size: 128, samples: 1 })).sh.data,
      expected,
      0.02,
    );
    const { probes } = await bakeProbes(sceneOf(), { at: [ORIGIN], sky, directions: 8192 });
    assertClose(probes.probes[0].sh.flat(), expected, 0.01);

    const polar = 70.5 / 256 * Math.PI, pixel = Math.sin(polar) * 2 * Math.PI ** 2 / (512 * 256);
    const lit = await bake(sceneOf(floor(-1, 100, {})), {
      at: ORIGIN,
      sky,
      size: 1,
      samples: 4096,
    });
    const radiance = [3e4, 2e4, 1e4].map((sun) => 0.2 + sun * pixel * Math.cos(polar) / Math.PI);
    assertClose(seen(lit, [0, -1, 0]), radiance, 0.01);
  },
);

onBothBackends(
  "direct light is added only when asked for, through what lets it pass",
  async ({ bake, bakeProbes }) => {
    const scene = sceneOf(
      new Light({ type: "point", color: [1, 0.5, 0.25], intensity: 18, matrix: moved([1, 2, 2]) }),
      new Light({ type: "point", matrix: moved([0, -3, 0]) }),
      floor(1, 9, { baseColor: grey(0), alpha: 0.25 }),
      floor(-1, 9, { baseColor: grey(0) }),
    );
    const options = { size: 8, samples: 1, bounces: 0 };
    assertClose(meanOf(await bake(scene, { ...options, at: ORIGIN })), grey(0), 0);
    const expected = [...shBasis([1, 2, 2], { bands: 3 })].flatMap((
      y,
    ) => [1.5 * y, 0.75 * y, 0.375 * y]);
    const baked = await bake(scene, { ...options, at: ORIGIN, direct: true });
    assertClose(baked.sh.data, expected, 1e-5);
    assertClose(projectSh(baked.cubeMap).data, expected.slice(0, 3), 1e-5);
    const { probes } = await bakeProbes(scene, { at: [ORIGIN], directions: 32, direct: true });
    assertClose(probes.probes[0].sh.flat(), expected, 1e-5);
  },
);

onBothBackends("rays neither stick nor leak at any scale or distance", async ({ bake }) => {
  for (const [scale, away] of [[1e-3, 0], [1e3, 0], [1, 1e3], [1e-3, 1e3], [1, 1e6]]) {
    const matrix = moved(grey(away), { rotation: [0.3, 0.2, 0.1, 1], scale: grey(scale) });
    const options = { at: grey(away + scale / 3), size: 4, samples: 128 };
    const glow = sceneOf(
      box(ORIGIN, grey(2), { baseColor: grey(0.5), emissive: grey(1) }, { matrix }),
    );
    assertClose(
      meanOf(await bake(glow, { ...options, sky: grey(1000) })),
      grey(2),
      0.01,
      `${scale} ${away}`,
    );

    // Any ray that met its own floor again would darken it. The floor's two layers coincide.
    const sun = new Light({
      type: "directional",
      intensity: Math.PI,
      matrix: moved(ORIGIN, { rotation: [-1, 0, 0, 1] }),
    });
    const slope = () =>
      quad(ORIGIN, [0, 0, 4000], [3000, 300, 0], { baseColor: grey(0.5) }, {
        matrix: moved(grey(away), { scale: grey(scale) }),
      });
    const baked = await bake(sceneOf(slope(), slope(), sun), options);
    assertClose(
      seen(baked, [0.1, -1, 0.1]),
      grey(0.5 / Math.hypot(1, 0.1)),
      1e-3,
      `${scale} ${away}`,
    );
  }
});

onBothBackends(
  "a sheet two millimetres above a ground two kilometres wide casts its shadow",
  async ({ bake }) => {
    const sun = new Light({
      type: "directional",
      intensity: Math.PI,
      matrix: moved(ORIGIN, DOWNWARDS),
    });
    const scene = sceneOf(floor(0, 1000, {}), floor(0.002, 0.5, { baseColor: grey(0) }), sun);
    assertClose(seen(await bake(scene, { at: [0, 0.001, 0], size: 1 }), [0, -1, 0]), grey(0), 1e-6);
  },
);
