// A house of two rooms with 10 cm walls. The room at low x is sealed; the other has a wide window.
import { composeMatrix, SceneNode } from "../../mod.ts";
import { box, grey, sceneOf } from "./_baking.ts";

const WALL = 0.1;

/** The inside spans ±4, 0 to 3 and ±3; `partition` is the x of the middle of the inner wall. */
export function house({ partition = 0, turn = 0, lawn = 200, furniture = [] } = {}) {
  const rotation = [0, Math.sin(turn / 2), 0, Math.cos(turn / 2)];
  const building = new SceneNode({ matrix: composeMatrix({ rotation }) });
  const parts = [
    [[0, 3 + WALL / 2, 0], [8 + 2 * WALL, WALL, 6 + 2 * WALL]],
    [[0, -WALL / 2, 0], [8 + 2 * WALL, WALL, 6 + 2 * WALL]],
    [[0, 1.5, 3 + WALL / 2], [8 + 2 * WALL, 3, WALL]],
    [[0, 1.5, -3 - WALL / 2], [8 + 2 * WALL, 3, WALL]],
    [[-4 - WALL / 2, 1.5, 0], [WALL, 3, 6]],
    [[partition, 1.5, 0], [WALL, 3, 6]],
    [[4 + WALL / 2, 0.4, 0], [WALL, 0.8, 6]],
    [[4 + WALL / 2, 2.8, 0], [WALL, 0.4, 6]],
    ...[-2.6, 2.6].map((z) => [[4 + WALL / 2, 1.7, z], [WALL, 1.8, 0.8]]),
    ...furniture,
  ];
  for (const [center, size] of parts) building.add(box(center, size, { baseColor: grey(0.7) }));
  const scene = sceneOf(building);
  if (lawn) scene.add(box([0, -0.35, 0], [lawn, 0.5, lawn], { baseColor: grey(0.3) }));
  const cos = Math.cos(turn), sin = Math.sin(turn);
  const toWorld = ([x, y, z]) => [x * cos + z * sin, y, z * cos - x * sin];
  return { scene, toWorld };
}

/** Points on the six faces of a box, out to 1 mm from its edges, each with the inward normal. */
export function* linings({ min, max }, steps = 12) {
  for (let axis = 0; axis < 3; axis++) {
    const u = (axis + 1) % 3, v = (axis + 2) % 3;
    const spread = (k, i) => min[k] + 0.001 + i / steps * (max[k] - min[k] - 0.002);
    for (let i = 0; i < 2 * (steps + 1) ** 2; i++) {
      const point = [0, 0, 0], normal = [0, 0, 0];
      point[axis] = i % 2 ? max[axis] : min[axis];
      point[u] = spread(u, (i >> 1) % (steps + 1));
      point[v] = spread(v, Math.floor((i >> 1) / (steps + 1)));
      normal[axis] = i % 2 ? -1 : 1;
      yield { point, normal };
    }
  }
}
