// The two tracers that bake, WebAssembly and WGSL, get the same packs and the same questions.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { packInstances } from "../../geometry/pack_bvh.ts";
import { buildBvh } from "../../geometry/build_bvh.ts";
import { composeMatrix } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { raycast } from "../../geometry/raycast.ts";
import { raycastMany } from "../../geometry/raycast_many.ts";
import { runJob } from "../../gpu/_compute.ts";
import { TRACE_WGSL } from "../../gpu/_trace_wgsl.ts";
import { kernel } from "../../kernels/bvh_trace_check.generated.ts";
import { gpuTest } from "../_gpu.ts";
import { seededRandom } from "../_random.ts";
import {
  allHits,
  assertSameHit,
  closedMesh,
  type Hit,
  hitAt,
  randomMatrix,
  randomRays,
  randomSoup,
  randomVector,
  raysAtEdges,
  trianglesOf,
  vectorAt,
} from "../geometry/_brute_force.ts";

type Backend = (
  pack: Uint8Array,
  rays: Float32Array,
  mask: number,
  any: boolean,
) => Promise<Float32Array>;
type Trace = (
  pack: Uint8Array,
  rays: Float32Array,
  mask?: number,
  any?: boolean,
) => Promise<(Hit | undefined)[]>;

const SHADER = `${TRACE_WGSL}
@group(0) @binding(0) var<storage> bvh: array<vec4u>;
@group(0) @binding(1) var<storage> rays: array<f32>;
@group(0) @binding(2) var<storage, read_write> hits: array<array<f32, 6>>;
@group(0) @binding(3) var<uniform> query: vec4u;
fn acceptHit(instance: u32, triangle: u32, u: f32, v: f32) -> bool {
  return ((instance + triangle) & 1u) == 0u && u - v < 0.5;
}
@compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&hits)) { return; }
  let i = 6u * id.x;
  let origin = vec3f(rays[i], rays[i + 1u], rays[i + 2u]);
  let direction = vec3f(rays[i + 3u], rays[i + 4u], rays[i + 5u]);
  let hit = trace(origin, direction, 0.0, 3.4e38, query.x, query.y != 0u);
  let distance = select(-1.0, hit.distance, hit.found);
  hits[id.x] = array(distance, hit.u, hit.v, f32(hit.triangle), f32(hit.instance), f32(hit.front));
}`;

const onGpu = (device: GPUDevice): Backend => (pack, rays, mask, any) =>
  runJob(device, async (job) => {
    const hits = job.buffer(rays.byteLength), query = job.uniform(Uint32Array.of(mask, +any, 0, 0));
    const bindings = [job.upload(pack), job.upload(rays), hits, query];
    const workgroups = Math.ceil(rays.length / 6 / 64);
    job.submit((encoder) => job.dispatch(encoder, { code: SHADER, bindings, workgroups }));
    return new Float32Array(await job.read(hits));
  });

const onCpu: Backend = (pack, rays, mask, any) => {
  const packAt = 65536, raysAt = packAt + pack.length, hitsAt = raysAt + rays.byteLength;
  const memory = new WebAssembly.Memory({ initial: 1 + (hitsAt + rays.byteLength >> 16) });
  const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
  new Uint8Array(memory.buffer).set(pack, packAt);
  new Float32Array(memory.buffer, raysAt).set(rays);
  (exports.traceRays as CallableFunction)(packAt, raysAt, rays.length / 6, hitsAt, mask, any);
  return Promise.resolve(new Float32Array(memory.buffer, hitsAt, rays.length));
};

function testBoth(name: string, run: (trace: Trace) => Promise<void>): void {
  const asHits = (backend: Backend): Trace => async (pack, rays, mask = -1, any = false) => {
    const numbers = await backend(pack, rays, mask, any);
    return Array.from({ length: rays.length / 6 }, (_, i) => {
      const [distance, u, v, triangle, instance, front] = numbers.subarray(6 * i, 6 * i + 6);
      return distance < 0 ? undefined : { distance, u, v, triangle, instance, frontFace: !!front };
    });
  };
  Deno.test(`WebAssembly trace: ${name}`, () => run(asHits(onCpu)));
  gpuTest(`WGSL trace: ${name}`, (device) => run(asHits(onGpu(device))));
}

