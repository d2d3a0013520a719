// The material model, for one view of one point: evaluate, density, sample. It has a diffuse lobe, a
// glossy one for metal and coat together, one for solid glass, and what thin glass lets straight on.
//
// What a lobe would send to the wrong side of the triangle is mirrored in its plane, so that smooth
// and mapped normals neither lose nor gain energy.
//
// Lobes that are `sharp` count as mirrors: they are sampled truly, but `evaluate` leaves them out,
// and lights too small for such samples to find are seen through `glint`.

struct Bsdf {
  normal: vec3f,
  flat: vec3f,
  // Towards the viewer, and its cosine.
  view: vec3f,
  cosine: f32,
  alpha: f32,
  sharp: bool,
  diffuse: vec3f,
  f0: vec3f,
  f90: f32,
  // All that the glossy lobe reflects.
  gloss: vec3f,
  // The share of solid glass, its colour, its relative index and the strength of its reflection.
  glass: f32,
  tint: vec3f,
  eta: f32,
  specular: f32,
  clear: vec3f,
  // The chances of sampling the diffuse, the glossy and the glass lobe.
  odds: vec3f,
}

fn matteBsdf(color: vec3f, normal: vec3f, flat: vec3f) -> Bsdf {
  var b = Bsdf();
  b.normal = normal;
  b.flat = flat;
  b.cosine = 1.0;
  b.alpha = 1.0;
  b.diffuse = color;
  b.odds.x = 1.0;
  return b;
}

fn coatedBsdf(m: Material, normal: vec3f, flat: vec3f, view: vec3f, entering: bool, least: f32) -> Bsdf {
  // A normal that turns away from the viewer is bent back.
  var b = matteBsdf(m.color, normalize(normal + view * max(0.01 - dot(normal, view), 0.0)), flat);
  b.view = view;
  b.cosine = clamp(dot(b.normal, view), 1e-3, 1.0);
  b.alpha = m.roughness * m.roughness;
  b.sharp = b.alpha < least;

  let albedo = facetAlbedo(b.cosine, m.roughness);
  let single = albedo.x + albedo.y;
  let through = (1.0 - m.metallic) * m.transmission;
  b.glass = select(0.0, through, m.solid);
  let coated = 1.0 - m.metallic - b.glass;
  let metal = min(m.color, vec3f(1.0));
  b.f0 = m.coat * coated + metal * m.metallic;
  b.f90 = m.specular * coated + m.metallic;

  // Light that meets a second facet is put back: as the first reflection again, where the surface is
  // fairly smooth, and diffusely where it is rough. Each further reflection tints it once more.
  let metalMean = mix(metal, vec3f(1.0), 1.0 / 21.0);
  let metalAgain = metalMean * metalMean * single / (1.0 - metalMean * (1.0 - single));
  let coatMean = mix(largest(m.coat), m.specular, 1.0 / 21.0);
  let coatAgain = coatMean * coatMean * single / (1.0 - coatMean * (1.0 - single));
  let again = (metalAgain * m.metallic + coatAgain * coated) * (1.0 - single);
  let spread = saturate(b.alpha * 2.0);
  let kept = again * (1.0 - spread);
  b.f0 += kept / single;
  b.f90 += largest(kept) / single;
  b.gloss = b.f0 * albedo.x + b.f90 * albedo.y;

  let coat = largest(m.coat) * albedo.x + m.specular * albedo.y + coatAgain * (1.0 - single);
  let base = m.color * (1.0 - coat);
  b.diffuse = base * (1.0 - m.metallic - through) + again * spread;
  b.clear = base * (through - b.glass);
  b.tint = metal;
  b.eta = select(1.0 / m.ior, m.ior, entering);
  b.specular = m.specular;

  // Diffuse samples cover a very rough lobe well enough.
  let shiny = sum(b.gloss) * saturate(1.4 - 1.5 * b.alpha);
  let weights = vec3f(sum(b.diffuse) + sum(b.gloss) - shiny, shiny, b.glass * 3.0);
  b.odds = weights / max(sum(weights), 1e-30);
  return b;
}

