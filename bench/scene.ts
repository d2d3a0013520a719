// 10,000 instances of a 70,000-triangle mesh: memory, rays against three.js, and moving one.
import * as THREE from "npm:three@0.187.0";
import { acceleratedRaycast, MeshBVH } from "npm:three-mesh-bvh@0.10.0";
import type { Ray, Vec3 } from "../geometry/mod.ts";
import { race, report } from "./_harness.ts";
import { peakMemoryOf } from "./_peak_memory.ts";
import { placement, point, rock, scatter } from "./_rocks.ts";

const RAYS = 200, PEER = "three.js with three-mesh-bvh";

// Prints how long a job takes, the first time.
function timeOnce(title: string, job: () => unknown): void {
  const start = performance.now();
  job();
  console.log(`${title}: ${(performance.now() - start).toFixed(0)} ms`);
}

const before = Deno.memoryUsage().rss;
const geometry = rock(), scene = scatter(geometry);
timeOnce("scene, building both levels of trees", () => scene.tree());
timeOnce("scene, exact area and tight bounds", () => scene.stats());
const after = Deno.memoryUsage().rss, megabytes = (bytes: number) => (bytes / 1e6).toFixed(0);
console.log(
  `scene, ${scene.stats().triangles.toLocaleString("en")} triangles: ${
    megabytes(after - before)
  } MB` +
    ` (${megabytes(after)} MB resident, with the runtime and the peer's code)`,
);
const baking = await peakMemoryOf(`
  const { rock, scatter } = await import("${import.meta.resolve("./_rocks.ts")}");
  const { bakeOnCpu } = await import("${import.meta.resolve("../lighting/bake_on_cpu.ts")}");
  await bakeOnCpu(scatter(rock()), { size: 32, samples: 16 })`);
console.log(`scene, baked on cpu: ${megabytes(baking)} MB at the peak, with the runtime`);

const buffers = new THREE.BufferGeometry();
buffers.setAttribute("position", new THREE.BufferAttribute(geometry.positions, 3));
buffers.setIndex(new THREE.BufferAttribute(geometry.indices.slice(), 1));
buffers.boundsTree = new MeshBVH(buffers);
const material = new THREE.MeshBasicMaterial({ side: THREE.DoubleSide }), shapes = scene.shapes();
const meshes = shapes.map((shape) => {
  const mesh = new THREE.Mesh(buffers, material);
  mesh.matrixWorld.fromArray(shape.worldMatrix);
  // The peer's own method inverts a matrix for every mesh, so it gets three.js's sphere test first.
  const sphere = new THREE.Sphere();
  mesh.raycast = (caster: THREE.Raycaster, found: unknown[]) => {
    sphere.copy(buffers.boundingSphere).applyMatrix4(mesh.matrixWorld);
    if (caster.ray.intersectsSphere(sphere)) acceleratedRaycast.call(mesh, caster, found);
  };
  return mesh;
});
buffers.computeBoundingSphere();
const raycaster = Object.assign(new THREE.Raycaster(), { firstHitOnly: true });

const rays = Array.from({ length: RAYS }, (): Ray => {
  const origin = point(), towards = point().map((x, axis) => x - origin[axis]);
  return { origin, direction: towards.map((x) => x / Math.hypot(...towards)) as Vec3 };
});
const castOurs = (ray: Ray) => scene.raycast(ray)?.distance ?? -1;
function castTheirs({ origin, direction }: Ray): number {
  raycaster.ray.origin.fromArray(origin);
  raycaster.ray.direction.fromArray(direction);
  return raycaster.intersectObjects(meshes, false)[0]?.distance ?? -1;
}
if (rays.some((ray) => Math.abs(castOurs(ray) - castTheirs(ray)) > 1e-3)) {
  throw new Error("The two libraries disagree about a hit");
}
const [ours, theirs] = await race([() => rays.map(castOurs), () => rays.map(castTheirs)]);
report(`scene, ${RAYS} nearest hits`, { ours, theirs, peer: PEER });

const tree = scene.tree(), moves = rays.map(placement);
const [oursMoving, theirsMoving] = await race([
  () => rays.map((ray, i) => (shapes[i].matrix = moves[i], castOurs(ray))),
  () => rays.map((ray, i) => (meshes[i].matrixWorld.fromArray(moves[i]), castTheirs(ray))),
]);
if (scene.tree() !== tree) throw new Error("Moving an instance rebuilt the top-level tree");
report(`scene, ${RAYS} times one move and one ray, with no rebuild`, {
  ours: oursMoving,
  theirs: theirsMoving,
  peer: PEER,
});
