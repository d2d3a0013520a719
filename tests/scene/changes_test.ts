import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { frustumFromMatrix } from "../../geometry/frustum.ts";
import { composeMatrix } from "../../geometry/matrix.ts";
import type { Ray } from "../../geometry/ray.ts";
import { type Geometry, type Material, Scene, SceneNode, Shape } from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import {
  assertClose,
  at,
  bruteForceHits,
  CUBE,
  pick,
  type Random,
  randomGeometry,
  randomMatrix,
  randomRay,
  randomTriangles,
} from "./_fixtures.ts";

const FRUSTUM = frustumFromMatrix(composeMatrix({ scale: [0.4, 0.4, 0.2] }));

// A copy that shares no object, and so no cache, with the original.
function rebuild(node: SceneNode): SceneNode {
  const { matrix, active, visible, collidable } = node;
  const options = { matrix, active, visible, collidable };
  const copy = node instanceof Shape
    ? new Shape({
      ...options,
      ...structuredClone({ geometry: node.geometry, material: node.material }),
    })
    : node instanceof Scene
    ? new Scene(options)
    : new SceneNode(options);
  return copy.add(...node.children.map(rebuild));
}

// What a shape keeps that does not depend on where it is.
function localAnswers(shape: Shape): unknown[] {
  const kinds = ["smooth", "flat", "crease"] as const;
  return [
    shape.localBounds(),
    ...[false, true].flatMap((fine) => [
      shape.mesh({ fine }),
      shape.arrays({ fine }),
      shape.vertexCount({ fine }),
      shape.triangleCount({ fine }),
      ...kinds.map((kind) => shape.normals(kind, { fine, creaseAngle: 1 })),
    ]),
  ];
}

// Everything that a shape keeps.
function answers(shape: Shape, ray: Ray): unknown[] {
  return [
    ...localAnswers(shape),
    shape.worldMatrix.map((x) => x + 0),
    shape.bounds(),
    shape.boundingSphere(),
    shape.classify(FRUSTUM),
    shape.blending,
    shape.matches({ active: true, visible: true }),
    shape.tree().bounds,
    shape.raycastAll(ray).map((hit) => ({ ...hit, shape: null })),
  ];
}

function randomMaterial(random: Random): Material {
  const data = new Uint8Array([0, pick(random, [255, 9])]);
  return { baseTexture: { image: { width: 1, height: 1, depth: 1, format: "grayAlpha8", data } } };
}

// Changes a geometry in place: its sizes, its points, or its triangles and their number.
function editGeometry(random: Random, geometry: Geometry): void {
  if (geometry.type === "box") geometry.size[1] = random();
  else if (!("positions" in geometry)) geometry.radius = random();
  else if (geometry.type === "triangles" && random() < 0.5) {
    if (random() < 0.5) geometry.indices.reverse();
    else Object.assign(geometry, randomTriangles(random, pick(random, [0, 5, 6])));
  } else {
    geometry.positions[Math.floor(random() * geometry.positions.length)] += random() - 0.5;
    if (geometry.type !== "faces") return;
    geometry.colors = { values: new Float32Array(32).fill(pick(random, [1, 0.5])) };
  }
}

// One edit, with the call that it asks for.
function edit(random: Random, scene: Scene): void {
  const nodes = [...scene.traverse()],
    node = pick(random, nodes),
    shape = pick(random, scene.shapes());
  const flag = pick(random, ["active", "visible", "collidable"] as const);
  const reshape = () => (editGeometry(random, shape.geometry), shape.changed("geometry"));
  pick<() => unknown>(random, [
    () => node.matrix = randomMatrix(random),
    () => (node.matrix[13] += random(), node.changed("transform")),
    () => node[flag] = random() < 0.7,
    reshape,
    reshape,
    reshape,
    () => (editGeometry(random, shape.geometry), shape.matrix[12] += 1, shape.changed()),
    () =>
      shape.geometry = random() < 0.5
        ? randomGeometry(random)
        : pick(random, scene.shapes()).geometry,
    () => shape.material = randomMaterial(random),
    () => (shape.textures()[0].image.data[1] ^= 246, shape.changed("material")),
    () => shape.dynamic = random() < 0.7,
    () => shape.buildTree({ maxLeafSize: pick(random, [1, 4]) }),
    () => shape.children.length === 0 && node !== shape && node.add(shape),
    () => node.add(new Shape({ geometry: shape.geometry, material: shape.material })),
    () => shape.children.length === 0 && scene.countShapes() > 3 && shape.dispose(),
  ])();
}

// Instances of a few geometries under nested groups, one of which is a scene of its own.
function randomScene(random: Random): Scene {
  const scene = new Scene(), groups: SceneNode[] = [scene];
  for (const group of [new SceneNode(), new Scene(), new SceneNode()]) {
    group.matrix = randomMatrix(random);
    pick(random, groups).add(group);
    groups.push(group);
  }
  const geometries = [randomTriangles(random, 5), randomGeometry(random), randomGeometry(random)];
  for (let i = 0; i < 5; i++) {
    const options = { geometry: geometries[i % 3], material: randomMaterial(random) };
    pick(random, groups).add(new Shape({ ...options, matrix: randomMatrix(random) }));
  }
  return scene;
}

