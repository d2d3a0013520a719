// The stages that `path_trace.as.ts` runs over its queues. An entry of a queue is a ray, its hit, and
// the path or the shadow that waits for it. A list is a row for each entry, which starts with its row.

// `has` is built in. The guide comes in the middle of a bake, so it alone is asked for each time.
fn isGuided() -> bool { return isSet(worldFeatures(WORLD), USES_GUIDE); }

const WAITING = RAY_ROWS + HIT_ROWS;
const PATH_ENTRY = WAITING + PATH_ROWS;
const SHADOW_ENTRY = WAITING + SHADOW_ROWS;

fn listed(job: u32, index: u32) -> u32 { return workRow(jobList(job) + index).x; }

fn storeSearch(entry: u32, ray: Ray) {
  storeRay(entry, ray);
  storeRow(entry + RAY_ROWS, vec4u(bitcast<u32>(ray.far), 0u, 0u, 0u));
}

// A trial keeps apart where light came from, rather than its colour.
fn addLight(job: u32, slot: u32, light: vec3f, source: u32) {
  if (jobVisits(job) == 0u) {
    addRow(slot, vec4f(light, 0.0));
  } else {
    addRow(slot, select(vec4f(0.0), vec4f(sum(light)), vec4u(source & 3u) == vec4u(0u, 1u, 2u, 3u)));
  }
}

fn enqueueShadow(job: u32, query: Query, slot: u32) {
  if (query.shadow.source != 0u) {
    let entry = jobShadows(job) + claim(job * 4u + JOB_SHADOW_COUNT) * SHADOW_ENTRY;
    var shadow = query.shadow;
    shadow.slot = slot;
    storeSearch(entry, query.ray);
    storeShadow(entry + WAITING, shadow);
  }
}

fn enqueue(job: u32, step: Step, arrived: u32) {
  var slot = arrived;
  var path = step.path;
  if (jobVisits(job) != 0u) {
    if (step.visit.parent != 0u) {
      // The last visit takes all those for which there is no room.
      slot = jobVisits(job) + min(claim(job * 4u + JOB_VISIT_COUNT), jobMostVisits(job)) * VISIT_ROWS;
      storeVisit(slot, step.visit);
      path.slot = select(slot, arrived, step.ray.passed != 0u);
    }
  }
  if (step.goesOn) {
    let entry = jobPaths(job) + claim(job * 4u + JOB_PATH_COUNT) * PATH_ENTRY;
    storeSearch(entry, step.ray);
    storePath(entry + WAITING, path);
  }
  if (has(USES_LIGHTS)) { enqueueShadow(job, step.atLight, slot); }
  enqueueShadow(job, step.atLamp, slot);
  if (has(USES_SKY)) { enqueueShadow(job, step.atSky, slot); }
}

// A path to start: its item, its number there, and the row of its outcome.
struct Turn { item: Item, index: u32, slot: u32 }

fn turnOf(job: u32, index: u32) -> Turn {
  let number = jobNext(job) + index;
  let item = number / jobSlots(job);
  let slot = jobOutcomes(job) + number * OUTCOME_ROWS;
  return Turn(loadItem(jobItems(job) + item * ITEM_ROWS), number - item * jobSlots(job), slot);
}

fn begin(job: u32, start: Start, slot: u32) {
  storeOutcome(slot, Outcome(vec4f(), start.direction, start.weight));
  enqueue(job, start.step, slot);
}

fn startViews(job: u32, index: u32) {
  let t = turnOf(job, index);
  begin(job, startView(t.item, t.index, t.slot), t.slot);
}

fn startProbes(job: u32, index: u32) {
  let t = turnOf(job, index);
  begin(job, startProbe(t.item, t.index, t.slot), t.slot);
}

fn startSurfaces(job: u32, index: u32) {
  let t = turnOf(job, index);
  begin(job, startSurface(t.item, t.index, t.slot, jobPatches(job), jobFlags(job)), t.slot);
}

fn startGlances(job: u32, index: u32) {
  let t = turnOf(job, index);
  let number = t.item.firstSample + (t.index >> 1u);
  begin(job, startGlance(t.item, number, isSet(t.index, 1u), t.slot), t.slot);
}

fn startBeams(job: u32, index: u32) {
  let t = turnOf(job, index);
  begin(job, startBeam(t.item, t.index, t.slot), t.slot);
}

// A row of this list is an entry, the word of a triangle's lane in its packet, and an instance.
fn meetTriangles(job: u32, index: u32) {
  let candidate = workRow(jobList(job) + index);
  let at = candidate.y;
  let hit = candidate.x + RAY_ROWS;
  storeHit(hit, meet(loadRay(candidate.x), loadHit(hit), cornersAt(at), word(at + 36u), candidate.z));
}

