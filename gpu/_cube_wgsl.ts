/** WGSL for the texels of a cube map. */
export const CUBE_WGSL = /* wgsl */ `
// The direction through a point of a face, with both coordinates from -1 to 1.
fn faceDirection(face: u32, p: vec2f) -> vec3f {
  let side = select(1.0, -1.0, (face & 1u) == 1u);
  let onX = vec3f(side, -p.y, -side * p.x);
  let onY = vec3f(p.x, side, side * p.y);
  let onZ = vec3f(side * p.x, -p.y, side);
  return normalize(select(select(onZ, onY, face < 4u), onX, face < 2u));
}

// The middle of a texel, from -1 to 1.
fn texelCenter(texel: vec2u, size: u32) -> vec2f {
  return (vec2f(2u * texel + 1u) - f32(size)) / f32(size);
}

// Good to single precision up to 1, where the built-in atan may be off by 4096 units in the last
// place. Halving the angle twice brings it within reach of a short series.
fn exactAtan(tangent: f32) -> f32 {
  let halved = tangent / (1.0 + sqrt(1.0 + tangent * tangent));
  let t = halved / (1.0 + sqrt(1.0 + halved * halved));
  let s = t * t;
  return 4.0 * t * (1.0 - s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s / 9.0))));
}

// The exact solid angle of a texel, as two triangles (Van Oosterom and Strackee). The usual
// difference of four arctangents would lose most of its digits.
fn texelSolidAngle(center: vec2f, size: u32) -> f32 {
  let reach = 1.0 / f32(size);
  let a = vec3f(center - reach, 1.0);
  let c = vec3f(center + reach, 1.0);
  let b = vec3f(c.x, a.y, 1.0);
  let d = vec3f(a.x, c.y, 1.0);
  let ends = length(a) * length(c) + dot(a, c);
  let between = a * length(c) + c * length(a);
  let tangents = 4.0 * reach * reach /
    vec2f(ends * length(b) + dot(between, b), ends * length(d) + dot(between, d));
  return 2.0 * exactAtan((tangents.x + tangents.y) / (1.0 - tangents.x * tangents.y));
}
`;

/** WGSL that drops NaN and infinity. It reads the bits, as a compiler may assume neither occurs. */
export const FINITE_WGSL = /* wgsl */ `
fn isFinite(color: vec3f) -> vec3<bool> {
  return (bitcast<vec3u>(color) & vec3u(0x7f800000u)) != vec3u(0x7f800000u);
}

// The finite components of a colour, and 1 in w if any was not.
fn finiteColor(color: vec3f) -> vec4f {
  let finite = isFinite(color);
  return vec4f(select(vec3f(0.0), color, finite), f32(!all(finite)));
}
`;
