// One reflection: a ray at a listed light, one at a lamp, one at the sky, and the path's next ray.

// A point that reflects. Rays start at `above` on the viewer's side, and at `below` on the other,
// which is in the medium `beneath`.
struct Point { above: vec3f, below: vec3f, beneath: u32 }

// What a path does next. `light` is what it has just found; `ray` is cast if it `goesOn`.
struct Step {
  light: vec3f,
  goesOn: bool,
  path: Path,
  ray: Ray,
  atLight: Query,
  atLamp: Query,
  atSky: Query,
  visit: Visit,
}

// A path surely goes on, and a shadow ray is surely cast, while it is expected to bring more than one
// part in this many of the path's light.
const PATH_ROULETTE = 4.0;
const SHADOW_ROULETTE = 12.0;

fn blurOf(path: Path) -> f32 {
  return select(worldProbeBlur(WORLD), worldCausticBlur(WORLD), isSet(path.flags, SCATTERED));
}

// A sharp lobe shares lights with their own rays as if it were spread evenly over its blur.
fn sharpDensity(blur: f32) -> f32 { return 1.0 / max(PI * blur * blur, 1e-30); }

// The lobes with the guide among them. `bin` is the direction's.
fn evaluateGuided(b: Bsdf, cell: u32, direction: vec3f, bin: u32) -> Scattering {
  var s = evaluate(b, direction);
  if (isGuided()) {
    if (cellTrust(cell) > 0.0) {
      s.density += b.odds.x * cellTrust(cell) * (guideDensity(cell, bin) - s.diffuse);
    }
  }
  return s;
}

// A caustic is blurred more, up to so many times, where one path would else bring more than this many
// times its expected light.
const MOST_WIDENING = 4.0;
const BRIGHTEST_GLINT = 6.0;

fn widenedBlur(path: Path, b: Bsdf, aim: Aim) -> f32 {
  var blur = blurOf(path);
  if (isGuided()) {
    let carried = sum(path.throughput * (b.gloss + b.glass)) * (1.0 / 3.0);
    let worth = carried * aim.strength * path.gain / max(aim.density, 1e-30);
    let wanted = sqrt(worth * (2.0 / (PI * BRIGHTEST_GLINT)));
    let widest = select(blur, min(blur * MOST_WIDENING, 1.0), isSet(path.flags, SCATTERED));
    blur = max(blur, min(wanted, widest));
  }
  return blur;
}

// Weighs a direction that was drawn on a source against the path's own next ray.
fn connect(path: Path, point: Point, b: Bsdf, aim: Aim, source: u32, clear: f32, random: f32) -> Query {
  // No bounce finds a listed light, so its density does not matter, and its lobe may be widened alone.
  let widened = widenedBlur(path, b, aim);
  var soft = b;
  soft.alpha = max(b.alpha, widened / 3.0);
  var s = evaluate(soft, aim.direction);
  if (source != FROM_LIGHT) {
    s = evaluateGuided(b, path.cell, aim.direction, select(binOf(toSquare(aim.direction)), aim.drawn, source == FROM_SKY));
  }
  var value = s.value * select(shareOf(aim.density, s.density), 1.0, aim.punctual);
  if (has(USES_GLOSS)) {
    let blur = blurOf(path);
    if (b.sharp && blur > 0.0) {
      let share = select(shareOf(aim.density, sharpDensity(blur)), 1.0, aim.punctual);
      value += glint(b, aim.direction, widened) * share;
    }
  }
  // A light without size is counted where its unbent ray ends, so not through glass as well.
  let isBelow = dot(aim.direction, b.flat) <= 0.0;
  let isLeftOut = aim.punctual && (isBelow || isSet(path.flags, INDIRECT_ONLY));
  var light = select(vec3f(0.0), path.throughput * value / aim.density, aim.density > 0.0 && !isLeftOut);
  if (isGuided()) {
    let worth = sum(light) * aim.strength * clear * path.gain * (SHADOW_ROULETTE / 3.0);
    let survival = select(clamp(worth, 1e-6, 1.0), 1.0, path.gain == 0.0);
    light *= select(0.0, 1.0 / survival, random < survival);
  }
  var query = queryOf(aim, select(point.above, point.below, isBelow), light * aim.light, source, true);
  query.shadow.slot = path.slot;
  query.shadow.medium = select(path.medium, point.beneath, isBelow);
  return query;
}

