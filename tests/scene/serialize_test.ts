import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import type { FloatImage } from "../../images/image.ts";
import {
  Component,
  declaredProperties,
  deserializeComponent,
  Light,
  Scene,
  SceneNode,
  serializeComponent,
  Shape,
  Viewpoint,
} from "../../scene/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { CUBE, pick, randomGeometry, randomMatrix } from "./_fixtures.ts";

class Patrol extends Component {
  static override properties = { target: {} };
  target: Component | undefined;
  data: unknown;
  override saveCustomData(): unknown {
    return this.data;
  }
  override loadCustomData(data: unknown): void {
    this.data = data;
  }
}

// A scene with every class and every kind of geometry.
function sampleScene(shapeCount: number): Scene {
  const random = seededRandom(4), scene = new Scene({ name: "Größe 😀" });
  const data = Float32Array.from({ length: 30_001 }, random).subarray(1, 1 + 300 * shapeCount);
  const image: FloatImage = { width: 100, height: shapeCount, depth: 1, format: "rgb32f", data };
  const material = { baseTexture: { image }, emissiveTexture: { image, name: "glow" } };
  scene.background = image;
  scene.warnings.push("one");
  const group = new SceneNode({ matrix: randomMatrix(random), collidable: false });
  for (let i = 0; i < shapeCount; i++) {
    const geometry = randomGeometry(random);
    group.add(new Shape({ geometry, material, matrix: randomMatrix(random), dynamic: i === 0 }));
    scene.add(new Shape({ geometry, shadowCaster: false, visible: i % 2 === 0, owner: group }));
  }
  return scene.add(group, new Light({ type: "spot", color: [1, 2, 3] }), new Viewpoint());
}

Deno.test("a whole scene round-trips, with its sharing", () => {
  const scene = sampleScene(20), text = serializeComponent(scene);
  const copy = deserializeComponent(text, { root: Scene });
  const contents = (root: Scene) =>
    [...root.traverse()].map((node) => [
      node.constructor,
      node.children.length,
      node.owned.length,
      declaredProperties(node).map(({ name }) => Reflect.get(node, name)),
    ]);
  assertEquals(contents(copy), contents(scene));
  assertEquals(serializeComponent(copy), text);
  const shapes = copy.shapes();
  assertStrictEquals(shapes[0].geometry, shapes[20].geometry);
  assertStrictEquals(shapes[20].material, shapes[21].material);
  assertStrictEquals(shapes[20].material.emissiveTexture!.image, copy.background);
});

Deno.test("custom classes keep their references and any plain data", () => {
  const scene = new Scene().add(new SceneNode({ name: "Gate" }), new SceneNode());
  scene.children[1].transient = true;
  const patrol = scene.addComponent(new Patrol());
  patrol.target = scene.children[0];
  const plain = [NaN, -0, -Infinity, undefined, null, [[1]], { object: 0 }, new Int16Array([-1])];
  const data = { plain, odd: JSON.parse('{"__proto__":{"a":1}}'), scene, self: {} };
  patrol.data = data.self = data;

  const copy = deserializeComponent(serializeComponent(scene), { root: Scene, types: [Patrol] });
  const loaded = copy.components[0] as Patrol, got = loaded.data as typeof data;
  assertEquals(copy.children.length, 1);
  assert(loaded.target === copy.children[0] && got.scene === copy && got.self === got);
  assertEquals(got.plain, plain);
  assertEquals([Object.keys(got.odd), got.odd.a], [["__proto__"], undefined]);
});

Deno.test("what cannot be saved is refused, with its place", () => {
  const patrol = new Patrol({ name: "Night" });
  patrol.data = { when: new Date() };
  assertThrows(() => serializeComponent(patrol), TypeError, 'Patrol "Night", custom data: a Date');
  patrol.target = new Component({ name: "Far" });
  assertThrows(() => serializeComponent(patrol), TypeError, '"Far", which is not in the tree');
});

Deno.test("an unknown type, a newer version and other faults are clear errors", () => {
  const text = serializeComponent(new Scene().add(new Shape({ geometry: CUBE })));
  for (
    const [from, to, message] of [
      ['"Shape"', '"Blob"', 'a.json: component 1: unknown type "Blob"'],
      ['"version":1', '"version":2', "version 2 is newer than 1"],
      ['"format"', '"formal"', "not a saved tree"],
      ['"shadowCaster"', '"owner"', 'Shape has no property "owner"'],
      ['"name":""', '"name":5', "the name of a Scene is malformed"],
      ['"children":[1]', '"children":[1,1]', "has its place already"],
      ['"children":[1]', '"children":[9]', "no component 9"],
      ["[2,2,2]", "[2,null,2]", "size must be three numbers"],
      ['"box"', '"blob"', 'no geometry of type "blob"'],
      ['"Scene"', '"Light"', "expected a Scene, not a Light"],
    ]
  ) {
    const load = () =>
      deserializeComponent(text.replace(from, to), { file: "a.json", root: Scene });
    assertThrows(load, InputError, message);
  }
});

Deno.test("damaged text loads or throws an InputError", () => {
  const random = seededRandom(9), text = serializeComponent(sampleScene(2));
  const tokens = [...text.matchAll(/"[^"]*"|[\d.e-]+|true|false|\[[^[\]{}]*\]/g)];
  let refused = 0;
  for (let round = 0; round < 500; round++) {
    const { 0: token, index } = pick(random, tokens);
    const other = pick(random, [pick(random, tokens)[0], "null", "{}", "[]", "-1", "1e9", ""]);
    try {
      deserializeComponent(text.slice(0, index) + other + text.slice(index + token.length));
    } catch (error) {
      assert(error instanceof InputError, String(error));
      refused++;
    }
  }
  assert(refused > 100);
});
