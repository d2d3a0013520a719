// How paths start, and how their outcomes are summed, for each kind of item.

// `direction` and `weight` go into the outcome.
struct Start { step: Step, direction: vec3f, weight: f32 }

fn pathOf(item: Item, index: u32, slot: u32) -> Path {
  let reversed = reverseBits(item.firstSample + index);
  let left = worldBounces(WORLD);
  return Path(vec3f(1.0), 0.0, vec3f(), worldCells(WORLD), reversed, item.seed, left, 0u, slot, 0u, 0.0);
}

fn startAlong(path: Path, origin: vec3f, direction: vec3f, weight: f32) -> Start {
  var step = Step();
  step.goesOn = weight > 0.0;
  step.path = path;
  step.ray = rayFrom(origin, direction, worldReach(WORLD));
  return Start(step, direction, weight);
}

// A texel of a cube, or a pixel of a camera. A sample weighs the solid angle that it stands for.
fn startView(item: Item, index: u32, slot: u32) -> Start {
  let path = pathOf(item, index, slot);
  let random = sobol(path.reversed, item.seed);
  let towards = item.corner + item.across * random.x + item.down * random.y;
  let shrink = 1.0 / length(towards);
  let weight = select(0.0, shrink * shrink * shrink, index < item.samples);
  return startAlong(path, item.origin, towards * shrink, weight);
}

// A probe's own rays seldom find a small, bright light, so a glance aims at a lamp or at the sky.
// Its light is radiance over density.
fn startGlance(item: Item, number: u32, atSky: bool, slot: u32) -> Start {
  let random = sobol(reverseBits(number), hash(~item.seed)).xy;
  let cell = worldCells(WORLD);
  var aim = Aim();
  if (has(USES_PANORAMA)) {
    if (atSky) { aim = sampleSky(cell, random); }
  }
  if (has(USES_EMITTERS)) {
    if (!atSky) { aim = sampleLamp(cell, item.origin, vec3f(), random); }
  }
  let weight = (1.0 - probeShare(aim.density)) / max(aim.density, 1e-30);
  var step = Step();
  step.atLamp = queryOf(aim, item.origin, aim.light * select(weight, 0.0, aim.punctual), FROM_LAMP, false);
  step.atLamp.shadow.slot = slot;
  return Start(step, aim.direction, 1.0);
}

// The whole sphere around a point. After its paths, an item has two glances for every few of them.
fn startProbe(item: Item, index: u32, slot: u32) -> Start {
  let path = pathOf(item, index, slot);
  let random = sobol(path.reversed, item.seed);
  let y = 1.0 - 2.0 * random.x;
  let around = circle(random.y) * sqrt(max((1.0 - y) * (1.0 + y), 0.0));
  var start = startAlong(path, item.origin, vec3f(around.x, y, around.y), f32(index < item.samples));
  let glance = index - item.samples;
  if (has(USES_PANORAMA | USES_EMITTERS)) {
    if (glance < item.samples / PATHS_PER_GLANCE * 2u) {
      let number = item.firstSample / PATHS_PER_GLANCE + (glance >> 1u);
      let aimed = startGlance(item, number, isSet(glance, 1u), slot);
      start.step.atLamp = aimed.step.atLamp;
      start.direction = aimed.direction;
      start.weight = f32(PATHS_PER_GLANCE) / (4.0 * PI);
    }
  }
  return start;
}

// The irradiance that one point, spot or directional light sends to a point.
fn startBeam(item: Item, index: u32, slot: u32) -> Start {
  let light = loadLight(worldLights(WORLD) + (item.firstSample + index) * LIGHT_ROWS);
  let aim = aimAlong(illuminate(light, item.origin), 1.0, 0u);
  var step = Step();
  step.atLamp = queryOf(aim, item.origin, aim.light, FROM_LIGHT, true);
  step.atLamp.shadow.slot = slot;
  return Start(step, aim.direction, 1.0);
}

