// Directions to lamps. A far triangle is sampled by area. A near one is sampled by solid angle, as
// its area would give weights of 1 / distance².

// A direction drawn on a source. For an emitter, `light` is white until the ray has found the point,
// and `strength` is a guess. `drawn` says which light, leaf or bin it was.
struct Aim {
  direction: vec3f,
  distance: f32,
  density: f32,
  light: vec3f,
  strength: f32,
  triangle: u32,
  instance: u32,
  drawn: u32,
  punctual: bool,
}

// Below this many steradians, single precision cannot sample a solid angle evenly.
const LEAST_SOLID_ANGLE = 0.01;

// The directions to a triangle's corners, the volume that they span, and its solid angle if it is to
// be sampled by that; otherwise 0.
struct Outline { corners: Frame, volume: f32, solidAngle: f32 }

fn outlineOf(place: Place, origin: vec3f) -> Outline {
  let a = place.corner - origin;
  let middle = a + (place.edgeU + place.edgeV) * (1.0 / 3.0);
  var outline = Outline();
  if (dot(middle, middle) * 3.0 < dot(place.edgeU, place.edgeU) + dot(place.edgeV, place.edgeV)) {
    let t = Frame(unitOf(a), unitOf(a + place.edgeU), unitOf(a + place.edgeV));
    let volume = abs(dot(t.x, cross(t.y, t.z)));
    // Van Oosterom and Strackee's formula.
    let solidAngle = 2.0 * angleOf(volume, 1.0 + dot(t.x, t.y) + dot(t.x + t.y, t.z));
    outline = Outline(t, volume, select(0.0, solidAngle, solidAngle > LEAST_SOLID_ANGLE && volume > 1e-5));
  }
  return outline;
}

// Arvo's method, in Peters' form: cuts off a part of the solid angle, then picks along the cut.
fn withinOutline(outline: Outline, random: vec2f) -> vec3f {
  let t = outline.corners;
  let part = circle(outline.solidAngle * random.x * (0.25 / PI));
  let weight = outline.volume * part.x - dot(t.x + t.y, t.z) * part.y;
  let mirror = t.x * weight + t.z * (part.y + dot(t.x, t.y) * part.y);
  let end = mirror * (dot(t.x, mirror) * 2.0 / dot(mirror, mirror)) - t.x;
  let spread = dot(t.y, end);
  let height = 1.0 + (spread - 1.0) * random.y;
  let ratio = sqrt(max(random.y * (1.0 + height) / (1.0 + spread), 0.0));
  return normalize(t.y * (height - ratio * spread) + end * ratio);
}

// Per steradian, once the triangle is drawn.
fn triangleDensity(place: Place, outline: Outline, direction: vec3f, distance: f32) -> f32 {
  let byArea = distance * distance * 2.0 / max(abs(dot(place.normal, direction)), 1e-30);
  return min(select(byArea, 1.0 / outline.solidAngle, outline.solidAngle > 0.0), FAR);
}

// The density with which `sampleLamp` gives the point where a path's ray met an emitter.
fn emitterDensity(path: Path, ray: Ray, hit: Hit, spot: Spot, place: Place) -> f32 {
  let s = spot.surface;
  let index = (hit.triangle - surfaceFirstTriangle(s)) / max(surfaceChunk(s), 1u);
  let leaf = select(0u, word(surfaceLeaves(s) + index), surfaceLeaves(s) != 0u);
  var density = 0.0;
  if (leaf != 0u) {
    let lamp = clusterLink(leaf) & ROW_BITS;
    let at = lampShares(lamp) + hit.triangle - lampFirstTriangle(lamp);
    let chance = pickLamp(path.cell, leaf, ray.origin, path.normal, 0.0).chance;
    let outline = outlineOf(place, ray.origin);
    density = chance * (realAt(at + 1u) - realAt(at)) *
      triangleDensity(place, outline, ray.direction, hit.distance);
  }
  return density;
}

fn aimAtTriangles(lamp: u32, origin: vec3f, random: vec2f) -> Aim {
  var at = lampShares(lamp);
  var count = lampCount(lamp);
  while (count > 1u) {
    let step = count >> 1u;
    at += select(0u, step, realAt(at + step) <= random.x);
    count -= step;
  }
  let share = realAt(at + 1u) - realAt(at);
  let u = saturate((random.x - realAt(at)) / max(share, 1e-30));
  let triangle = lampFirstTriangle(lamp) + at - lampShares(lamp);
  let place = locate(spotOf(triangle, lampInstance(lamp), vec2f()));
  let offset = positionOf(place, vec2f(u, 1.0 - u) * sqrt(random.y)) - origin;
  var distance = length(offset);
  var direction = offset / max(distance, 1e-30);
  let outline = outlineOf(place, origin);
  if (outline.solidAngle > 0.0) {
    direction = withinOutline(outline, vec2f(u, random.y));
    distance = dot(place.normal, place.corner - origin) / dot(place.normal, direction);
  }
  let density = share * triangleDensity(place, outline, direction, distance);
  let strength = lampRadiance(lamp);
  return Aim(direction, distance, density, vec3f(1.0), strength, triangle, lampInstance(lamp), 0u, false);
}

fn aimAlong(beam: Beam, chance: f32, drawn: u32) -> Aim {
  return Aim(beam.direction, beam.distance, chance, beam.light, sum(beam.light), 0u, 0u, drawn, true);
}

fn sampleLamp(cell: u32, origin: vec3f, normal: vec3f, random: vec2f) -> Aim {
  let pick = pickLamp(cell, 0u, origin, normal, random.x);
  let lamp = clusterLink(pick.leaf) & ROW_BITS;
  var aim = Aim();
  if (has(USES_EMITTERS)) { aim = aimAtTriangles(lamp, origin, vec2f(pick.rest, random.y)); }
  if (has(USES_TREE_LIGHTS)) {
    if (lampLight(lamp) != 0u) { aim = aimAlong(illuminate(loadLight(lampLight(lamp)), origin), 1.0, 0u); }
  }
  aim.density *= pick.chance;
  aim.drawn = pick.leaf;
  return aim;
}

fn laneOf(v: vec4f, lane: u32) -> f32 {
  let pair = select(v.xy, v.zw, isSet(lane, 2u));
  return select(pair.x, pair.y, isSet(lane, 1u));
}

// Picks one of the listed lights by what it would give, and by how often it is seen from the cell.
fn sampleLight(cell: u32, origin: vec3f, normal: vec3f, random: f32) -> Aim {
  var chosen = Aim();
  var total = 0.0;
  var rest = random;
  for (var i = 0u; i < worldLightCount(WORLD); i++) {
    let beam = illuminate(loadLight(worldLights(WORLD) + i * LIGHT_ROWS), origin);
    let height = dot(beam.direction, normal) + 1.0 - dot(normal, normal);
    let facing = select(0.0, height + 0.1, height > 0.0);
    let weight = sum(beam.light) * facing * laneOf(cellLightsClear(cell), i);
    let choice = choose(total, weight, rest);
    if (choice.second) { chosen = aimAlong(beam, weight, i); }
    rest = choice.rest;
    total += weight;
  }
  chosen.density /= max(total, 1e-36);
  return chosen;
}