// `entering` says whether the view is from outside solid glass. Below `least`, alpha is sharp.
fn makeBsdf(m: Material, normal: vec3f, flat: vec3f, view: vec3f, entering: bool, least: f32) -> Bsdf {
  var b = matteBsdf(m.color, normal, flat);
  if (has(USES_GLOSS)) {
    if (m.metallic + m.specular + m.transmission > 0.0) {
      b = coatedBsdf(m, normal, flat, view, entering, least);
    }
  }
  return b;
}

// What it reflects and refracts of a radiance of 1 from everywhere.
fn albedoOf(b: Bsdf) -> vec3f { return b.diffuse + b.gloss + b.glass * mix(b.tint, vec3f(1.0), 0.1); }

fn glassReflects(b: Bsdf, cosine: f32) -> f32 {
  let share = fresnel(cosine, b.eta);
  return select(share * b.specular, 1.0, share >= 1.0);
}

// The density with which rough glass reflects into a direction, or refracts. Every facet that is
// seen passes all of its light on, so this is also the lobe's value.
fn glassDensity(b: Bsdf, direction: vec3f, refracts: bool) -> f32 {
  let along = normalize(b.view + direction * select(1.0, b.eta, refracts));
  let facet = along * signOf(dot(along, b.normal));
  let near = dot(b.view, facet);
  let far = dot(direction, facet);
  let seen = facetDensity(b.normal, facet, b.alpha) * 2.0 / (b.cosine + stretched(b.cosine, b.alpha));
  let reflected = glassReflects(b, near);
  let widening = b.eta / max(abs(near + b.eta * far), 1e-9);
  let refracted = (1.0 - reflected) * near * max(-far, 0.0) * widening * widening;
  return select(0.0, seen * select(reflected * 0.25, refracted, refracts), near > 0.0);
}

// `value` includes the cosine. `density` is that of `sampleBsdf`, of which `diffuse` is the density
// that the diffuse lobe would have alone.
struct Scattering { value: vec3f, density: f32, diffuse: f32 }

fn evaluateUnfolded(b: Bsdf, direction: vec3f, refracts: bool) -> Scattering {
  let cosine = select(max(dot(b.normal, direction), 0.0), 0.0, refracts);
  let diffuse = cosine * (1.0 / PI);
  var s = Scattering(b.diffuse * diffuse, b.odds.x * diffuse, diffuse);
  if (has(USES_GLOSS)) {
    if (!b.sharp && cosine > 0.0 && b.f90 > 0.0) {
      let facet = normalize(b.view + direction);
      let facets = facetDensity(b.normal, facet, b.alpha);
      let seen = stretched(b.cosine, b.alpha);
      let unmasked = 0.5 * cosine / (cosine * seen + b.cosine * stretched(cosine, b.alpha));
      s.value += mix(b.f0, vec3f(b.f90), schlick(dot(b.view, facet))) * (facets * unmasked);
      s.density += b.odds.y * facets * 0.5 / (capBound(b.cosine, b.alpha) * b.cosine + seen);
    }
  }
  if (has(USES_SOLID_GLASS)) {
    if (!b.sharp && b.glass > 0.0) {
      let density = glassDensity(b, direction, refracts);
      s.value += select(vec3f(1.0), b.tint, refracts) * (b.glass * density);
      s.density += b.odds.z * density;
    }
  }
  return s;
}

fn evaluate(b: Bsdf, direction: vec3f) -> Scattering {
  let refracts = dot(direction, b.flat) <= 0.0;
  var s = evaluateUnfolded(b, direction, refracts);
  if (has(USES_NORMALS | USES_GLOSS)) {
    let folded = mirrored(direction, b.flat);
    if ((dot(folded, b.normal) > 0.0 && !refracts) || b.glass > 0.0) {
      let more = evaluateUnfolded(b, folded, refracts);
      s = Scattering(s.value + more.value, s.density + more.density, s.diffuse + more.diffuse);
    }
  }
  return s;
}

