import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { composeMatrix } from "../../geometry/mod.ts";
import { type CubeMap, cubeTexelDirection } from "../../images/mod.ts";
import { bakeOnCpu, denoiseCube } from "../../lighting/mod.ts";
import { Scene, Shape } from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";

/** The inside of a sphere, whose light and albedo are functions of the direction. */
function globe(
  size: number,
  light: (direction: number[], texel: number) => number,
  albedo = (_: number) => 1,
) {
  const count = 6 * size * size;
  const directions = Array.from(
    { length: count },
    (_, i) =>
      cubeTexelDirection(
        { face: i / size / size | 0, x: i % size, y: (i / size | 0) % size },
        size,
      ),
  );
  const grey = (value: (texel: number) => number) =>
    Float32Array.from(directions.flatMap((_, i) => Array(3).fill(value(i))));
  const cube = (): CubeMap => ({
    size,
    levels: [{
      width: size,
      height: size,
      depth: 6,
      format: "rgb32f",
      data: grey((i) => light(directions[i], i) * albedo(i)),
    }],
  });
  const guides = {
    albedo: grey(albedo),
    normal: Float32Array.from(directions.flat(), (value) => -value),
    distance: new Float32Array(count).fill(1),
  };
  return { halves: [cube(), cube()] as [CubeMap, CubeMap], guides, directions };
}

Deno.test("noise goes, at the edges of faces too; a texture and a sharp shadow stay", async () => {
  const random = seededRandom(1),
    truth = ([x, y]: number[]) => y > 0.1 ? 8 : 2 + x,
    albedo = (texel: number) => texel % 3 ? 0.9 : 0.3;
  const { halves, guides, directions } = globe(
    32,
    (direction) => truth(direction) * (0.85 + 0.3 * random()),
    albedo,
  );
  const { data } = (await denoiseCube(halves, guides)).levels[0];
  const errorWhere = (counts: (texel: number) => boolean) => {
    const errors = directions.flatMap((direction, i) =>
      counts(i) ? [data[3 * i] / albedo(i) / truth(direction) - 1] : []
    );
    return Math.hypot(...errors) / Math.sqrt(errors.length);
  };
  const errors = [
    errorWhere(() => true),
    errorWhere((i) => i % 32 % 31 === 0),
    errorWhere((i) => Math.abs(directions[i][1] - 0.1) < 0.05),
  ];
  // The noise was 0.06. Blurred, the shadow's edge would be off by 0.5.
  assert(errors[0] < 0.02 && errors[1] < 0.02 && errors[2] < 0.1, `${errors}`);
});

Deno.test("a lone bright sample is spread over the next face too, and none of it is lost", async () => {
  const { halves, guides } = globe(16, () => 1);
  halves[0].levels[0].data[3 * 16 * 8] += 40;
  const { data } = (await denoiseCube(halves, guides)).levels[0];
  const extraOn = (face: number) =>
    data.subarray(768 * face, 768 * (face + 1)).reduce((sum, value) => sum + value - 1, 0);
  assertAlmostEquals([0, 1, 2, 3, 4, 5].reduce((sum, face) => sum + extraOn(face), 0), 20, 2);
  assert(extraOn(4) > 4 && Math.max(...data) < 4);
  await assertRejects(
    () => denoiseCube(halves, { ...guides, distance: new Float32Array(3) }),
    RangeError,
    "distance must hold 1536",
  );
});

Deno.test("threads do not change the result", async () => {
  const random = seededRandom(2), { halves, guides } = globe(108, random);
  assertEquals(
    await denoiseCube(halves, { ...guides, threads: 3 }),
    await denoiseCube(halves, { ...guides, threads: 1 }),
  );
});

Deno.test("a denoised bake has far less error, and the same coefficients", async () => {
  const scene = new Scene().add(
    new Shape({
      geometry: { type: "box", size: [4, 3, 4] },
      material: { baseColor: [0.7, 0.7, 0.7] },
    }),
    new Shape({
      geometry: { type: "box", size: [1, 0.1, 1] },
      material: { emissive: [9, 9, 9] },
      matrix: composeMatrix({ translation: [1, 1, 0] }),
    }),
  );
  const bake = (options: object) =>
    bakeOnCpu(scene, { at: [-1, 0, 0], size: 24, samples: 8, bounces: 3, threads: 1, ...options });
  const [raw, smooth, truth] = [
    await bake({}),
    await bake({ denoise: true }),
    await bake({ samples: 128, seed: 1 }),
  ];
  const errorOf = ({ cubeMap }: typeof raw) =>
    cubeMap.levels[0].data.reduce(
      (sum, value, i) => sum + (1 / (1 + value) - 1 / (1 + truth.cubeMap.levels[0].data[i])) ** 2,
      0,
    );
  assert(errorOf(smooth) < errorOf(raw) / 3, `${errorOf(smooth)} after ${errorOf(raw)}`);
  assertEquals(smooth.sh, raw.sh);
});