// Sources are drawn from the viewer's side even where their rays start from the other.
fn connectAll(path: Path, point: Point, b: Bsdf, random: vec2f, luck: f32) -> Step {
  var step = Step();
  let cell = path.cell;
  if (has(USES_LIGHTS)) {
    let aim = sampleLight(cell, point.above, b.flat, random.x);
    let clear = laneOf(cellLightsClear(cell), aim.drawn);
    step.atLight = connect(path, point, b, aim, FROM_LIGHT, clear, luck);
    step.visit.offered.x = sum(step.atLight.shadow.light);
    step.visit.drawn = aim.drawn;
  }
  if (has(USES_EMITTERS | USES_TREE_LIGHTS)) {
    let aim = sampleLamp(cell, point.above, path.normal, random);
    step.atLamp = connect(path, point, b, aim, FROM_LAMP, cellLampsClear(cell), luck);
    step.visit.offered.y = sum(step.atLamp.shadow.light) * select(aim.strength / 3.0, 1.0, aim.punctual);
    step.visit.drawn |= aim.drawn << 2u;
  }
  if (has(USES_SKY)) {
    if (cellSkyClear(cell) > 0.0) {
      let aim = sampleSky(cell, random);
      step.atSky = connect(path, point, b, aim, FROM_SKY, cellSkyClear(cell), luck);
      step.visit.offered.z = sum(step.atSky.shadow.light);
      step.visit.skyBin = aim.drawn;
    }
  }
  return step;
}

// `luck` is one more random number. The next ray's throughput is multiplied by `boost`. Unless it
// `connects`, it aims at no light.
fn scatter(arriving: Path, point: Point, b: Bsdf, random: vec4f, luck: f32, boost: f32, connects: bool) -> Step {
  var path = arriving;
  let isBroad = b.glass == 0.0 && (!b.sharp || b.odds.x > 0.5);
  path.cell = select(worldCells(WORLD), findCell(point.above, b.flat), isBroad);
  path.normal = select(b.flat, vec3f(0.0), b.glass > 0.0);
  let cell = path.cell;
  let carried = path.throughput * albedoOf(b);
  if (path.gain == 0.0 && isBroad) {
    path.gain = 1.0 / max(sum(carried) * (1.0 / 3.0) * cellTotal(cell) + worldTypical(WORLD), 1e-30);
  }
  var step = Step();
  if (connects) { step = connectAll(path, point, b, random.zw, luck); }

  // Russian roulette: a dim path goes on less often, and then counts for more.
  let strength = largest(carried) * boost;
  let worth = select(strength * 8.0, strength * cellIndirect(cell) * path.gain * PATH_ROULETTE, isBroad);
  let survival = select(clamp(worth, min(strength, 0.05), 1.0), 1.0, !isSet(path.flags, SCATTERED));
  let fate = choose(survival, 1.0 - survival, random.x);

  let trust = b.odds.x * cellTrust(cell);
  let way = choose(1.0 - trust, trust, fate.rest);
  var own = b;
  own.odds.x -= trust;
  var bounce = sampleBsdf(own, vec2f(way.rest, random.y));
  if (isGuided()) {
    if (way.second) { bounce = Bounce(sampleGuide(cell, vec2f(way.rest, random.y)), true, false, vec3f()); }
  }
  let s = evaluateGuided(b, cell, bounce.direction, binOf(toSquare(bounce.direction)));
  let weight = select(s.value / max(s.density, 1e-30), bounce.weight, bounce.sharp);
  let isBelow = dot(bounce.direction, b.flat) <= 0.0;
  path.density = select(s.density, sharpDensity(blurOf(path)), bounce.sharp);
  path.throughput *= weight * (boost / max(survival, 1e-30));
  path.flags = (path.flags & SCATTERED) | select(SCATTERED | REFLECTED, REFLECTED, bounce.sharp) |
    select(0u, BLIND, isSet(path.flags, BOUNCED_ONLY));
  path.medium = select(path.medium, point.beneath, isBelow);
  path.left -= 1u;

  // A path's last ray can only find light, so it is not cast where there is none.
  step.goesOn = !fate.second && bounce.valid && path.density > 0.0 &&
    largest(path.throughput) > 0.0 && (path.left > 0u || has(USES_SKY | USES_EMITTERS));
  step.path = path;
  step.ray = rayFrom(select(point.above, point.below, isBelow), bounce.direction, worldReach(WORLD));
  step.visit.position = point.above;
  step.visit.parent = path.slot;
  step.visit.normal = b.flat;
  step.visit.reflected = select(0.0, sum(carried) / 3.0, isBroad);
  step.visit.leaving = select(0.0, sum(path.throughput) / 3.0, step.goesOn && !bounce.sharp);
  step.visit.weight = s.diffuse / max(s.density, 1e-30);
  step.visit.diffuse = s.diffuse;
  step.visit.bin = binOf(toSquare(bounce.direction));
  return step;
}