// The hemispheres over a surface, which gathers as if it were matte with a reflectance of π.
fn startSurface(item: Item, index: u32, slot: u32, patches: u32, flags: u32) -> Start {
  var path = pathOf(item, index, slot);
  let spread = sobol(path.reversed, item.seed);
  var at = patches + item.firstPatch * PATCH_ROWS;
  var before = 0.0;
  for (var i = 1u; i < item.patches && patchUntil(at) <= spread.x; i++) {
    before = patchUntil(at);
    at += PATCH_ROWS;
  }
  let p = loadPatch(at);
  let u = saturate((spread.x - before) / max(p.until - before, 1e-30));
  let weights = select(vec2f(u, spread.y), vec2f(spread.y, 1.0 - spread.y) * sqrt(u), p.isTriangle != 0u);
  let position = p.corner + p.edgeU * weights.x + p.edgeV * weights.y;
  let normal = unitOf(p.normal + p.normalU * weights.x + p.normalV * weights.y);
  let lift = liftOf(abs(p.corner) + abs(p.edgeU) + abs(p.edgeV) + item.origin, p.flat);
  let weight = f32(index < item.samples && item.patches > 0u);
  path.throughput = vec3f(PI * weight);
  path.left = select(path.left + 1u, 1u, isSet(flags, DIRECT_ONLY));
  path.flags = flags;
  path.seed = nextSeed(item.seed);
  let b = matteBsdf(vec3f(1.0), select(p.flat, normal, dot(normal, p.flat) > 0.0), p.flat);
  let point = pointAt(position, p.flat, p.flat, lift, 0u);
  let luck = spares(path.reversed, path.seed).x;
  let step = scatter(path, point, b, sobol(path.reversed, path.seed), luck, 1.0, !isSet(flags, BOUNCED_ONLY));
  return Start(step, p.flat, weight);
}

// Only a degenerate triangle or a texture of NaN makes light that is not finite.
fn weightedLight(outcome: Outcome) -> vec3f {
  let exponents = bitcast<vec3u>(outcome.light.rgb) & vec3u(0x7f800000u);
  return select(outcome.light.rgb, vec3f(0.0), exponents == vec3u(0x7f800000u)) * outcome.weight;
}

// Two rows: the sums of light and of weights, for the earlier and for the later half of the outcomes.
fn sumHalves(outcomes: u32, count: u32, results: u32) {
  let middle = (count + 1u) >> 1u;
  for (var part = 0u; part < 2u; part++) {
    var total = vec4f(0.0);
    for (var i = part * middle; i < min(middle + part * middle, count); i++) {
      let outcome = loadOutcome(outcomes + i * OUTCOME_ROWS);
      total += vec4f(weightedLight(outcome), outcome.weight);
    }
    storeRow(results + part, bitcast<vec4u>(total));
  }
}

// Nine rows: the light summed with the weights 1, y, z, x, xy, yz, 3z² − 1, xz and x² − y², which
// are the spherical harmonics but for their constants.
fn sumHarmonics(outcomes: u32, count: u32, results: u32) {
  for (var part = 0u; part < 3u; part++) {
    var sums = Frame();
    for (var i = 0u; i < count; i++) {
      let outcome = loadOutcome(outcomes + i * OUTCOME_ROWS);
      let d = outcome.direction;
      let last = vec3f(3.0 * d.z * d.z - 1.0, d.x * d.z, d.x * d.x - d.y * d.y);
      let early = select(vec3f(1.0, d.y, d.z), vec3f(d.x, d.x * d.y, d.y * d.z), part == 1u);
      let basis = select(early, last, part == 2u);
      let light = weightedLight(outcome);
      sums = Frame(sums.x + light * basis.x, sums.y + light * basis.y, sums.z + light * basis.z);
    }
    storeRow(results + part * 3u, bitcast<vec4u>(vec4f(sums.x, 0.0)));
    storeRow(results + part * 3u + 1u, bitcast<vec4u>(vec4f(sums.y, 0.0)));
    storeRow(results + part * 3u + 2u, bitcast<vec4u>(vec4f(sums.z, 0.0)));
  }
}
