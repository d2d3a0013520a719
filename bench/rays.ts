// Closest hits of incoherent rays on one thread, against Embree and three-mesh-bvh:
// `deno run -A bench/rays.ts [MESH...]`. Both sides take turns, and each gets its best of as many rounds.
import { BufferAttribute, BufferGeometry, DoubleSide, Ray } from "npm:three@0.187.0";
import { MeshBVH, SAH } from "npm:three-mesh-bvh@0.10.0";
import { buildBvh } from "../geometry/build_bvh.ts";
import type { Bvh } from "../geometry/bvh.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { raycast } from "../geometry/raycast.ts";
import { raycastMany } from "../geometry/raycast_many.ts";
import { compileEmbree, startEmbree } from "./_embree.ts";
import { race, report } from "./_harness.ts";
import { rayMeshes, raysInBox } from "./_ray_meshes.ts";

const RAYS = 200_000;
const SLOW_RAYS = 50_000;
const ROUNDS = { build: 3, trace: 40, three: 3 };

/** Makes sure that a peer did the same work. It may disagree about a ray that grazes an edge. */
function checkHits(peer: string, ours: number, theirs: number): void {
  if (Math.abs(ours - theirs) > 5) throw new Error(`${ours} rays hit, but ${theirs} with ${peer}`);
}

const countHits = (bvh: Bvh, rays: Float32Array) =>
  raycastMany(bvh, rays).triangle.filter((triangle) => triangle >= 0).length;

/** Compares building and a batch with Embree, in turns, and gives the ratio of the batch. */
async function againstEmbree(
  { folder, peer }: { folder: string; peer: string },
  mesh: Mesh,
  bvh: Bvh,
  rays: Float32Array,
): Promise<number> {
  await using embree = startEmbree(folder, mesh, rays);
  checkHits("Embree", countHits(bvh, rays), (await embree.run("trace")).hits);
  // The driver allocates nothing as it traces, so neither do we.
  const out = raycastMany(bvh, rays);
  const jobs = {
    build: () => buildBvh(mesh.positions, { indices: mesh.indices }).dispose(),
    trace: () => raycastMany(bvh, rays, { out }),
  };
  let ours = 0, theirs = 0;
  for (const [job, title] of [["build", "  build"], ["trace", "  raycastMany"]] as const) {
    ours = theirs = Infinity;
    for (let round = 0; round < ROUNDS[job]; round++) {
      ours = Math.min(ours, ...await race([jobs[job]], 1));
      theirs = Math.min(theirs, (await embree.run(job)).seconds);
    }
    report(title, { ours, theirs, peer });
  }
  return theirs / ours;
}

/** Compares a batch and single calls with three-mesh-bvh. */
async function againstThree(mesh: Mesh, bvh: Bvh, rays: Float32Array): Promise<void> {
  const geometry = new BufferGeometry().setAttribute(
    "position",
    new BufferAttribute(mesh.positions, 3),
  );
  const peer = new MeshBVH(geometry.setIndex(new BufferAttribute(mesh.indices.slice(), 1)), {
    strategy: SAH,
  });
  const ray = { origin: [0, 0, 0], direction: [0, 0, 0] }, peerRay = new Ray();
  const oneByOne = () => {
    let hits = 0;
    for (let at = 0; at < rays.length; at += 6) {
      for (let axis = 0; axis < 3; axis++) {
        ray.origin[axis] = rays[at + axis];
        ray.direction[axis] = rays[at + 3 + axis];
      }
      if (raycast(bvh, ray)) hits++;
    }
    return hits;
  };
  const withPeer = () => {
    let hits = 0;
    for (let at = 0; at < rays.length; at += 6) {
      peerRay.origin.fromArray(rays, at);
      peerRay.direction.fromArray(rays, at + 3);
      if (peer.raycastFirst(peerRay, DoubleSide)) hits++;
    }
    return hits;
  };
  checkHits("three-mesh-bvh", oneByOne(), withPeer());
  const [batch, single, theirs] = await race(
    [() => raycastMany(bvh, rays), oneByOne, withPeer],
    ROUNDS.three,
  );
  report("  raycastMany", { ours: batch, theirs, peer: "three-mesh-bvh" });
  report("  raycast", { ours: single, theirs, peer: "three-mesh-bvh" });
}

const folder = Deno.makeTempDirSync(), ratios: number[] = [];
const peer = compileEmbree(folder);
if (peer !== "Embree 4") {
  console.log(
    "For Embree 4: micromamba create -p DIR -c conda-forge embree, and set EMBREE_PREFIX=DIR",
  );
}
try {
  for (const [name, load] of Object.entries(rayMeshes())) {
    if (Deno.args.length && !Deno.args.includes(name)) continue;
    const mesh = await load();
    using bvh = buildBvh(mesh.positions, { indices: mesh.indices });
    const rays = raysInBox(bvh.bounds, RAYS), bytes = bvh.byteLength / bvh.triangleCount;
    console.log(`${name}: ${bvh.triangleCount} triangles, ${bytes.toFixed(1)} bytes each`);
    if (peer) ratios.push(await againstEmbree({ folder, peer }, mesh, bvh, rays));
    await againstThree(mesh, bvh, rays.subarray(0, 6 * SLOW_RAYS));
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
const mean = ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
if (ratios.length) console.log(`raycastMany, geometric mean: ${mean.toFixed(2)}× ${peer}`);
