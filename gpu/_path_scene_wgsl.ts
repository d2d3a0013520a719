/** WGSL that reads the packed scene: tables, random numbers, textures and surfaces. */
export const PATH_SCENE_WGSL = /* wgsl */ `
@group(0) @binding(1) var<storage, read> bvh: array<vec4u>;
// The tables are bound twice, to be read by row and by word.
@group(0) @binding(2) var<storage, read> rows: array<vec4u>;
@group(0) @binding(3) var<storage, read> words: array<u32>;
@group(0) @binding(4) var<storage, read> texels: array<u32>;

const PI = 3.14159265;

fn row(address: u32) -> vec4f { return bitcast<vec4f>(rows[address]); }
fn real(address: u32) -> f32 { return bitcast<f32>(words[address]); }
fn largest(a: vec3f) -> f32 { return max(a.x, max(a.y, a.z)); }

// The choice of a distribution on which 31 random bits fall.
fn choose(distribution: u32, choices: u32, bits: u32) -> u32 {
  var first = distribution;
  for (var count = choices; count > 1u; count -= count >> 1u) {
    first += select(0u, count >> 1u, words[first + (count >> 1u)] <= bits);
  }
  return first - distribution;
}

fn chance(entry: u32) -> f32 { return f32(words[entry + 1u] - words[entry]) / 2147483648.0; }

fn remainder(entry: u32, bits: u32) -> f32 {
  return (f32(bits - words[entry]) + 0.5) / f32(words[entry + 1u] - words[entry]);
}

fn hash(value: u32) -> u32 {
  let a = (value ^ (value >> 16u)) * 0x7feb352du;
  let b = (a ^ (a >> 15u)) * 0x846ca68bu;
  return b ^ (b >> 16u);
}

fn unit(bits: u32) -> f32 { return f32(bits >> 8u) / 16777216.0; }
fn units(bits: vec4u) -> vec4f { return vec4f(bits >> vec4u(8u)) / 16777216.0; }

fn permute(value: vec4u, seed: vec4u) -> vec4u {
  var x = ((value ^ (value * 0x3d20adeau)) + seed) * ((seed >> vec4u(16u)) | vec4u(1u));
  x ^= x * 0x05526c56u;
  return x ^ (x * 0x53a22864u);
}

// The point of a bit-reversed index in the scrambled Sobol sequence that the seed names.
fn sobol(reversed: u32, seed: u32) -> vec4u {
  let index = permute(vec4u(reversed), vec4u(seed)).x;
  let at = SOBOL_ROWS + vec4u(0u, 256u, 512u, 768u) +
    ((vec4u(index) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u));
  var seeds = seed * vec4u(0x2c1b3c6du, 0x297a2d39u, 0x1b873593u, 0x27d4eb2fu);
  seeds = (seeds ^ (seeds >> vec4u(15u))) * 0x7feb352du;
  seeds ^= seeds >> vec4u(16u);
  return reverseBits(permute(rows[at.x] ^ rows[at.y] ^ rows[at.z] ^ rows[at.w], seeds));
}

// Built-in sines are only dependable from -PI to PI.
fn circle(turns: f32) -> vec2f {
  let angle = (turns - round(turns)) * 2.0 * PI;
  return normalize(vec2f(cos(angle), sin(angle)));
}

fn onSphere(y: f32, turns: f32) -> vec3f {
  let around = circle(turns) * sqrt(max((1.0 - y) * (1.0 + y), 0.0));
  return vec3f(around.x, y, around.y);
}

fn texel(first: u32, index: i32, flags: u32) -> vec4f {
  if (HAS_FLOAT_TEXELS && (flags & FLOAT_TEXELS) != 0u) {
    let at = first + u32(index) * 4u;
    return bitcast<vec4f>(vec4u(texels[at], texels[at + 1u], texels[at + 2u], texels[at + 3u]));
  }
  let bytes = (vec4u(texels[first + u32(index)]) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
  let at = SRGB_TABLE + bytes;
  return vec4f(real(at.x), real(at.y), real(at.z), f32(bytes.w) / 255.0);
}

fn sampleTexture(texture: u32, uvs: vec4f) -> vec4f {
  let header = rows[texture];
  let size = vec2i(header.yz);
  let flags = header.w;
  let uv = select(uvs.xy, uvs.zw, (flags & SECOND_UV) != 0u);
  let matrix = row(texture + 1u);
  let t = matrix.xy * uv.x + matrix.zw * uv.y + row(texture + 2u).xy;
  let wrap = vec2u(flags, flags >> 2u) & vec2u(3u);
  let repeats = wrap == vec2u(0u);
  let mirrored = abs(t - 2.0 * round(t * 0.5));
  let wrapped = select(select(t, mirrored, wrap == vec2u(WRAP_MIRROR)), t - floor(t), repeats);
  let point = saturate(wrapped) * vec2f(size);
  if ((flags & NEAREST) != 0u) {
    let at = min(vec2i(point), size - 1);
    return texel(header.x, at.y * size.x + at.x, flags);
  }
  let corner = floor(point - 0.5);
  let weight = point - 0.5 - corner;
  let low = select(vec2i(corner), select(vec2i(0), size - 1, repeats), corner < vec2f(0.0));
  let next = vec2i(corner) + 1;
  let high = select(next, select(size - 1, vec2i(0), repeats), next >= size);
  let at = vec4i(low.yy, high.yy) * size.x + vec4i(low.x, high.x, low.x, high.x);
  return mix(
    mix(texel(header.x, at.x, flags), texel(header.x, at.y, flags), weight.x),
    mix(texel(header.x, at.z, flags), texel(header.x, at.w, flags), weight.x),
    weight.y,
  );
}

// A point of a triangle, by the rows of what it belongs to.
struct Spot { instance: u32, triangle: u32, surface: u32, flags: u32, uv: vec2f }

// Where a spot is. The normal is as long as twice the area; the magnitude bounds the rounding.
struct Place { position: vec3f, areaNormal: vec3f, magnitude: vec3f, corner: vec3f, edges: mat2x3f }

fn instanceRow(instance: u32) -> u32 { return words[INSTANCES] + instance * INSTANCE_ROWS; }

fn spotOf(instanceNumber: u32, triangleNumber: u32, uv: vec2f) -> Spot {
  let instance = instanceRow(instanceNumber);
  let triangle = rows[instance + 4u].x + triangleNumber;
  let surface = rows[instance + 4u].y + rows[triangle].w;
  return Spot(instance, triangle, surface, rows[surface + 2u].x, uv);
}

fn isMoved(instance: u32) -> bool { return HAS_INSTANCES && rows[instance + 4u].z != 0u; }

fn linearPart(instance: u32) -> mat3x3f {
  return mat3x3f(row(instance).xyz, row(instance + 1u).xyz, row(instance + 2u).xyz);
}

fn locate(spot: Spot) -> Place {
  let corners = rows[spot.triangle];
  var a = row(corners.x).xyz;
  let b = row(corners.y).xyz;
  let c = row(corners.z).xyz;
  var edges = mat2x3f(b - a, c - a);
  var magnitude = max(abs(a), max(abs(b), abs(c)));
  if (isMoved(spot.instance)) {
    let m = linearPart(spot.instance);
    let shift = row(spot.instance + 3u).xyz;
    a = m * a + shift;
    edges = m * edges;
    magnitude = mat3x3f(abs(m[0]), abs(m[1]), abs(m[2])) * magnitude + abs(shift);
  }
  return Place(a + edges * spot.uv, cross(edges[0], edges[1]), magnitude, a, edges);
}

fn liftedPosition(place: Place, normal: vec3f) -> vec3f {
  let lift = dot(abs(normal), place.magnitude) * 1e-6 + largest(place.magnitude) * 2e-7;
  return place.position + normal * lift;
}

fn vertexNormal(vertex: u32) -> vec3f {
  let xy = unpack2x16snorm(rows[vertex].w);
  let z = 1.0 - abs(xy.x) - abs(xy.y);
  return normalize(vec3f(xy + select(vec2f(-1.0), vec2f(1.0), xy < vec2f(0.0)) * max(-z, 0.0), z));
}

fn shadingNormal(spot: Spot, flat: vec3f) -> vec3f {
  if (!HAS_SMOOTH || (spot.flags & SMOOTH) == 0u) { return flat; }
  let corners = rows[spot.triangle];
  var normal = mat3x3f(vertexNormal(corners.x), vertexNormal(corners.y), vertexNormal(corners.z)) *
    vec3f(1.0 - spot.uv.x - spot.uv.y, spot.uv);
  if (isMoved(spot.instance)) {
    let m = linearPart(spot.instance);
    normal = mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * normal;
  }
  let side = dot(normal, flat);
  return select(flat, normalize(normal) * sign(side), side != 0.0);
}

fn interpolate(spot: Spot, offset: u32) -> vec4f {
  if (offset == 0u) { return vec4f(0.0); }
  let corners = rows[spot.triangle] + offset;
  let a = row(corners.x);
  return a + (row(corners.y) - a) * spot.uv.x + (row(corners.z) - a) * spot.uv.y;
}

// A factor times a texture, if there is one, and perhaps the vertex colour.
fn textured(spot: Spot, factor: vec4f, texture: u32, tinted: bool) -> vec4f {
  let offsets = rows[spot.surface + 3u];
  var color = factor;
  if (HAS_TEXTURES && texture != 0u) {
    color *= sampleTexture(texture, interpolate(spot, offsets.x));
  }
  if (HAS_COLORS && tinted && offsets.y != 0u) { color *= interpolate(spot, offsets.y); }
  return color;
}

fn baseColor(spot: Spot) -> vec4f {
  return textured(spot, row(spot.surface), rows[spot.surface + 2u].y, true);
}

fn emission(spot: Spot) -> vec3f {
  let unlit = (spot.flags & UNLIT) != 0u;
  let textures = rows[spot.surface + 2u];
  return textured(spot, row(spot.surface + 1u), select(textures.z, textures.y, unlit), unlit).rgb;
}

// Makes each ray decide anew whether it passes a translucent triangle.
var<private> salt: u32;

fn acceptHit(instance: u32, triangle: u32, u: f32, v: f32) -> bool {
  if (!HAS_ALPHA) { return true; }
  let spot = spotOf(instance, triangle, vec2f(u, v));
  if ((spot.flags & (MASKED | BLENDED)) == 0u) { return true; }
  let alpha = baseColor(spot).a;
  if ((spot.flags & MASKED) != 0u) { return alpha >= row(spot.surface + 1u).w; }
  return unit(hash(hash(salt + instance) + triangle)) < alpha;
}
`;
