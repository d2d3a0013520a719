import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { boxFromPoints, isEmptyBox } from "../../geometry/box.ts";
import { frustumFromMatrix } from "../../geometry/frustum.ts";
import { composeMatrix } from "../../geometry/matrix.ts";
import {
  deserializeComponent,
  formatSceneTree,
  Light,
  type NodeFilter,
  Scene,
  SceneNode,
  serializeComponent,
  Shape,
  Viewpoint,
} from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import { areaNormal, assertClose, at, CUBE, randomMatrix, randomTriangles } from "./_fixtures.ts";

const cube = (name: string, more = {}) => new Shape({ geometry: CUBE, name, ...more });

Deno.test("flags are inherited, and filters keep only what has them", () => {
  const choice = new SceneNode().add(cube("near"), cube("far").add(new Light(), new Viewpoint()));
  const hidden = new SceneNode({ visible: false }).add(cube("proxy"));
  const scene = new Scene().add(choice, hidden, cube("ghost", { collidable: false }));
  const names = (filter: NodeFilter) => {
    assertEquals(scene.countShapes(filter), scene.shapes(filter).length);
    return scene.shapes(filter).map(({ name }) => name).join();
  };
  choice.selectChild(0);
  assertEquals(names({}), "near,far,proxy,ghost");
  assertEquals(names({ active: true, visible: true }), "near,ghost");
  assertEquals(names({ collidable: true, visible: false }), "near,far,proxy");
  assertEquals([scene.lights().length, scene.viewpoints().length], [0, 0]);
  choice.selectChild(1);
  assertEquals([scene.lights().length, scene.viewpoints().length], [1, 1]);
  const proxy = scene.find("proxy")!;
  assert(proxy.visible && !proxy.matches({ visible: true }));
  scene.add(proxy);
  assert(proxy.matches({ visible: true }));
});

Deno.test("a node cannot be put below itself", () => {
  const leaf = new SceneNode(),
    middle = new SceneNode().add(leaf),
    top = new SceneNode().add(middle);
  for (const node of [leaf, middle, top]) assertThrows(() => leaf.add(node), RangeError, "own");
  assertThrows(() => new SceneNode({ matrix: [1, 2] }), RangeError, "16");
  assertThrows(() => top.changed("colour" as "material"), RangeError, "colour");
});

Deno.test("stats equal the sum over world triangles, for many instances of one mesh", () => {
  const random = seededRandom(1), geometry = randomTriangles(random, 1100), scene = new Scene();
  for (let i = 0; i < 30; i++) {
    const shape = new Shape({ geometry, matrix: randomMatrix(random) });
    scene.add(i % 2 ? shape : new SceneNode({ matrix: randomMatrix(random) }).add(shape));
  }
  for (const scale of [[1, 0, 2], [1e-4, 1, 1e4], [2e-4, 1, 1e4], [0, 0, 0]]) {
    scene.add(new Shape({ geometry, matrix: composeMatrix({ scale, rotation: [1, 2, 3, 4] }) }));
  }
  const sums = scene.shapes().map((shape) => {
    const triangles = [...shape.triangles()].map(({ positions }) => positions);
    const { min, max } = boxFromPoints(triangles.flat(2));
    assertClose([...shape.bounds().min, ...shape.bounds().max], [...min, ...max], 1e-9);
    return triangles.reduce((sum, corners) => sum + Math.hypot(...areaNormal(corners)) / 2, 0);
  });
  for (let count = sums.length; count >= 30; count--) {
    const { shapes, triangles, area } = scene.stats();
    assertEquals([shapes, triangles], [count, count * 1100]);
    assertAlmostEquals(area / sums.slice(0, count).reduce((a, b) => a + b), 1, 1e-9);
    scene.children[count - 1].visible = false;
  }
});

Deno.test("what is not finite, or not there, adds nothing to the stats", () => {
  assert(isEmptyBox(new Scene().stats()));
  const positions = new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, NaN, 0, 0, 99, 99, 99]);
  const indices = new Uint32Array([0, 1, 2, 0, 1, 3]);
  const scene = new Scene().add(
    new Shape({ geometry: { type: "triangles", positions, indices } }),
    cube("lost", { matrix: at(NaN, 0, 0) }),
  );
  const { area, min, max } = scene.stats();
  assertEquals([area, min, max], [0.5, [0, 0, 0], [1, 1, 0]]);
  assertEquals(scene.raycastAll({ origin: [0.2, 0.2, 5], direction: [0, 0, -1] }).length, 1);
});

Deno.test("lines count in the bounds, but in the stats only if there is no triangle", () => {
  const positions = new Float32Array([0, 0, 0, 9, 0, 0]);
  const scene = new Scene().add(new Shape({ geometry: { type: "lines", positions } }));
  assertEquals(scene.stats().max, [9, 0, 0]);
  scene.add(cube("crate"));
  assertEquals([scene.stats().max, scene.bounds().max], [[1, 1, 1], [9, 1, 1]]);
});

Deno.test("a matrix is divided by its last number, and its perspective is left out", () => {
  const matrix = at(4, 0, 0).fill(2, 15).fill(0.1, 3, 4);
  const scene = new Scene().add(cube("half", { matrix }));
  assertEquals(scene.stats().min, [1.5, -0.5, -0.5]);
  assertEquals(scene.raycast({ origin: [0, 0, 0], direction: [1, 0, 0] })?.distance, 1.5);
});

Deno.test("culling keeps the shapes that reach into the frustum", () => {
  const frustum = frustumFromMatrix(composeMatrix({ scale: [0.1, 0.1, 0.1] }));
  const scene = new Scene();
  for (const x of [0, 10.5, 11.5]) scene.add(cube(`${x}`, { matrix: at(x, 0, 5) }));
  const places = scene.shapes().map((shape) => shape.classify(frustum));
  assertEquals(places, ["inside", "intersecting", "outside"]);
  assertEquals(scene.cull(frustum).map(({ name }) => name), ["0", "10.5"]);
});

Deno.test("the tree is printed a line a node, with names made harmless", () => {
  const scene = new Scene().add(
    new SceneNode({ name: "a\n\x1b\x9b", active: false }).add(
      cube("Crate", { material: { name: "Wood", alpha: 0.5 }, shadowCaster: false }),
    ),
    new Viewpoint({ name: "Door" }),
  );
  assertEquals(formatSceneTree(scene).split("\n"), [
    "Scene",
    '  SceneNode "a\\n\\u001b\\u009b": inactive',
    '    Shape "Crate": box, 12 triangles, 24 vertices, material "Wood", blending, casts no shadow',
    '  Viewpoint "Door"',
  ]);
});

Deno.test("a tree 30,000 deep is measured, hit, printed, saved and disposed of", () => {
  const scene = new Scene(), depth = 30_000;
  let tip: SceneNode = scene;
  for (let level = 0; level < depth; level++) {
    const next = new SceneNode({ matrix: at(1, 0, 0) }).add(new SceneNode());
    tip.add(next);
    tip = next;
  }
  tip.add(cube("last"));
  assertEquals(scene.stats().max, [depth + 1, 1, 1]);
  scene.children[0].matrix = at(2, 0, 0);
  assertEquals(scene.raycast({ origin: [0, 0, 0], direction: [1, 0, 0] })?.distance, depth);
  assert(formatSceneTree(scene).length < 300 * depth);
  const copy = deserializeComponent(serializeComponent(scene), { root: Scene });
  assertEquals(copy.stats(), scene.stats());
  scene.dispose();
  assert(tip.disposed);
});
