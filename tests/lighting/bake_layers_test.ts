// Surfaces that lie in one plane, and grounds far larger than what stands on them.
import { composeMatrix, multiplyMatrices, Shape, transformPoint } from "../../mod.ts";
import {
  assertClose,
  box,
  floor,
  glowing,
  grey,
  meanOf,
  onBothBackends,
  quad,
  room,
  sceneOf,
  seen,
} from "./_baking.ts";

const TILT = composeMatrix({ translation: [3, -2, 5], rotation: [0.3, 0.1, -0.2, 0.9] });
const unlit = (baseColor) => ({ baseColor, unlit: true });

function tilted(...shapes) {
  for (const shape of shapes) shape.matrix = multiplyMatrices(TILT, shape.matrix);
  return sceneOf(...shapes);
}

onBothBackends(
  "a lamp flush with the ceiling gives all its light, in any order and at any tilt",
  async ({ bake }) => {
    const walls = () => room([0, 0, 0], [4, 2, 4], { baseColor: grey(0.5) });
    const lamp = (y) => floor(y, 0.4, glowing(grey(10))),
      options = { size: 16, samples: 64, bounces: 3 };
    const lowered = meanOf(
      await bake(sceneOf(walls(), lamp(0.999)), { at: [0, 0, 0], ...options }),
    );
    for (const shapes of [() => [walls(), lamp(1)], () => [lamp(1), walls()]]) {
      assertClose(
        meanOf(await bake(sceneOf(...shapes()), { at: [0, 0, 0], ...options })),
        lowered,
        0.01,
      );
      assertClose(
        meanOf(
          await bake(tilted(...shapes()), { at: transformPoint(TILT, [0, 0, 0]), ...options }),
        ),
        lowered,
        0.01,
      );
    }
  },
);

onBothBackends(
  "of two surfaces in one plane the smaller is on top, and shows the other through its alpha",
  async ({ bake }) => {
    const options = { at: [0, 0, 0], size: 5, samples: 256, sky: grey(1), bounces: 1 };
    for (const [alpha, expected] of [[1, [1, 0, 0]], [0.25, [0.25, 0, 0.75]]]) {
      for (const order of [1, -1]) {
        const shapes = [
          floor(-1, 0.5, { baseColor: [1, 0, 0], alpha }),
          floor(-1, 5, { baseColor: [0, 0, 1] }),
        ];
        const result = await bake(sceneOf(...shapes.sort(() => order)), options);
        assertClose(seen(result, [0, -1, 0]), expected, 0.01);
        assertClose(seen(result, [0.9, -1, 0]), [0, 0, 1], 0.01);
      }
    }
  },
);

onBothBackends("each side of a face that is given twice shows its own", async ({ bake }) => {
  // The back is cut along the other diagonal.
  const faces = () => [
    quad([0, 0, 0], [0, 0, 3], [3, 0, 0], unlit([1, 0, 0])),
    quad([0, 0, 0], [0, 0, -3], [3, 0, 0], unlit([0, 1, 0])),
  ];
  for (const [y, channel] of [[1, 0], [-1, 1]]) {
    const mean = meanOf(
      await bake(tilted(...faces()), {
        at: transformPoint(TILT, [0, y, 0]),
        size: 16,
        samples: 16,
      }),
    );
    const covered = Math.asin(0.9) / Math.PI;
    assertClose(mean, [0, 1, 2].map((i) => i === channel ? covered : 0), 0.01);
  }
});

onBothBackends(
  "a ground 200 km wide lights what stands on it as a small one does",
  async ({ bake }) => {
    const scene = (half) => {
      const { geometry } = floor(0, half);
      return tilted(
        new Shape({ geometry, material: { baseColor: grey(0.8) } }),
        box([0, 0.01, 0], grey(0.02), { baseColor: grey(0.1) }),
      );
    };
    const options = {
      at: transformPoint(TILT, [0.015, 0.004, 0]),
      size: 16,
      samples: 64,
      sky: grey(1),
    };
    assertClose(
      meanOf(await bake(scene(1e5), options)),
      meanOf(await bake(scene(4), options)),
      0.005,
    );
  },
);
