import { assert, assertEquals } from "@std/assert";
import { bakeOnCpu, Light, type SceneNode, Shape, Viewpoint } from "../../mod.ts";
import { box, floor, glowing, grey, moved, quad, room, sceneOf } from "./_baking.ts";

async function siteIn(...nodes: SceneNode[]): Promise<number[]> {
  return (await bakeOnCpu(sceneOf(...nodes), { size: 1, samples: 1, threads: 1 })).position;
}

const reach = (point: number[], from = [0, 0, 0]) =>
  Math.max(...point.map((value, axis) => Math.abs(value - from[axis])));
const lamp = (at: number[]) => new Light({ type: "point", matrix: moved(at) });

Deno.test("the default position is in no solid, though it be of glass or glow", async () => {
  for (const material of [{}, { transmission: 1 }, { alpha: 0.5 }, glowing(grey(1))]) {
    const solid = () => box([0, 0, 0], grey(2), material);
    const indoors = await siteIn(room([0, 0, 0], grey(4), {}), lamp([1.5, 1.5, 1.5]), solid());
    const outdoors = await siteIn(floor(-1, 50, {}), solid());
    const said = JSON.stringify([material, indoors, outdoors]);
    assert(reach(indoors) > 1.1 && reach(indoors) < 1.9, said);
    assert(reach(outdoors) > 1.1 && reach(outdoors) < 3 && outdoors[1] > -1, said);
  }
  const geometry = { type: "sphere", radius: 1 } as const;
  const glass = await siteIn(new Shape({ geometry, material: { transmission: 1 } }));
  assert(Math.hypot(...glass) > 1, `${glass}`);
});

Deno.test("it is in the house, and neither on its lawn nor in its middle wall", async () => {
  const middle = [30, 1.5, -20], house = () => [room(middle, [8, 3, 8], {}), lamp([28, 2, -20])];
  const onLawn = await siteIn(floor(-0.01, 500, {}), ...house());
  assert(reach(onLawn, middle) < 1.4, `${onLawn}`);
  const parted = await siteIn(...house(), quad(middle, [0, 1.5, 0], [0, 0, 4], {}));
  assert(parted[0] < 29.7 && parted[0] > 26.3 && reach([parted[1]], [1.5]) < 1.4, `${parted}`);
});

Deno.test("a viewpoint inside a solid is passed over, but not one in a room wound outwards", async () => {
  const viewpoint = () => new Viewpoint({ matrix: moved([0.1, 0, 0]) });
  const hall = () => [box([0, 0, 0], grey(6), {}), lamp([2, 2, 2]), viewpoint()];
  assertEquals(await siteIn(...hall()), [0.1, 0, 0]);
  const found = await siteIn(...hall(), box([0, 0, 0], grey(1), {}));
  assert(reach(found) > 0.6 && reach(found) < 3, `${found}`);
});
