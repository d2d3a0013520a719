// What a point of a surface is made of.

// `coat` is what the coat reflects head on, and `specular` at a grazing angle.
struct Material {
  color: vec3f,
  coverage: f32,
  metallic: f32,
  roughness: f32,
  coat: vec3f,
  specular: f32,
  transmission: f32,
  ior: f32,
  solid: bool,
}

// Base colour and alpha: the product of factor, texture and vertex colour.
fn baseColor(spot: Spot, lookup: Lookup) -> vec4f {
  let s = spot.surface;
  var color = vec4f(surfaceColor(s), surfaceAlpha(s)) * sampleMap(surfaceBaseMap(s), lookup);
  if (has(USES_COLORS)) {
    if (surfaceColors(s) != 0u) { color *= attributeAt(spot, surfaceColors(s)); }
  }
  return color;
}

// The share of rays that stop at a point whose alpha is given.
fn coverageOf(spot: Spot, alpha: f32) -> f32 {
  let masked = f32(alpha >= surfaceCutoff(spot.surface) || !isSet(spot.flags, MASKED));
  return select(masked, saturate(alpha), isSet(spot.flags, BLENDED));
}

// Of a point that a ray has stopped at, so that a mask has covered it. `filters` blends the texels of
// its colour, whatever the lookup says.
fn materialAt(spot: Spot, lookup: Lookup, filters: bool) -> Material {
  let s = spot.surface;
  let base = baseColor(spot, Lookup(lookup.uvs, select(lookup.jitter, BLEND, filters)));
  var m = Material();
  m.color = max(base.rgb, vec3f(0.0));
  m.coverage = select(1.0, saturate(base.a), isSet(spot.flags, BLENDED));
  if (has(USES_GLOSS)) {
    let packed = sampleMap(surfaceRoughnessMap(s), lookup);
    m.metallic = saturate(surfaceMetallic(s) * packed.b);
    m.roughness = saturate(surfaceRoughness(s) * packed.g);
    m.coat = surfaceCoat(s);
    m.specular = surfaceSpecular(s);
    m.transmission = surfaceTransmission(s);
    m.ior = surfaceIor(s);
    m.solid = isSet(spot.flags, SOLID);
    if (has(USES_RARE_MAPS)) {
      for (var i = 0u; i < 3u; i++) {
        let ofCoat = select(surfaceSpecularMap(s), surfaceCoatMap(s), i == 1u);
        let value = saturate(sampleMap(select(ofCoat, surfaceTransmissionMap(s), i == 2u), lookup));
        m.specular *= select(1.0, value.a, i == 0u);
        m.coat *= select(vec3f(1.0), value.rgb, i == 1u);
        m.transmission *= select(1.0, value.r, i == 2u);
      }
    }
    m.coat = min(m.coat, vec3f(1.0)) * m.specular;
  }
  return m;
}

// The radiance of a surface with the `EMITS` flag, over all of its area.
fn emissionAt(spot: Spot) -> vec3f {
  let lookup = lookupAt(spot, BLEND);
  var light = surfaceEmission(spot.surface) * sampleMap(surfaceEmissionMap(spot.surface), lookup).rgb;
  if (isSet(spot.flags, UNLIT | BLENDED)) {
    let base = baseColor(spot, lookup);
    light = select(light, base.rgb, isSet(spot.flags, UNLIT)) * coverageOf(spot, base.a);
  }
  return light;
}
