/** WGSL for the sources of light: the sky, punctual lights and emitting triangles. */
export const PATH_LIGHTS_WGSL = /* wgsl */ `
@group(0) @binding(5) var<storage, read> sky: array<f32>;

const FAR = 1e30;

// Radiance, and the density with which sampling that light gives its direction.
struct Found { light: vec3f, density: f32 }

// A direction to a light: how far the light is, and the density of drawing it.
struct Aim { direction: vec3f, distance: f32, density: f32 }

fn skyColumns(band: u32) -> u32 {
  return words[SKY_CHOICE] + words[SKY_BANDS] + 1u + band * (words[SKY_COLUMNS] + 1u);
}

fn cellDensity(band: u32, column: u32) -> f32 {
  let edge = words[SKY_EDGES] + band;
  let solidAngle = (real(edge) - real(edge + 1u)) * 2.0 * PI / f32(words[SKY_COLUMNS]);
  return chance(words[SKY_CHOICE] + band) * chance(skyColumns(band) + column) / solidAngle;
}

fn skyPixel(index: i32) -> vec3f {
  return vec3f(sky[index * 3], sky[index * 3 + 1], sky[index * 3 + 2]);
}

fn lookAtSky(direction: vec3f) -> Found {
  if (!HAS_PANORAMA) { return Found(row(SKY_COLOR).rgb, 0.0); }
  let across = length(direction.xz);
  let turn = select(0.0, atan2(direction.z, direction.x), across > 0.0);
  let uv = saturate(vec2f(turn / (2.0 * PI) + 0.5, atan2(across, direction.y) / PI));
  var density = 0.0;
  if (SAMPLES_SKY) {
    let cells = vec2u(words[SKY_COLUMNS], words[SKY_BANDS]);
    let cell = min(vec2u(uv * vec2f(cells)), cells - 1u);
    density = cellDensity(cell.y, cell.x);
  }
  let size = vec2i(vec2u(words[SKY_WIDTH], words[SKY_HEIGHT]));
  let point = uv * vec2f(size) - 0.5;
  let corner = vec2i(floor(point));
  let weight = point - floor(point);
  let x0 = select(corner.x, size.x - 1, corner.x < 0);
  let x1 = select(0, x0 + 1, x0 + 1 < size.x);
  let y0 = max(corner.y, 0) * size.x;
  let y1 = min(corner.y + 1, size.y - 1) * size.x;
  let upper = mix(skyPixel(y0 + x0), skyPixel(y0 + x1), weight.x);
  let lower = mix(skyPixel(y1 + x0), skyPixel(y1 + x1), weight.x);
  return Found(mix(upper, lower, weight.y), density);
}

fn sampleSky(bits: vec2u) -> Aim {
  let bands = words[SKY_CHOICE];
  let band = choose(bands, words[SKY_BANDS], bits.x);
  let columns = skyColumns(band);
  let column = choose(columns, words[SKY_COLUMNS], bits.y);
  let edge = words[SKY_EDGES] + band;
  let y = mix(real(edge), real(edge + 1u), remainder(bands + band, bits.x));
  let u = (f32(column) + remainder(columns + column, bits.y)) / f32(words[SKY_COLUMNS]);
  return Aim(onSphere(y, u - 0.5), FAR, cellDensity(band, column));
}

// The irradiance from a punctual light on a surface that faces it, shadows aside.
struct Beam { color: vec3f, direction: vec3f, distance: f32 }

fn cone(light: u32, direction: vec3f) -> f32 {
  let axis = row(light + 1u).xyz;
  let ramp = row(light + 4u);
  let cosine = -dot(axis, direction);
  if (row(light + 3u).w == 0.0) {
    let part = saturate(cosine * ramp.x + ramp.y);
    return part * part;
  }
  let part = saturate(atan2(length(cross(axis, direction)), cosine) * ramp.x + ramp.y);
  return part * pow(max(cosine, 1e-30), row(light + 2u).w);
}

fn illuminate(index: u32, point: vec3f) -> Beam {
  let light = words[LIGHTS] + index * LIGHT_ROWS;
  let color = row(light + 2u).rgb;
  let axis = row(light + 1u);
  if (axis.w == f32(DIRECTIONAL)) { return Beam(color, -axis.xyz, FAR); }
  let toLight = row(light).xyz - point;
  let range = row(light).w;
  let distance = length(toLight);
  if (!(distance > 0.0 && distance <= range)) { return Beam(); }
  let terms = row(light + 3u);
  let divisor = terms.x + (terms.y + terms.z * distance) * distance;
  let reach = (distance / range) * (distance / range);
  var part = select((1.0 - reach * reach) / divisor, 1.0 / max(divisor, 1.0), terms.w != 0.0);
  if (axis.w == f32(SPOT)) { part *= cone(light, toLight / distance); }
  return Beam(color * part, toLight / distance, distance * 0.9999);
}

fn towardsEmitters(origin: vec3f, direction: vec3f) -> bool {
  let pace = select(direction, vec3f(1e-20), abs(direction) < vec3f(1e-20));
  let low = (row(EMITTER_BOX).xyz - origin) / pace;
  let high = (row(EMITTER_BOX + 1u).xyz - origin) / pace;
  return max(largest(min(low, high)), 0.0) <= -largest(-max(low, high));
}

// A triangle as seen from nearby. The solid angle is 0 if it is to be sampled by area.
struct Outline { a: vec3f, b: vec3f, c: vec3f, volume: f32, solidAngle: f32 }

fn outlineOf(place: Place, origin: vec3f) -> Outline {
  let toCorner = place.corner - origin;
  let toMiddle = toCorner + (place.edges[0] + place.edges[1]) / 3.0;
  let extent = dot(place.edges[0], place.edges[0]) + dot(place.edges[1], place.edges[1]);
  if (dot(toMiddle, toMiddle) * 3.0 > extent) { return Outline(); }
  let a = normalize(toCorner);
  let b = normalize(toCorner + place.edges[0]);
  let c = normalize(toCorner + place.edges[1]);
  let volume = abs(dot(a, cross(b, c)));
  let solidAngle = 2.0 * atan2(volume, 1.0 + dot(a, b) + dot(a + b, c));
  return Outline(a, b, c, volume, select(0.0, solidAngle, solidAngle > 0.01 && volume > 1e-5));
}

fn withinSolidAngle(o: Outline, random: vec2f) -> vec3f {
  let half = circle(random.x * o.solidAngle / (4.0 * PI));
  let mirror = o.a * (o.volume * half.x - dot(o.a + o.b, o.c) * half.y) +
    o.c * (1.0 + dot(o.a, o.b)) * half.y;
  let end = mirror * (dot(o.a, mirror) * 2.0 / dot(mirror, mirror)) - o.a;
  let spread = dot(o.b, end);
  let height = 1.0 + (spread - 1.0) * random.y;
  let ratio = sqrt(max(random.y * (1.0 + height) / (1.0 + spread), 0.0));
  return normalize(o.b * (height - ratio * spread) + end * ratio);
}

fn emitterDensity(spot: Spot, place: Place, outline: Outline, direction: vec3f, distance: f32) -> f32 {
  let entry = rows[spot.surface + 4u].x + spot.triangle - rows[spot.surface + 3u].z;
  let part = row(spot.surface + 4u).y * chance(entry);
  if (outline.solidAngle > 0.0) { return part / outline.solidAngle; }
  let slant = max(abs(dot(place.areaNormal, direction)), 1e-30);
  return min(part * 2.0 * distance * distance / slant, 1e30);
}

struct Emitter { aim: Aim, spot: Spot, near: bool }

fn sampleEmitter(origin: vec3f, bits: vec2u) -> Emitter {
  let surfaces = words[EMITTER_CHOICE];
  let emitter = choose(surfaces, words[EMITTER_COUNT], bits.x);
  let surface = words[words[EMITTERS] + emitter];
  let triangles = rows[surface + 4u].x;
  let index = choose(triangles, rows[surface + 3u].w, bits.y);
  let random = vec2f(remainder(surfaces + emitter, bits.x), remainder(triangles + index, bits.y));
  let header = rows[surface + 2u];
  let uv = vec2f(random.x, 1.0 - random.x) * sqrt(random.y);
  let spot = Spot(instanceRow(header.w), rows[surface + 3u].z + index, surface, header.x, uv);
  let place = locate(spot);
  let outline = outlineOf(place, origin);
  var distance = length(place.position - origin);
  var direction = (place.position - origin) / max(distance, 1e-30);
  if (outline.solidAngle > 0.0) {
    direction = withinSolidAngle(outline, random);
    distance = FAR;
  }
  let density = emitterDensity(spot, place, outline, direction, distance);
  return Emitter(Aim(direction, distance, density), spot, outline.solidAngle > 0.0);
}

fn spotOfHit(hit: Hit) -> Spot { return spotOf(hit.instance, hit.triangle, vec2f(hit.u, hit.v)); }

fn closest(origin: vec3f, direction: vec3f, reach: f32, mask: u32) -> Hit {
  salt += 0x9e3779b9u;
  return traceClosest(origin, direction, 0.0, reach, mask);
}

fn blocked(origin: vec3f, direction: vec3f, reach: f32, mask: u32) -> bool {
  salt += 0x9e3779b9u;
  return traceAny(origin, direction, 0.0, reach, mask);
}

fn lightFromEmitter(origin: vec3f, emitter: Emitter, mask: u32) -> vec3f {
  let sees = select(mask, EVERYTHING, (emitter.spot.flags & CASTS_NO_SHADOW) != 0u);
  let hit = closest(origin, emitter.aim.direction, emitter.aim.distance * 1.01, sees);
  if (!hit.found) { return vec3f(0.0); }
  let spot = spotOfHit(hit);
  if (spot.instance != emitter.spot.instance || spot.triangle != emitter.spot.triangle) {
    return vec3f(0.0);
  }
  return emission(spot);
}
`;
