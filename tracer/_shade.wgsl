// What becomes of a path where its ray ends. Nothing here traces: a step returns the rays to cast.

// The share of a light that a probe's own rays count; its glances count the rest.
fn probeShare(lightDensity: f32) -> f32 {
  let ratio = worldSmallLight(WORLD) / max(lightDensity, worldSmallLight(WORLD));
  return ratio * ratio;
}

fn shareOfFound(path: Path, lightDensity: f32) -> f32 {
  let share = select(probeShare(lightDensity), shareOf(path.density, lightDensity), path.density > 0.0);
  return select(share, 0.0, isSet(path.flags, BLIND));
}

// The light that a path finds when it leaves the scene.
fn escape(path: Path, ray: Ray) -> vec3f {
  let share = shareOfFound(path, skyDensity(path.cell, ray.direction));
  return path.throughput * skyRadiance(ray.direction) * share;
}

// Lifts a point off its plane. Going back along the ray keeps it on this side of adjoining walls.
fn pointAt(position: vec3f, flat: vec3f, view: vec3f, lift: f32, beneath: u32) -> Point {
  let cosine = dot(view, flat);
  let back = 1.0 / max(cosine, 0.1);
  let offset = (view * back + flat * (1.0 - cosine * back)) * lift;
  return Point(position + offset, position - offset, beneath);
}

fn shade(arriving: Path, ray: Ray, hit: Hit) -> Step {
  var path = arriving;
  path.seed = nextSeed(arriving.seed);
  let spot = spotOf(hit.triangle, hit.instance, hit.weights);
  let place = locate(spot);
  let front = unitOf(place.normal);
  let entering = dot(front, ray.direction) < 0.0;
  let flat = select(-front, front, entering);
  let isSolid = isSet(spot.flags, SOLID);
  if (has(USES_SOLID_GLASS)) {
    // A probe that stands in glass learns so from the first back that it meets.
    if (isSolid && !entering && path.medium == 0u && ray.passed == 0u && !isSet(path.flags, REFLECTED)) {
      path.medium = spot.surface;
    }
    path.throughput *= unabsorbed(path.medium, hit.distance - ray.near);
  }

  var light = vec3f(0.0);
  if (has(USES_EMITTERS)) {
    if (isSet(spot.flags, EMITS)) {
      let share = shareOfFound(path, emitterDensity(path, ray, hit, spot, place));
      light = path.throughput * emissionAt(spot) * share;
    }
  }

  let spare = spares(path.reversed, path.seed);
  let lookup = lookupAt(spot, spare.yz);
  // Where a probe sees a colour, it is filtered; elsewhere one texel is as good.
  let m = materialAt(spot, lookup, !isSet(path.flags, SCATTERED));
  var normal = flat;
  if (has(USES_NORMALS)) {
    if (isSet(spot.flags, SMOOTH)) { normal = shadingNormal(spot, lookup, flat); }
  }
  let b = makeBsdf(m, normal, flat, -ray.direction, entering, max(blurOf(path) / 3.0, 1e-3));
  let reflects = path.left > 0u && !isSet(spot.flags, UNLIT) && !isSet(path.flags, ONLY_LIGHT) &&
    dot(flat, flat) > 0.5;

  // Going straight on, through alpha or thin glass, is no reflection, and leaves the ray as it is.
  var random = sobol(path.reversed, path.seed);
  var covered = path;
  var passing = path;
  var boost = 1.0;
  var passes = false;
  if (has(USES_FILTER)) {
    let clear = mix(vec3f(1.0), b.clear, m.coverage);
    let reflected = select(0.0, sum(albedoOf(b)) * m.coverage, reflects);
    // A shape that casts no shadow also lets the light behind it through, but nothing else.
    let hides = isSet(spot.flags, CASTS_NO_SHADOW) && isSet(path.flags, REFLECTED);
    let behind = select(vec3f(0.0), 1.0 - clear, hides);
    let onward = sum(clear) + sum(behind);
    let way = choose(reflected, onward, random.x);
    let kind = choose(sum(clear), sum(behind), way.rest);
    let through = select(clear, behind, kind.second);
    passes = way.second;
    passing.throughput *= through * ((reflected + onward) / max(sum(through), 1e-30));
    passing.flags |= select(0u, ONLY_LIGHT, kind.second);
    covered.throughput *= m.coverage;
    boost = (reflected + onward) / max(reflected, 1e-30);
    random.x = way.rest;
  }
  covered.throughput *= f32(reflects);
  let position = positionOf(place, hit.weights);
  let beneath = select(0u, spot.surface, entering);
  let point = pointAt(position, flat, -ray.direction, liftOf(place.magnitude, flat), beneath);
  var step = scatter(covered, point, b, random, spare.x, boost, true);
  step.light = light;
  if (passes) {
    step.goesOn = true;
    step.path = passing;
    step.ray = beyond(ray, hit);
    step.ray.castersOnly = u32(isSet(passing.flags, ONLY_LIGHT));
    step.visit.leaving = 0.0;
  }
  return step;
}

// What a ray met, for those who ask where surfaces are rather than how bright.
fn sightOf(ray: Ray, hit: Hit) -> Sight {
  if (hit.triangle == 0u) { return Sight(vec3f(), ray.far, vec3f(), MET_NOTHING); }
  let spot = spotOf(hit.triangle, hit.instance, hit.weights);
  let front = unitOf(locate(spot).normal);
  let entering = dot(front, ray.direction) < 0.0;
  let lookup = lookupAt(spot, BLEND);
  var normal = select(-front, front, entering);
  if (isSet(spot.flags, SMOOTH)) { normal = shadingNormal(spot, lookup, normal); }
  let b = makeBsdf(materialAt(spot, lookup, true), normal, normal, -ray.direction, entering, 0.0);
  let back = select(MET_BACK, MET_DOUBLE_SIDED_BACK, isSet(spot.flags, DOUBLE_SIDED | GLASS));
  return Sight(normal, hit.distance, albedoOf(b) + b.clear, select(back, MET_FRONT, entering));
}