testBoth("instances, masks and filters equal brute force", async (trace) => {
  const random = seededRandom(1);
  const soups = [300, 1, 0, 40].map((count) => randomSoup(random, count));
  const trees = soups.map((soup, i) => buildBvh(soup, { maxDepth: i === 3 ? 1 : 24 }));
  for (const count of [1, 2, 37]) {
    const instances = Array.from({ length: count }, (_, i) => ({
      bvh: trees[i % 4],
      matrix: i % 15
        ? randomMatrix(random)
        : i
        ? composeMatrix({ translation: [i / 30, 0, 0] })
        : undefined,
      mask: 1 + i % 3,
      filtered: i % 5 === 3,
    }));
    const triangles = instances.flatMap(({ matrix }, i) => trianglesOf(soups[i % 4], i, matrix));
    const pack = packInstances(instances), rays = randomRays(random, 300);
    const all = Array.from(
      { length: 300 },
      (_, i) => allHits(triangles, vectorAt(rays, 6 * i), vectorAt(rays, 6 * i + 3)),
    );
    for (const mask of [1, 2, 3]) {
      const counts = ({ instance, triangle, u, v }: Hit) =>
        instances[instance].mask & mask &&
        (!instances[instance].filtered || ((instance + triangle) % 2 === 0 && u - v < 0.5));
      const closest = await trace(pack, rays, mask), any = await trace(pack, rays, mask, true);
      for (const [i, hits] of all.entries()) {
        assertSameHit(closest[i], hits.find(counts), 1e-4);
        assertEquals(!!any[i], hits.some(counts));
      }
    }
  }
});

testBoth("nothing is hit where there is nothing", async (trace) => {
  const rays = randomRays(seededRandom(2), 20), bvh = buildBvh(new Float32Array());
  for (const instances of [[], [{ bvh }], [{ bvh }, { bvh }]]) {
    assert((await trace(packInstances(instances), rays)).every((hit) => !hit));
  }
});

testBoth("no ray leaves a closed mesh", async (trace) => {
  const random = seededRandom(3);
  const anywhere = () => randomVector(random, 0.1);
  const closeBy = (target: Vec3) => target.map((x) => x * (0.999 - random() * 1e-3)) as Vec3;
  const cases = [
    [closedMesh(random, { bumps: 0.2 }), anywhere],
    [closedMesh(random, { cuts: 4 }), (): Vec3 => [0, 0, 0]],
    [closedMesh(random, { cuts: 4, size: [1000, 1, 30] }), closeBy],
  ] as const;
  for (const [soup, originNear] of cases) {
    const hits = await trace(
      packInstances([{ bvh: buildBvh(soup) }]),
      raysAtEdges(random, soup, originNear),
    );
    assertEquals(hits.filter((hit) => !hit).length, 0);
  }
});

testBoth("the distance is accurate just above a very large triangle", async (trace) => {
  const bvh = buildBvh(Float32Array.of(-1e5, 0, -1e5, 0, 0, 2e5, 1e5, 0, -1e5));
  const rays = Float32Array.of(3, 1e-4, 7, 0.8, -0.1, 0.3, 3, 1e-4, 7, 0.8, 0.1, 0.3);
  const [down, up] = await trace(packInstances([{ bvh }]), rays);
  assertAlmostEquals(down!.distance, 1e-3, 1e-8);
  assertEquals(up, undefined);
});

testBoth("a matrix that flattens is honoured", async (trace) => {
  const bvh = buildBvh(Float32Array.of(0, 0, 1, 1, 0, 2, 0, 1, 3));
  const pack = packInstances([{ bvh, matrix: composeMatrix({ scale: [1, 1, 0] }) }]);
  const [hit] = await trace(pack, Float32Array.of(0.25, 0.25, 5, 0, 0, -1));
  assertEquals(hit?.distance, 5);
});

Deno.test("a pack stores a repeated tree once", () => {
  const random = seededRandom(4), bvh = buildBvh(randomSoup(random, 5000));
  const pack = packInstances(
    Array.from({ length: 1000 }, () => ({ bvh, matrix: randomMatrix(random) })),
  );
  assert(pack.length < bvh.byteLength + 1000 * 160);
  assertEquals(pack.length % 64, 0);
});

testBoth("a tree too large for the caches gives the hits of single rays", async (trace) => {
  const random = seededRandom(5), bvh = buildBvh(closedMesh(random, { cuts: 60, bumps: 0.02 }));
  const rays = randomRays(random, 300), hits = await trace(packInstances([{ bvh }]), rays);
  const batch = raycastMany(bvh, rays, { details: true });
  assert(bvh.byteLength > 2 << 20);
  for (const [i, hit] of hits.entries()) {
    const single = raycast(bvh, {
      origin: vectorAt(rays, 6 * i),
      direction: vectorAt(rays, 6 * i + 3),
    });
    assertSameHit(hit && { ...hit, instance: -1 }, single, 1e-4);
    assertSameHit(hitAt(batch, i), single);
  }
});