// The word of the texel that a lookup will most likely read.
fn likelyTexel(texture: u32, lookup: Lookup) -> u32 {
  let size = vec2f(real(textureWidth(texture)), real(textureHeight(texture)));
  let place = (lookup.uvs.xy - floor(lookup.uvs.xy)) * size + 0.5 - lookup.jitter;
  let within = max(min(place, size - 1.0), vec2f(0.0));
  return textureTexels(texture) + whole(within.y) * textureWidth(texture) + whole(within.x);
}

// Reads a point's three usual textures at once, so that their misses of the cache overlap.
fn touchTextures(job: u32, path: Path, hit: Hit) {
  let spot = spotOf(hit.triangle, hit.instance, hit.weights);
  let lookup = lookupAt(spot, spares(path.reversed, nextSeed(path.seed)).yz);
  let base = likelyTexel(surfaceBaseMap(spot.surface), lookup);
  let roughness = likelyTexel(surfaceRoughnessMap(spot.surface), lookup);
  let normal = likelyTexel(surfaceNormalMap(spot.surface), lookup);
  storeRow(job + JOB_ROWS, vec4u(word(base), word(roughness), word(normal), 0u));
}

fn shadeHits(job: u32, index: u32) {
  let entry = listed(job, index);
  let path = loadPath(entry + WAITING);
  let hit = loadHit(entry + RAY_ROWS);
  if (has(USES_NORMAL_MAPS)) { touchTextures(job, path, hit); }
  let step = shade(path, loadRay(entry), hit);
  if (largest(step.light) > 0.0) { addLight(job, path.slot, step.light, 0u); }
  enqueue(job, step, path.slot);
}

fn shadeMisses(job: u32, index: u32) {
  let entry = listed(job, index);
  let path = loadPath(entry + WAITING);
  addLight(job, path.slot, escape(path, loadRay(entry)), 0u);
  if (jobVisits(job) != 0u) {
    // Only a visit, not an outcome, has room to say so.
    if (path.slot >= jobVisits(job)) { addRow(path.slot + VISIT_SAW_SKY / 4u, vec4f(1.0, 0.0, 0.0, 0.0)); }
  }
}

fn finishShadows(job: u32, index: u32) {
  let entry = listed(job, index);
  let shadow = loadShadow(entry + WAITING);
  let arrival = arrive(Query(shadow, loadRay(entry)), loadHit(entry + RAY_ROWS));
  addLight(job, shadow.slot, arrival.light, shadow.source);
  if (has(USES_FILTER)) { enqueueShadow(job, arrival.next, shadow.slot); }
}

// Here a ray's entry ends in its sight. One that meets thin alpha goes on.
fn lookAtHits(job: u32, index: u32) {
  let entry = listed(job, index);
  let ray = loadRay(entry);
  let hit = loadHit(entry + RAY_ROWS);
  var path = loadPath(entry + WAITING);
  storeSight(path.slot, sightOf(ray, hit));
  if (has(USES_FILTER)) {
    if (hit.triangle != 0u) {
      let spot = spotOf(hit.triangle, hit.instance, hit.weights);
      path.seed = nextSeed(path.seed);
      var step = Step();
      step.goesOn = unit(path.seed) >= materialAt(spot, lookupAt(spot, BLEND), true).coverage;
      step.path = path;
      step.ray = beyond(ray, hit);
      enqueue(job, step, path.slot);
    }
  }
}

// An item is two rows, a ray's origin, and its unit direction and length.
fn startLooks(job: u32, index: u32) {
  let number = jobNext(job) + index;
  let way = workRow(jobItems(job) + number * 2u + 1u);
  let origin = bitcast<vec4f>(workRow(jobItems(job) + number * 2u));
  var step = Step();
  step.goesOn = true;
  step.path.slot = jobOutcomes(job) + number * SIGHT_ROWS;
  step.path.seed = way.x ^ hash(way.y);
  step.ray = rayFrom(origin.xyz, bitcast<vec3f>(way.xyz), bitcast<f32>(way.w));
  enqueue(job, step, 0u);
}

fn sumViews(job: u32, index: u32) {
  let outcomes = jobOutcomes(job) + index * jobSlots(job) * OUTCOME_ROWS;
  sumHalves(outcomes, jobSlots(job), jobResults(job) + index * 2u);
}

fn sumProbes(job: u32, index: u32) {
  let outcomes = jobOutcomes(job) + index * jobSlots(job) * OUTCOME_ROWS;
  sumHarmonics(outcomes, jobSlots(job), jobResults(job) + index * 9u);
}
