// The passes that `gpu_tracer.ts` runs. Each invocation is a lane that holds one path, takes it one
// reflection further in each pass, and takes up the batch's next path as soon as its own has ended.
// The scheduler adds `FEATURES`, `KIND`, and `row` and `word` over the scene's bindings.

// Pointers count rows of `work`, whose items start at 0.
struct Batch {
  itemCount: u32,
  slots: u32,
  flags: u32,
  lanes: u32,
  patches: u32,
  entries: u32,
  outcomes: u32,
  results: u32,
}

// `steps` counts the passes in which a lane had a path, and `longest` is the most of any one lane.
struct Counters {
  started: atomic<u32>,
  ended: atomic<u32>,
  steps: atomic<u32>,
  longest: atomic<u32>,
  cuts: atomic<u32>,
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> work: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;

fn has(features: u32) -> bool { return (FEATURES & features) != 0u; }
fn isGuided() -> bool { return has(USES_GUIDE); }
fn threeWords(at: u32) -> vec3u { return vec3u(word(at), word(at + 1u), word(at + 2u)); }
fn workRow(at: u32) -> vec4u { return work[at]; }
fn storeRow(at: u32, value: vec4u) { work[at] = value; }

fn startPath(number: u32) -> Step {
  let item = loadItem(number / batch.slots * ITEM_ROWS);
  let index = number % batch.slots;
  let slot = batch.outcomes + number * OUTCOME_ROWS;
  var start = Start();
  if (KIND == VIEWS) { start = startView(item, index, slot); }
  if (KIND == PROBES) { start = startProbe(item, index, slot); }
  if (KIND == SURFACES) { start = startSurface(item, index, slot, batch.patches, batch.flags); }
  storeOutcome(slot, Outcome(vec4f(), start.direction, start.weight));
  start.step.path.slot = slot;
  return start.step;
}

// Casts a step's shadow rays and then its own, all in one place so that traversal is compiled once.
// Gives the light that arrived.
fn castRays(step: Step, hit: ptr<function, Hit>) -> vec3f {
  var light = vec3f(0.0);
  var query = Query();
  var turn = 0u;
  while (turn < 5u) {
    if (query.shadow.source == 0u && turn == 0u) { query = step.atLight; turn++; }
    if (query.shadow.source == 0u && turn == 1u) { query = step.atLamp; turn++; }
    if (query.shadow.source == 0u && turn == 2u) { query = step.atSky; turn++; }
    if (query.shadow.source == 0u) { query.ray = step.ray; turn = 5u; }
    if (turn == 5u && !step.goesOn) { break; }
    *hit = trace(query.ray);
    if (turn < 5u) {
      let arrival = arrive(query, *hit);
      light += arrival.light;
      query = arrival.next;
    }
  }
  wasCut = wasCut || turn < 5u;
  return light;
}

// A lane's entry is a path that waits at a hit, with a slot of 0 if there is none; then its steps.
@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.lanes) { return; }
  let entry = batch.entries + id.x * (PATH_ROWS + RAY_ROWS + HIT_ROWS + 1u);
  var step = Step();
  if (pathSlot(entry) != 0u) {
    step = shade(loadPath(entry), loadRay(entry + PATH_ROWS), loadHit(entry + PATH_ROWS + RAY_ROWS));
  } else {
    let total = batch.itemCount * batch.slots;
    if (atomicLoad(&counters.started) >= total) { return; }
    let number = atomicAdd(&counters.started, 1u);
    if (number >= total) { return; }
    step = startPath(number);
  }
  var hit = Hit();
  var light = step.light + castRays(step, &hit);
  if (has(USES_SKY) && step.goesOn && hit.triangle == 0u) { light += escape(step.path, step.ray); }
  storeRow(step.path.slot, bitcast<vec4u>(outcomeLight(step.path.slot) + vec4f(light, 0.0)));
  if (!step.goesOn || hit.triangle == 0u) {
    step.path.slot = 0u;
    atomicAdd(&counters.ended, 1u);
  }
  storePath(entry, step.path);
  storeRay(entry + PATH_ROWS, step.ray);
  storeHit(entry + PATH_ROWS + RAY_ROWS, hit);
  work[entry + PATH_ROWS + RAY_ROWS + HIT_ROWS].x++;
  atomicMax(&counters.longest, work[entry + PATH_ROWS + RAY_ROWS + HIT_ROWS].x);
  atomicAdd(&counters.steps, 1u);
  if (wasCut) { atomicAdd(&counters.cuts, 1u); }
}

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= batch.itemCount) { return; }
  let outcomes = batch.outcomes + id.x * batch.slots * OUTCOME_ROWS;
  if (KIND == PROBES) {
    sumHarmonics(outcomes, batch.slots, batch.results + id.x * 9u);
  } else {
    sumHalves(outcomes, batch.slots, batch.results + id.x * 2u);
  }
}
