// The fixtures are frozen: every later release must open them whole. Those of probe files are in
// `tests/lighting`.
import { assertEquals, assertStrictEquals } from "@std/assert";
import {
  bakeOnCpu,
  deserializeComponent,
  loadBvh,
  loadInstanceBvh,
  raycast,
  Scene,
  trianglesInSphere,
} from "../../mod.ts";

const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);

Deno.test("a saved BVH of version 1 opens", () => {
  // A sphere of radius 2, in 8 slices and 4 stacks.
  using bvh = loadBvh(Deno.readFileSync(fixture("bvh_v1.bin")));
  assertEquals(bvh.bounds, { min: [-2, -2, -2], max: [2, 2, 2] });
  assertEquals(trianglesInSphere(bvh, { center: [0, 0, 0], radius: 3 }).triangle.length, 48);
  assertEquals(raycast(bvh, { origin: [0, 5, 0], direction: [0, -1, 0] }).distance, 3);
});

Deno.test("saved instances of version 1 open", () => {
  // Cubes of side 2: one at the origin, and one of twice that size at x = 10.
  const world = loadInstanceBvh(Deno.readFileSync(fixture("instances_v1.bin")));
  const heights = [0, 10].map((x) => raycast(world, { origin: [x, 5, 0], direction: [0, -1, 0] }));
  assertEquals(heights.map(({ distance, instance }) => [distance, instance]), [[4, 0], [3, 1]]);
});

Deno.test("a checkpoint of version 1 is recognised, and the bake starts over", async () => {
  const options = { at: [0, 0, 0], size: 1, sky: [1, 2, 3], threads: 1 }, notes = [];
  const resume = Deno.readFileSync(fixture("checkpoint_v1.bin"));
  const resumed = await bakeOnCpu(new Scene(), {
    ...options,
    resume,
    onWarning: (note) => notes.push(note),
  });
  assertEquals(notes, [
    "The checkpoint is from an older release, so this bake starts from the beginning",
  ]);
  assertEquals(resumed, await bakeOnCpu(new Scene(), options));
});

Deno.test("a serialized scene of version 1 opens", () => {
  const scene = deserializeComponent(Deno.readTextFileSync(fixture("scene_v1.json")), {
    root: Scene,
  });
  assertEquals(scene.stats(), {
    shapes: 2,
    triangles: 4,
    area: 12,
    min: [1, 0, 0],
    max: [3, 3, 4],
  });
  const [near, far] = scene.shapes(), [{ type, intensity, range }] = scene.lights();
  assertStrictEquals(near.geometry, far.geometry);
  assertEquals([near.parent.name, near.shadowCaster, far.shadowCaster], ["walls", true, false]);
  const { baseColor, baseTexture: { image, wrapU } } = far.material;
  assertEquals([baseColor, image.data, wrapU], [[1, 0.5, 0.25], Uint8Array.of(7, 9), "mirror"]);
  assertEquals([type, intensity, range], ["spot", 5, 9]);
  assertEquals([scene.viewpoints()[0].name, scene.background], ["door", [0.25, 0.5, 1]]);
});
