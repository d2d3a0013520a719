// A point on a triangle: where it is, and which way it faces.

// `weights` are those of the second and the third corner.
struct Spot { corners: Triangle, instance: u32, surface: u32, flags: u32, weights: vec2f }

fn spotOf(triangle: u32, instance: u32, weights: vec2f) -> Spot {
  let corners = loadTriangle(triangle);
  var surface = corners.surface & ROW_BITS;
  if (has(USES_INSTANCES)) { surface += instanceSurface(instance); }
  return Spot(corners, instance, surface, surfaceFlags(surface), weights);
}

// A triangle in the world. `normal` points to its front and is as long as twice its area. Along
// each axis, `magnitude` is the largest number that went into its corners.
struct Place { corner: vec3f, edgeU: vec3f, edgeV: vec3f, normal: vec3f, magnitude: vec3f }

// The two long edges of a sliver would cancel, so the shorter of the others stands in for one.
fn areaNormal(edgeU: vec3f, edgeV: vec3f, edgeW: vec3f) -> vec3f {
  return cross(edgeU, select(edgeV, edgeW, dot(edgeW, edgeW) < dot(edgeV, edgeV)));
}

fn axesOf(instance: u32) -> Frame {
  return Frame(instanceX(instance), instanceY(instance), instanceZ(instance));
}

fn backAxesOf(instance: u32) -> Frame {
  return Frame(instanceBackX(instance), instanceBackY(instance), instanceBackZ(instance));
}

fn locate(spot: Spot) -> Place {
  let a = vertexPosition(spot.corners.a);
  let b = vertexPosition(spot.corners.b);
  let c = vertexPosition(spot.corners.c);
  let normal = areaNormal(b - a, c - a, c - b);
  var place = Place(a, b - a, c - a, normal, max(abs(a), max(abs(b), abs(c))));
  if (has(USES_INSTANCES)) {
    if (spot.instance != 0u) {
      let m = axesOf(spot.instance);
      let shift = instanceShift(spot.instance);
      let cofactors = Frame(cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y));
      place = Place(
        outOf(m, a) + shift,
        outOf(m, b - a),
        outOf(m, c - a),
        outOf(cofactors, normal) * instanceHandedness(spot.instance),
        outOf(Frame(abs(m.x), abs(m.y), abs(m.z)), place.magnitude) + abs(shift),
      );
    }
  }
  return place;
}

fn positionOf(place: Place, weights: vec2f) -> vec3f {
  return place.corner + place.edgeU * weights.x + place.edgeV * weights.y;
}

// How far from its plane a ray must start to clear a triangle and all that lies in that plane. It
// follows the numbers' own size, so it suits any scale.
fn liftOf(magnitude: vec3f, flat: vec3f) -> f32 {
  return dot(abs(flat), magnitude) * 1e-6 + largest(magnitude) * 5e-8 + worldGrain(WORLD) * 1.5;
}

fn unfold(bits: u32) -> vec3f {
  let x = f32(bitcast<i32>(bits << 16u) >> 16u);
  let y = f32(bitcast<i32>(bits) >> 16u);
  let z = 32767.0 - abs(x) - abs(y);
  let fold = max(-z, 0.0);
  return normalize(vec3f(x - fold * signOf(x), y - fold * signOf(y), z));
}

fn blendDirections(a: u32, b: u32, c: u32, weights: vec2f) -> vec3f {
  return outOf(Frame(unfold(a), unfold(b), unfold(c)), vec3f(1.0 - weights.x - weights.y, weights));
}

fn interpolate(a: vec4f, b: vec4f, c: vec4f, weights: vec2f) -> vec4f {
  return a + (b - a) * weights.x + (c - a) * weights.y;
}

// The attribute that lies so many rows after each vertex.
fn attributeAt(spot: Spot, offset: u32) -> vec4f {
  let t = spot.corners;
  return interpolate(reals(t.a + offset), reals(t.b + offset), reals(t.c + offset), spot.weights);
}

fn lookupAt(spot: Spot, jitter: vec2f) -> Lookup {
  if (!has(USES_TEXTURES)) { return Lookup(); }
  let t = spot.corners;
  var uvs = interpolate(vertexUv(t.a).xyxy, vertexUv(t.b).xyxy, vertexUv(t.c).xyxy, spot.weights);
  let second = surfaceSecondUvs(spot.surface);
  if (second != 0u) { uvs = vec4f(uvs.xy, attributeAt(spot, second).xy); }
  return Lookup(uvs, jitter);
}

// The interpolated and mapped normal of a smooth surface, on the same side as the flat one.
fn shadingNormal(spot: Spot, lookup: Lookup, flat: vec3f) -> vec3f {
  let t = spot.corners;
  let base = blendDirections(vertexNormal(t.a), vertexNormal(t.b), vertexNormal(t.c), spot.weights);
  var normal = base;
  if (has(USES_NORMAL_MAPS)) {
    let map = surfaceNormalMap(spot.surface);
    if (map != 0u) {
      let bits = vertexTangent(t.a);
      let tangent = blendDirections(bits, vertexTangent(t.b), vertexTangent(t.c), spot.weights);
      let bitangent = cross(base, tangent) * select(1.0, -1.0, isSet(bits, 1u));
      let bump = sampleTexture(map, lookup).xyz * 2.0 - 1.0;
      let scaled = vec3f(bump.xy * surfaceNormalScale(spot.surface), max(bump.z, 0.01));
      normal = outOf(Frame(tangent, bitangent, base), scaled);
    }
  }
  var side = dot(base, flat);
  if (has(USES_INSTANCES)) {
    if (spot.instance != 0u) {
      normal = into(backAxesOf(spot.instance), normal);
      side = dot(into(backAxesOf(spot.instance), base), flat);
    }
  }
  let turned = unitOf(normal) * signOf(side);
  return select(flat, turned, abs(side) > 0.0 && dot(turned, turned) > 0.5);
}
