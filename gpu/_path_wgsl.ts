/**
 * WGSL for one bounce of a path: the model of `kernels/_path_integrator.as.ts`, which gives the
 * reasons.
 */
export const PATH_WGSL = /* wgsl */ `
// A path between two bounces. The density is 0 for the probe's own ray.
struct Path {
  origin: vec3f, density: f32,
  direction: vec3f, bounce: u32,
  throughput: vec3f, reversed: u32,
  radiance: vec3f, seed: u32,
}

// A point that reflects: lifted off its triangle, with the flat and the shading normal.
struct Vertex { point: vec3f, flat: vec3f, shading: vec3f }

fn probeShare(lightDensity: f32) -> f32 {
  let ratio = batch.smallLight / max(lightDensity, batch.smallLight);
  return ratio * ratio;
}

fn share(own: f32, other: f32) -> f32 {
  let ratio = min(other / own, 1e18);
  return 1.0 / (1.0 + ratio * ratio);
}

fn found(hit: Hit, origin: vec3f, direction: vec3f, density: f32) -> vec3f {
  var end = Found();
  if (!hit.found) {
    end = lookAtSky(direction);
  } else if (HAS_EMITTERS) {
    let spot = spotOfHit(hit);
    if ((spot.flags & EMITS) == 0u) { return vec3f(0.0); }
    let place = locate(spot);
    let outline = outlineOf(place, origin);
    end = Found(emission(spot), emitterDensity(spot, place, outline, direction, hit.distance));
  }
  return end.light * select(probeShare(end.density), share(density, end.density), density > 0.0);
}

fn reflectance(vertex: Vertex, direction: vec3f) -> f32 {
  let height = dot(direction, vertex.flat);
  let cosine = dot(direction, vertex.shading);
  let mirrored = cosine - 2.0 * height * dot(vertex.flat, vertex.shading);
  return select(0.0, (max(cosine, 0.0) + max(mirrored, 0.0)) / PI, height > 0.0);
}

fn scatter(vertex: Vertex, random: vec2f) -> vec3f {
  let n = vertex.shading;
  let side = select(1.0, -1.0, n.z < 0.0);
  let a = -1.0 / (side + n.z);
  let b = n.x * n.y * a;
  let tangent = vec3f(1.0 + side * n.x * n.x * a, side * b, -side * n.x);
  let frame = mat3x3f(tangent, vec3f(b, side + n.y * n.y * a, -n.y), n);
  let direction = frame * vec3f(circle(random.y) * sqrt(random.x), sqrt(1.0 - random.x));
  return direction + vertex.flat * 2.0 * max(-dot(direction, vertex.flat), 0.0);
}

fn fromLights(vertex: Vertex, random: vec2f) -> vec3f {
  let count = words[LIGHT_COUNT];
  let stride = (count + LIGHT_CANDIDATES - 1u) / LIGHT_CANDIDATES;
  var pick = random.x;
  var total = 0.0;
  var chosen = Beam();
  for (var i = u32(random.y * f32(stride)); i < count; i += stride) {
    let beam = illuminate(i, vertex.point);
    let light = beam.color * reflectance(vertex, beam.direction);
    let weight = light.r + light.g + light.b;
    if (!(weight > 0.0)) { continue; }
    total += weight;
    let odds = weight / total;
    if (pick < odds || weight == total) {
      pick /= odds;
      chosen = Beam(light / weight, beam.direction, beam.distance);
    } else {
      pick = (pick - odds) / (1.0 - odds);
    }
  }
  if (total == 0.0 || blocked(vertex.point, chosen.direction, chosen.distance, CASTERS)) {
    return vec3f(0.0);
  }
  return chosen.color * total * f32(stride);
}

fn fromEmitters(vertex: Vertex, bits: vec2u) -> vec3f {
  var total = vec3f(0.0);
  for (var twin = 0u; twin < 2u; twin++) {
    let emitter = sampleEmitter(vertex.point, bits ^ vec2u(0u, twin << 30u));
    if (twin == 1u && !emitter.near) { return total; }
    let density = emitter.aim.density;
    let own = reflectance(vertex, emitter.aim.direction);
    if (density > 0.0 && own > 0.0) {
      let weight = own / density * share(density, own);
      total += lightFromEmitter(vertex.point, emitter, CASTERS) * weight;
    }
    if (!emitter.near) { return total; }
  }
  return total * 0.5;
}

fn fromSky(vertex: Vertex, bits: vec2u) -> vec3f {
  let aim = sampleSky(bits);
  let own = reflectance(vertex, aim.direction);
  if (own == 0.0 || blocked(vertex.point, aim.direction, FAR, CASTERS)) { return vec3f(0.0); }
  return lookAtSky(aim.direction).light * (own / aim.density * share(aim.density, own));
}

// Follows a path to its next surface, and says whether it goes on from there.
fn advance(path: ptr<function, Path>) -> bool {
  let ray = *path;
  let seed = hash(ray.seed + 0x9e3779b9u);
  salt = hash(seed ^ ray.reversed);
  let hit = closest(ray.origin, ray.direction, FAR, EVERYTHING);
  (*path).radiance += ray.throughput * found(hit, ray.origin, ray.direction, ray.density);
  if (!hit.found) { return false; }

  let spot = spotOfHit(hit);
  if (HAS_NON_CASTERS && (spot.flags & CASTS_NO_SHADOW) != 0u && ray.bounce > 0u) {
    let behind = closest(ray.origin, ray.direction, FAR, CASTERS);
    (*path).radiance += ray.throughput * found(behind, ray.origin, ray.direction, ray.density);
  }
  if (ray.bounce == batch.bounces || (spot.flags & UNLIT) != 0u) { return false; }
  let throughput = ray.throughput * baseColor(spot).rgb;
  let place = locate(spot);
  if (!(largest(throughput) > 0.0 && dot(place.areaNormal, place.areaNormal) > 0.0)) {
    return false;
  }

  let facing = select(1.0, -1.0, dot(place.areaNormal, ray.direction) > 0.0);
  let flat = normalize(place.areaNormal) * facing;
  let vertex = Vertex(liftedPosition(place, flat), flat, shadingNormal(spot, flat));
  let bits = sobol(ray.reversed, seed);
  var direct = vec3f(0.0);
  if (HAS_LIGHTS) { direct += fromLights(vertex, units(sobol(ray.reversed, hash(seed))).xy); }
  if (HAS_EMITTERS) { direct += fromEmitters(vertex, bits.xy >> vec2u(1u)); }
  if (SAMPLES_SKY) { direct += fromSky(vertex, bits.xy >> vec2u(1u)); }
  let radiance = (*path).radiance + throughput * direct;

  let survival = select(1.0, min(largest(throughput) * f32(ROULETTE), 1.0), ray.bounce > 0u);
  let random = units(bits).zw;
  let direction = scatter(vertex, vec2f(min(random.x / survival, 1.0), random.y));
  let density = reflectance(vertex, direction);
  let bounce = ray.bounce + 1u;
  *path = Path(
    vertex.point, density, direction, bounce, throughput / survival, ray.reversed, radiance, seed,
  );
  return random.x < survival && density > 0.0 &&
    (bounce < batch.bounces || HAS_SKY ||
      (HAS_EMITTERS && towardsEmitters(vertex.point, direction)));
}

// One direction drawn on the emitters or on the sky, and its radiance over its density.
struct Glance { direction: vec3f, light: vec3f }

fn glance(origin: vec3f, sample: u32, seed: u32, atSky: bool) -> Glance {
  let reversed = reverseBits(sample);
  let bits = sobol(reversed, hash(~seed)).xy >> vec2u(1u);
  salt = hash(~seed ^ reversed);
  if (SAMPLES_SKY && atSky) {
    let aim = sampleSky(bits);
    if (aim.density > batch.smallLight && !blocked(origin, aim.direction, FAR, EVERYTHING)) {
      let weight = (1.0 - probeShare(aim.density)) / aim.density;
      return Glance(aim.direction, lookAtSky(aim.direction).light * weight);
    }
  }
  if (HAS_EMITTERS && !atSky) {
    let emitter = sampleEmitter(origin, bits);
    let aim = emitter.aim;
    if (aim.density > batch.smallLight) {
      let weight = (1.0 - probeShare(aim.density)) / aim.density;
      return Glance(aim.direction, lightFromEmitter(origin, emitter, EVERYTHING) * weight);
    }
  }
  return Glance();
}
`;
