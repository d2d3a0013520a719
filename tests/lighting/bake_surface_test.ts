// What surfaces are made of, and how they are placed.
import { assert } from "@std/assert";
import { createImage, Light, SceneNode, Shape, sphereMesh } from "../../mod.ts";
import { packScene } from "../../tracer/pack_scene.ts";
import {
  assertClose,
  floor,
  glowing,
  grey,
  meanOf,
  moved,
  onBothBackends,
  sceneOf,
  seen,
} from "./_baking.ts";

const VIEW = { at: [0, 1, 0], size: 4, samples: 64, sky: grey(1) };
const linear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
const row = (format, data) => createImage({ width: 2, height: 1, format, data });
const sun = () =>
  new Light({
    type: "directional",
    intensity: Math.PI,
    matrix: moved([0, 0, 0], { rotation: [-1, 0, 0, 1] }),
  });

/** The red of the four texels across a floor of half-width 1, along its u. */
const across = (baked) => [-0.75, -0.25, 0.25, 0.75].map((z) => seen(baked, [0.1, -1, z])[0]);

onBothBackends("textures are sRGB, and follow their sampler and transform", async ({ bake }) => {
  const image = row("rgb8", Uint8Array.of(64, 0, 0, 200, 0, 0)), [a, b] = [linear(64), linear(200)];
  const look = async (texture, options) =>
    across(
      await bake(
        sceneOf(floor(0, 1, { baseTexture: { image, filter: "nearest", ...texture } }, options)),
        { ...VIEW, size: 12, samples: 16 },
      ),
    );
  const twice = [2, 0, 0, 1, 0, 0];
  assertClose(await look({}), [a, a, b, b], 1e-3);
  assertClose(await look({ transform: twice }), [a, b, a, b], 1e-3);
  assertClose(await look({ transform: twice, wrapU: "mirror" }), [a, b, b, a], 1e-3);
  assertClose(await look({ transform: [2, 0, 0, 1, -1, 0], wrapU: "clamp" }), [a, a, a, b], 1e-3);
  const uvs1 = Float32Array.of(1, 0, 0, 0, 0, 1, 1, 1);
  assertClose(await look({ uvSet: 1 }, { geometry: { uvs1 } }), [b, b, a, a], 1e-3);
  const [nearA, nearB] = [0.75 * a + 0.25 * b, 0.25 * a + 0.75 * b];
  assertClose(await look({ filter: "linear", wrapU: "clamp" }), [a, nearA, nearB, b], 0.02);
  assertClose(await look({ filter: "linear" }), [nearA, nearA, nearB, nearB], 0.02);
});

onBothBackends(
  "factor, texture and vertex colour multiply; unlit and emissive textures glow",
  async ({ bake }) => {
    const texture = { image: row("gray32f", Float32Array.of(0.25, 0.75)), filter: "nearest" };
    const geometry = { colors: Float32Array.from({ length: 16 }, (_, i) => i % 4 === 3 ? 1 : 0.5) };
    const look = async (material, sky) =>
      across(await bake(sceneOf(floor(0, 1, material, { geometry })), { ...VIEW, sky }));
    const material = { baseColor: grey(0.8), baseTexture: texture };
    assertClose(await look(material, grey(2)), [0.2, 0.2, 0.6, 0.6], 1e-3);
    assertClose(await look({ ...material, unlit: true }, grey(9)), [0.1, 0.1, 0.3, 0.3], 0.01);
    assertClose(await look({ ...glowing(grey(4)), emissiveTexture: texture }, grey(0)), [
      1,
      1,
      3,
      3,
    ], 0.01);
  },
);

onBothBackends("alpha masks and blends, for sight and for shadows", async ({ bake }) => {
  const baseTexture = { image: row("grayAlpha8", Uint8Array.of(0, 51, 0, 204)), filter: "nearest" };
  const cases = [
    [{ alphaMode: "opaque" }, [0, 0, 0, 0]],
    [{ alphaMode: "mask" }, [1, 1, 0, 0]],
    [{ alphaMode: "mask", alphaCutoff: 0.9 }, [1, 1, 1, 1]],
    [{ alphaMode: "blend" }, [0.8, 0.8, 0.2, 0.2]],
    [{ alpha: 0.5 }, [0.9, 0.9, 0.6, 0.6]],
  ];
  for (const [material, passing] of cases) {
    const sheet = (y) => floor(y, 1, { baseTexture, ...material }),
      options = { ...VIEW, samples: 1024 };
    assertClose(across(await bake(sceneOf(sheet(0)), options)), passing, 0.06);
    const shaded = sceneOf(sheet(2), floor(0, 1, {}), sun());
    assertClose(across(await bake(shaded, { ...options, sky: grey(0) })), passing, 0.06);
  }
});

onBothBackends(
  "a shape that casts no shadow is seen, but blocks no kind of light",
  async ({ bake }) => {
    const roof = (shadowCaster) => floor(2, 1000, { baseColor: grey(0) }, { shadowCaster });
    const sources = [[sun(), 0], [floor(3, 500, glowing(grey(1))), 0], [new SceneNode(), 1]];
    for (const [source, sky] of sources) {
      for (const casts of [true, false]) {
        const scene = sceneOf(floor(0, 9, { baseColor: grey(0.5) }), roof(casts), source);
        const baked = await bake(scene, { at: [0, 1, 0], size: 1, samples: 1024, sky: grey(sky) });
        assertClose(seen(baked, [0, -1, 0]), grey(casts ? 0 : 0.5), 0.01);
        assertClose(seen(baked, [0, 1, 0]), grey(0), 0);
      }
    }
  },
);

onBothBackends("inactive and invisible shapes are left out", async ({ bake }) => {
  const hidden = [{ active: false }, { visible: false }].map((flags) =>
    floor(0, 9, glowing(grey(5)), flags)
  );
  assertClose(meanOf(await bake(sceneOf(...hidden), VIEW)), grey(1), 1e-5);
});

/** Forty stretched, turned and mirrored balls over a floor; some glow. */
function balls(geometryOf) {
  const shapes = Array.from({ length: 40 }, (_, i) =>
    new Shape({
      geometry: geometryOf(),
      material: i % 5 ? { baseColor: [0.8, i / 40, 0.3] } : glowing([1, 2, 3]),
      matrix: moved([3 * Math.cos(i), i / 10 - 2, 3 * Math.sin(i)], {
        rotation: [i % 3, 1, 0, 2],
        scale: [i % 2 ? -0.3 : 0.3, 0.7, 0.5],
      }),
    }));
  return sceneOf(...shapes, floor(-3, 9, {}), sun());
}

const BALL = { type: "triangles", ...sphereMesh({ slices: 48, stacks: 24 }) };

onBothBackends("instances give the light that copies do", async ({ bake }) => {
  const options = { at: [0, 0, 0], size: 8, samples: 64, bounces: 3 };
  const shared = await bake(balls(() => BALL), options);
  const copied = await bake(balls(() => ({ ...BALL })), options);
  assertClose(shared.sh.data, [...copied.sh.data], 0.02);
});

Deno.test("a repeated mesh is stored once", async () => {
  const rows = async (scene) =>
    (await packScene(scene, { origin: [0, 0, 0], sky: () => grey(0), dark: true })).heap.rows;
  assert(await rows(balls(() => BALL)) * 20 < await rows(balls(() => ({ ...BALL }))));
});
