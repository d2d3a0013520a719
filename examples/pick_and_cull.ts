// Builds a scene by hand, culls it with a frustum and picks with a ray.
//
//     deno run examples/pick_and_cull.ts
import {
  composeMatrix,
  frustumFromMatrix,
  invertMatrix,
  multiplyMatrices,
} from "../geometry/mod.ts";
import {
  formatSceneTree,
  type Geometry,
  proposeComponentName,
  Scene,
  SceneNode,
  Shape,
  Viewpoint,
} from "../scene/mod.ts";

const at = (x: number, y: number, z: number) => composeMatrix({ translation: [x, y, z] });

// Shapes that hold one geometry object share its mesh and its tree.
const crate: Geometry = { type: "box", size: [1, 1, 1] };
const crates = new SceneNode({ name: "Crates", matrix: at(0, 0.5, -3) });
for (const x of [-8, -4, 0, 4, 8]) {
  const name = proposeComponentName("Crate", crates);
  crates.add(new Shape({ name, geometry: crate, matrix: at(x, 0, 0) }));
}
const floor = new Shape({ name: "Floor", geometry: { type: "box", size: [20, 0, 20] } });
const ball = new Shape({
  name: "Ball",
  geometry: { type: "sphere", radius: 1 },
  material: { name: "Glass", alpha: 0.3 },
  matrix: at(0, 0.5, 0),
});
const camera = new Viewpoint({ name: "Camera", matrix: at(0, 0.5, 5) });
using scene = new Scene({ name: "Yard" }).add(floor, crates, ball, camera);
console.log(formatSceneTree(scene));

// A 60° perspective with its near plane at 0.1 and no far plane.
const zoom = 1 / Math.tan(Math.PI / 6);
const projection = [zoom, 0, 0, 0, 0, zoom, 0, 0, 0, 0, -1, -1, 0, 0, -0.1, 0];
const frustum = frustumFromMatrix(multiplyMatrices(projection, invertMatrix(camera.worldMatrix)!));

function cull(): void {
  console.log(`In view: ${scene.cull(frustum).map((shape) => shape.name).join(", ")}`);
}

function pick(): void {
  const hit = scene.raycast({ origin: camera.worldPosition, direction: camera.worldDirection });
  console.log(hit ? `Picked ${hit.shape.label} at ${hit.distance.toFixed(2)}` : "Picked nothing");
}

cull();
pick();
// A move rebuilds no tree.
ball.matrix = at(0, 9, 0);
pick();
cull();
