// One case of each kind of fault that fuzzing has shown.
import { assert, assertRejects, assertThrows } from "@std/assert";
import { words } from "../../images/bytes.ts";
import { exrAttribute, exrChannels, writeExr } from "../../images/_write_exr.ts";
import {
  createImage,
  decodeImage,
  deserializeComponent,
  type Geometry,
  InputError,
  Light,
  serializeComponent,
  Shape,
} from "../../mod.ts";
import {
  floor,
  glowing,
  grey,
  meanOf,
  moved,
  onBothBackends,
  sceneOf,
} from "../lighting/_baking.ts";

Deno.test("an OpenEXR channel with a step beyond the picture is refused", async () => {
  for (const steps of [[1, 2 ** 27], [2 ** 27, 1]]) {
    const file = writeExr([
      exrChannels([{ name: "Y", fields: words(1, 0, ...steps) }]),
      exrAttribute("compression", "compression", Uint8Array.of(7)),
      exrAttribute("dataWindow", "box2i", words(0, 0, 7, 7)),
    ], [words(0, 4, 0)]);
    await assertRejects(() => decodeImage(file), InputError, "further apart");
  }
});

Deno.test("saved geometry whose arrays do not fit is refused as it is read", () => {
  const positions = new Float32Array(9), faces = Int32Array.of(0, 1, 2);
  const geometries: Geometry[] = [
    { type: "faces", positions, faces: Int32Array.of(0, 1, 3) },
    { type: "faces", positions, faces, uvs: { values: new Float32Array(2) } },
    { type: "triangles", positions, indices: Uint32Array.of(0, 1) },
  ];
  for (const geometry of geometries) {
    const saved = serializeComponent(new Shape({ geometry }));
    assertThrows(() => deserializeComponent(saved), InputError, "component 0");
  }
});

Deno.test("a saved material with a malformed colour or texture is refused as it is read", () => {
  const image = createImage({ width: 2, height: 2 });
  const materials = [
    { baseColor: [1, 1] },
    { alphaMode: "dither" },
    { baseTexture: { image, transform: null } },
    ...[{ format: "" }, { height: -2 }, { format: "rgba32f" }, { format: "rgb8" }]
      .map((change) => ({ emissiveTexture: { image: { ...image, ...change } } })),
  ];
  for (const material of materials) {
    const saved = serializeComponent(
      new Shape({ geometry: { type: "sphere", radius: 1 }, material }),
    );
    assertThrows(() => deserializeComponent(saved), InputError, "material of a Shape is malformed");
  }
});

onBothBackends("the brightest sources still give finite light", async ({ bake, bakeProbes }) => {
  const huge = 3e38, panorama = createImage({ width: 2, height: 1 });
  panorama.data.fill(huge);
  const lamp = new Light({ type: "point", intensity: huge, matrix: moved([0, 1, 0]) });
  const cases = [
    [sceneOf(floor(-1, 5, glowing(grey(huge)))), {}],
    [sceneOf(floor(-1, 5, { baseColor: grey(huge), unlit: true })), {}],
    [sceneOf(floor(-1, 5), lamp), { direct: true }],
    [sceneOf(floor(-1, 5)), { sky: grey(huge) }],
    [sceneOf(floor(-1, 5)), { sky: panorama }],
  ];
  for (const [scene, options] of cases) {
    const cube = await bake(scene, { ...options, at: [0, 0, 0], size: 2, samples: 16 });
    assert(cube.cubeMap.levels[0].data.every(Number.isFinite) && meanOf(cube)[0] > 1e20);
    const { probes } = await bakeProbes(scene, { ...options, at: [[0, 0, 0]], directions: 64 });
    assert(probes.probes[0].sh.flat().every(Number.isFinite));
  }
});