// Mirrors a direction to the viewer's side of the triangle, or to the other.
fn folded(b: Bsdf, direction: vec3f, refracts: bool) -> vec3f {
  let height = dot(direction, b.flat);
  return direction - b.flat * (2.0 * select(min(height, 0.0), max(height, 0.0), refracts));
}

fn refracted(b: Bsdf, facet: vec3f) -> vec3f {
  let cosine = dot(b.view, facet);
  return facet * (cosine / b.eta - refractedCosine(cosine, b.eta)) - b.view / b.eta;
}

// `weight` is set only for a sharp lobe; for the others it follows from `evaluate`.
struct Bounce { direction: vec3f, valid: bool, sharp: bool, weight: vec3f }

fn sampleBsdf(b: Bsdf, random: vec2f) -> Bounce {
  let frame = frameOf(b.normal);
  let lobe = choose(b.odds.x, b.odds.y + b.odds.z, random.x);
  let disc = circle(random.y) * sqrt(lobe.rest);
  var bounce = Bounce(outOf(frame, vec3f(disc, sqrt(1.0 - lobe.rest))), true, false, vec3f());
  var refracts = false;
  if (has(USES_GLOSS)) {
    if (lobe.second) {
      let kind = choose(b.odds.y, b.odds.z, lobe.rest);
      let bound = select(capBound(b.cosine, b.alpha), 1.0, kind.second);
      // The choice to refract must not depend on the facet, so it has digits of its own.
      let spin = random.y * 4096.0;
      let local = sampleFacet(into(frame, b.view), b.alpha, bound, vec2f(kind.rest, random.y));
      let facet = outOf(frame, local);
      let direction = -mirrored(b.view, facet);
      let valid = b.sharp || kind.second || dot(direction, b.normal) > 0.0;
      bounce = Bounce(direction, valid, b.sharp, b.gloss / b.odds.y);
      if (has(USES_SOLID_GLASS)) {
        if (kind.second) {
          let pick = select(spin - floor(spin), kind.rest, b.alpha == 0.0);
          refracts = pick >= glassReflects(b, dot(b.view, facet));
          bounce.direction = select(direction, refracted(b, facet), refracts);
          bounce.weight = select(vec3f(1.0), b.tint, refracts) * (b.glass / b.odds.z);
        }
      }
    }
  }
  bounce.direction = folded(b, bounce.direction, refracts);
  return bounce;
}

// A bump around an axis, out to the chord `blur`, whose integral is 1.
fn spotlight(axis: vec3f, direction: vec3f, blur: f32) -> f32 {
  let area = blur * blur;
  return max(1.0 - dot(direction - axis, direction - axis) / area, 0.0) * 2.0 / (PI * area);
}

// The value of the sharp lobes, each spread over a cone.
fn glint(b: Bsdf, direction: vec3f, blur: f32) -> vec3f {
  let refracts = dot(direction, b.flat) <= 0.0;
  var axis = -mirrored(b.view, b.normal);
  var color = select(b.gloss, vec3f(0.0), refracts);
  if (has(USES_SOLID_GLASS)) {
    let reflected = glassReflects(b, b.cosine);
    color += select(vec3f(reflected), b.tint * (1.0 - reflected), refracts) * b.glass;
    axis = select(axis, refracted(b, b.normal), refracts && b.glass > 0.0);
  }
  let centre = folded(b, axis, refracts);
  let shape = spotlight(centre, direction, blur) + spotlight(centre, mirrored(direction, b.flat), blur);
  return color * shape;
}

// What is left after so far in the solid glass of a surface; all, for none.
fn unabsorbed(medium: u32, distance: f32) -> vec3f {
  let depth = surfaceAbsorption(medium) * -distance;
  return vec3f(halvings(depth.x), halvings(depth.y), halvings(depth.z));
}
