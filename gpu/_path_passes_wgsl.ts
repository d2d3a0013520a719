import { CUBE_WGSL, FINITE_WGSL } from "./_cube_wgsl.ts";

/** The invocations in a workgroup of every pass. */
export const WORKGROUP = 64;

/**
 * WGSL for the passes of a batch. Each path has a slot. A start pass fills the slots, each `step`
 * takes the paths that are still alive one bounce further and queues the survivors, and a gather
 * pass sums them. So an invocation casts a handful of rays, however long its path is.
 */
export const PATH_PASSES_WGSL = /* wgsl */ `
${CUBE_WGSL}
${FINITE_WGSL}

// An item is a texel or a run, and owns \`samples\` slots.
struct Batch {
  origin: vec3f, seed: u32, size: u32, firstTexel: u32, firstSample: u32,
  items: u32, samples: u32, bounces: u32, smallLight: f32,
}
struct Run { origin: vec3f, seed: u32, first: u32, count: u32 }

// A queue starts with the arguments of the dispatch that works it off.
struct Queue { groups: vec3u, count: u32, slots: array<u32> }
struct NextQueue { groups: atomic<u32>, y: u32, z: u32, count: atomic<u32>, slots: array<u32> }

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(6) var<storage, read_write> paths: array<Path>;
@group(0) @binding(7) var<storage, read> queue: Queue;
@group(0) @binding(8) var<storage, read_write> nextQueue: NextQueue;
@group(0) @binding(9) var<storage, read> runs: array<Run>;
@group(0) @binding(10) var<storage, read_write> glances: array<Glance>;
@group(0) @binding(11) var<storage, read_write> results: array<vec4f>;

fn enqueue(slot: u32) {
  let place = atomicAdd(&nextQueue.count, 1u);
  if (place % ${WORKGROUP}u == 0u) { atomicAdd(&nextQueue.groups, 1u); }
  nextQueue.slots[place] = slot;
}

// Some software adapters leave all loops once an invocation has run too many. After that, this one
// ends early too.
fn loopsWereCut() -> bool {
  var turns = 0u;
  for (var left = 3u | batch.items; left != 0u; left &= left - 1u) { turns++; }
  return turns != countOneBits(3u | batch.items);
}

// Stands for the bounce of a path that was cut short. Its item's result is then negative.
const CUT = 0xffffffffu;

// A point of a texel on the face at distance 1, by its two coordinates there.
fn texelPoint(texel: u32, sample: u32) -> vec2f {
  let random = units(sobol(reverseBits(sample), hash(batch.seed + texel))).xy;
  let corner = vec2u(texel, texel / batch.size) % batch.size;
  return (vec2f(corner) + random) * (2.0 / f32(batch.size)) - 1.0;
}

fn runDirection(run: Run, sample: u32) -> vec3f {
  let random = units(sobol(reverseBits(sample), run.seed));
  return onSphere(1.0 - 2.0 * random.x, random.y);
}

fn start(slot: u32, origin: vec3f, direction: vec3f, sample: u32, seed: u32) {
  paths[slot] = Path(origin, 0.0, direction, 0u, vec3f(1.0), reverseBits(sample), vec3f(0.0), seed);
  enqueue(slot);
}

@compute @workgroup_size(${WORKGROUP})
fn startTexels(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.items * batch.samples) { return; }
  let texel = batch.firstTexel + id.x / batch.samples;
  let sample = batch.firstSample + id.x % batch.samples;
  let direction = faceDirection(texel / (batch.size * batch.size), texelPoint(texel, sample));
  start(id.x, batch.origin, direction, sample, hash(batch.seed + texel));
}

@compute @workgroup_size(${WORKGROUP})
fn startRuns(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.items * batch.samples) { return; }
  let run = runs[id.x / batch.samples];
  if (id.x % batch.samples >= run.count) { return; }
  let sample = run.first + id.x % batch.samples;
  start(id.x, run.origin, runDirection(run, sample), sample, run.seed);
}

@compute @workgroup_size(${WORKGROUP})
fn step(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= queue.count) { return; }
  let slot = queue.slots[id.x];
  var path = paths[slot];
  let goesOn = advance(&path);
  if (loopsWereCut()) { path.bounce = CUT; } else if (goesOn) { enqueue(slot); }
  paths[slot] = path;
}

// An invocation for each of a run's glances; they come in pairs, at the emitters and at the sky.
@compute @workgroup_size(${WORKGROUP})
fn glanceRuns(@builtin(global_invocation_id) id: vec3u) {
  let each = batch.samples / PATHS_PER_GLANCE;
  if (id.x >= batch.items * each) { return; }
  let run = runs[id.x / each];
  let sample = run.first / PATHS_PER_GLANCE + id.x % each;
  glances[id.x * 2u] = glance(run.origin, sample, run.seed, false);
  glances[id.x * 2u + 1u] = glance(run.origin, sample, run.seed, true);
}

@compute @workgroup_size(${WORKGROUP})
fn gatherTexels(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.items) { return; }
  var total = vec4f(0.0);
  var cut = false;
  for (var i = 0u; i < batch.samples; i++) {
    let point = texelPoint(batch.firstTexel + id.x, batch.firstSample + i);
    let shrink = inverseSqrt(1.0 + dot(point, point));
    let slot = id.x * batch.samples + i;
    total += vec4f(finiteColor(paths[slot].radiance).rgb, 1.0) * (shrink * shrink * shrink);
    cut = cut || paths[slot].bounce == CUT;
  }
  results[id.x] = select(total, vec4f(-1.0), cut);
}

var<private> sums: array<vec3f, 9>;

fn project(d: vec3f, color: vec3f) {
  sums[0] += color;
  sums[1] += color * d.y;
  sums[2] += color * d.z;
  sums[3] += color * d.x;
  sums[4] += color * (d.x * d.y);
  sums[5] += color * (d.y * d.z);
  sums[6] += color * (3.0 * d.z * d.z - 1.0);
  sums[7] += color * (d.x * d.z);
  sums[8] += color * (d.x * d.x - d.y * d.y);
}

@compute @workgroup_size(${WORKGROUP})
fn gatherRuns(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.items) { return; }
  let run = runs[id.x];
  var cut = false;
  for (var i = 0u; i < run.count; i++) {
    let slot = id.x * batch.samples + i;
    project(runDirection(run, run.first + i), finiteColor(paths[slot].radiance).rgb);
    cut = cut || paths[slot].bounce == CUT;
  }
  if (HAS_EMITTERS || SAMPLES_SKY) {
    for (var i = 0u; i < run.count / PATHS_PER_GLANCE * 2u; i++) {
      let seen = glances[id.x * batch.samples / PATHS_PER_GLANCE * 2u + i];
      project(seen.direction, seen.light * (f32(PATHS_PER_GLANCE) / (4.0 * PI)));
    }
  }
  for (var i = 0u; i < 9u; i++) { results[id.x * 9u + i] = vec4f(sums[i], -f32(cut)); }
}
`;