Deno.test("after random edits, every cached answer equals that of a fresh shape", () => {
  let hits = 0;
  for (let seed = 0; seed < 12; seed++) {
    const random = seededRandom(seed), scene = randomScene(random);
    for (let step = 0; step < 25; step++) {
      do edit(random, scene); while (random() < 0.5);
      const fresh = rebuild(scene) as Scene, ray = randomRay(random), copies = fresh.shapes();
      // Some shapes are passed over, so that edits also meet caches that are only partly filled.
      scene.shapes().forEach((shape, i) => {
        if (random() < 0.6) assertEquals(answers(shape, ray), answers(copies[i], ray));
      });
      assertClose(Object.values(scene.stats()).flat(), Object.values(fresh.stats()).flat(), 1e-9);
      for (const root of scene.traverse()) {
        if (!(root instanceof Scene) || random() < 0.3) continue;
        const expected = bruteForceHits(root.shapes({ active: true, collidable: true }), ray);
        const distances = root.raycastAll(ray).map(({ distance }) => distance);
        assertClose(distances, expected.map(({ distance }) => distance), 1e-4);
        hits += expected.length;
      }
      fresh.dispose();
    }
  }
  assert(hits > 50, `only ${hits} hits were compared`);
});

Deno.test("a change of transform rebuilds nothing local, nor the top-level tree", () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = seededRandom(seed), scene = randomScene(random);
    const kept = () => [
      scene.tree(),
      ...scene.shapes().flatMap((shape) => [shape.tree(), ...localAnswers(shape)]),
    ];
    const before = kept();
    for (const node of scene.traverse()) {
      const bounds = node instanceof Shape && node.bounds();
      node.matrix.set(randomMatrix(random));
      node.changed("transform");
      assert(scene.shapes().every((shape) => shape.hasTree));
      if (bounds) assert((node as Shape).bounds().min[0] !== bounds.min[0]);
      kept().forEach((answer, i) => assertStrictEquals(answer, before[i]));
    }
  }
});

Deno.test("the top-level tree is rebuilt only once most shapes have moved", () => {
  const scene = new Scene();
  for (let i = 0; i < 200; i++) scene.add(new Shape({ geometry: CUBE, matrix: at(3 * i, 0, 0) }));
  const first = scene.tree();
  scene.shapes().forEach((shape, i) => {
    shape.matrix = at(0, 3 * i, 10);
    const hit = scene.raycast({ origin: [0, 3 * i, 20], direction: [0, 0, -1] });
    assert(hit?.shape === shape && (scene.tree() === first) === i < 100);
  });
});

Deno.test("geometry that keeps changing is noticed and refitted, and hits stay exact", () => {
  const geometry: Geometry = { type: "box", size: [2, 2, 2] }, shape = new Shape({ geometry });
  const twin = new Shape({ geometry, matrix: at(0, 5, 0) }), scene = new Scene().add(shape, twin);
  const top = scene.tree(), refitted: boolean[] = [];
  for (let width = 4; width <= 12; width += 2) {
    const tree = shape.tree();
    geometry.size[0] = width;
    shape.changed("geometry");
    shape.changed("geometry");
    const hit = scene.raycast({ origin: [20, 5.5, 0.25], direction: [-1, 0, 0] });
    assertEquals(hit?.distance, 20 - width / 2);
    refitted.push(twin.tree() === tree);
  }
  assertEquals(refitted, [false, false, true, true, true]);
  assert(twin.dynamic && scene.tree() === top);
});

Deno.test("trees are built on demand or on request, with limits, progress and a signal", () => {
  const random = seededRandom(3);
  const [a, b] = [0, 1].map(() => new Shape({ geometry: randomTriangles(random, 500) }));
  const scene = new Scene().add(a, b), shares: number[] = [];
  assertThrows(() => scene.tree({ signal: AbortSignal.abort() }), DOMException);
  assert(!a.hasTree);
  scene.tree({ onProgress: (share) => shares.push(share) });
  assertEquals(shares, shares.toSorted((x, y) => x - y));
  assert(a.hasTree && shares.length > 1 && shares.at(-1) === 1 && a.tree().depth > 2);
  assert(a.buildTree({ maxDepth: 2 }).depth <= 2);
  a.changed("geometry");
  assert(!a.hasTree && a.tree().depth <= 2);
});

Deno.test("instances share a tree, which outlives all but the last of them", () => {
  const geometry: Geometry = { type: "sphere", radius: 1 };
  const a = new Shape({ geometry }), b = new Shape({ geometry }), tree = a.tree();
  assertStrictEquals(b.mesh(), a.mesh());
  a.dispose();
  assertStrictEquals(b.tree(), tree);
  b.dispose();
  assert(!new Shape({ geometry }).hasTree);
});
