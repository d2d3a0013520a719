// GGX microfacets with height-correlated masking, and Fresnel's share of what they reflect.

// The density of a unit normal `facet`. The cross product keeps its digits near the peak.
fn facetDensity(normal: vec3f, facet: vec3f, alpha: f32) -> f32 {
  let across = cross(normal, facet);
  let cosine = dot(normal, facet);
  let root = alpha / max(dot(across, across) + alpha * alpha * cosine * cosine, 1e-15);
  return select(0.0, root * root * (1.0 / PI), cosine > 0.0);
}

// Smith's masking is 2 × cosine / (cosine + this).
fn stretched(cosine: f32, alpha: f32) -> f32 {
  return sqrt(alpha * alpha + (1.0 - alpha * alpha) * cosine * cosine);
}

// Eto and Tokuyoshi's bound, which leaves out most facets that would reflect into the surface.
fn capBound(cosine: f32, alpha: f32) -> f32 {
  let s = 1.0 + sqrt(max(1.0 - cosine * cosine, 0.0));
  return (1.0 - alpha * alpha) * s * s / (s * s + alpha * alpha * cosine * cosine);
}

// Dupuy and Benyoub's way to a facet that a local view sees. A `bound` of 1 leaves none out.
fn sampleFacet(view: vec3f, alpha: f32, bound: f32, random: vec2f) -> vec3f {
  let seen = normalize(vec3f(view.xy * alpha, view.z));
  let z = 1.0 - random.x * (1.0 + bound * seen.z);
  let facet = vec3f(circle(random.y) * sqrt(max(1.0 - z * z, 0.0)), z) + seen;
  return normalize(vec3f(facet.xy * alpha, max(facet.z, 1e-6)));
}

fn schlick(cosine: f32) -> f32 {
  let x = saturate(1.0 - cosine);
  return x * x * x * x * x;
}

// The cosine on the far side of an interface with the relative index `eta`; 0 if there is none.
fn refractedCosine(cosine: f32, eta: f32) -> f32 {
  return sqrt(max(1.0 - (1.0 - cosine * cosine) / (eta * eta), 0.0));
}

fn fresnel(cosine: f32, eta: f32) -> f32 {
  let far = refractedCosine(cosine, eta);
  let s = (cosine - eta * far) / max(cosine + eta * far, 1e-12);
  let p = (eta * cosine - far) / max(eta * cosine + far, 1e-12);
  return select(1.0, 0.5 * (s * s + p * p), far > 0.0);
}

// What one reflection returns of the light: x for each unit of F0, and y for each unit of F90.
fn facetAlbedo(cosine: f32, roughness: f32) -> vec2f {
  let at = min(vec2f(sqrt(cosine), roughness), vec2f(0.99999)) * f32(ALBEDO_STEPS);
  let entry = ALBEDO_TABLE + whole(at.y) * ALBEDO_STEPS + whole(at.x);
  let pair = mix(reals(entry), reals(entry + ALBEDO_STEPS), at.y - floor(at.y));
  let grazing = schlick(cosine);
  let mirror = vec2f(1.0 - grazing, grazing);
  return select(mix(pair.xy, pair.zw, at.x - floor(at.x)), mirror, roughness < 0.03);
}
