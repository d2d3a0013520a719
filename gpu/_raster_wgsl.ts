/**
 * WGSL that rasterises a scene with the path tracer's surfaces and lights, less their shadows.
 * It follows `tracer/lights.generated.ts`.
 * Positions are measured from the camera, so that a scene far from the origin keeps its digits.
 */
export const RASTER_WGSL = /* wgsl */ `
struct View { toClip: mat4x4f, sky: vec3f, farDepth: f32, ambient: vec3f, lightCount: u32 }
struct Mapping { matrix: vec4f, shift: vec2f, secondSet: f32 }
struct Shape {
  matrix: mat4x4f, base: vec4f, emitted: vec3f, cutoff: f32, baseMap: Mapping, emissiveMap: Mapping,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage> shapes: array<Shape>;
@group(0) @binding(2) var<storage> lights: array<vec4u>;
@group(1) @binding(0) var baseTexture: texture_2d<f32>;
@group(1) @binding(1) var baseSampler: sampler;
@group(1) @binding(2) var emissiveTexture: texture_2d<f32>;
@group(1) @binding(3) var emissiveSampler: sampler;

// Shading every sample lets multisampling smooth textures and cut-outs too.
struct Point {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(perspective, sample) position: vec3f,
  @location(1) @interpolate(perspective, sample) normal: vec3f,
  @location(2) @interpolate(perspective, sample) uvs: vec4f,
  @location(3) @interpolate(perspective, sample) color: vec4f,
  @location(4) @interpolate(flat) shape: u32,
}

fn mapped(map: Mapping, first: vec2f, second: vec2f) -> vec2f {
  let uv = select(first, second, map.secondSet != 0.0);
  return map.matrix.xy * uv.x + map.matrix.zw * uv.y + map.shift;
}

fn place(index: u32, local: vec3f, normal: vec3f, uv: vec2f, uv1: vec2f, color: vec4f) -> Point {
  let m = shapes[index].matrix;
  let position = m * vec4f(local, 1.0);
  let cofactors = mat3x3f(
    cross(m[1].xyz, m[2].xyz), cross(m[2].xyz, m[0].xyz), cross(m[0].xyz, m[1].xyz),
  );
  let uvs = vec4f(
    mapped(shapes[index].baseMap, uv, uv1), mapped(shapes[index].emissiveMap, uv, uv1),
  );
  return Point(view.toClip * position, position.xyz, cofactors * normal, uvs, color, index);
}

fn row(at: u32) -> vec4u { return lights[at]; }

fn irradiance(position: vec3f, flat: vec3f, shading: vec3f) -> vec3f {
  var sum = vec3f(0.0);
  for (var i = 0u; i < view.lightCount; i++) {
    let beam = illuminate(loadLight(i * LIGHT_ROWS), position);
    // The part of the lobe that a smooth normal tips below the triangle is folded back above it.
    let height = dot(beam.direction, flat);
    let cosine = dot(beam.direction, shading);
    let folded = max(cosine, 0.0) + max(cosine - 2.0 * height * dot(flat, shading), 0.0);
    if (height > 0.0) { sum += beam.light * folded; }
  }
  return sum;
}

@fragment
fn shade(point: Point) -> @location(0) vec4f {
  let across = cross(normalize(dpdx(point.position)), normalize(dpdy(point.position)));
  var base = shapes[point.shape].base * point.color;
  var light = shapes[point.shape].emitted;
  if (TEXTURED) {
    base *= textureSampleLevel(baseTexture, baseSampler, point.uvs.xy, 0.0);
    light *= textureSampleLevel(emissiveTexture, emissiveSampler, point.uvs.zw, 0.0).rgb;
  }
  if (MASKED && base.a < shapes[point.shape].cutoff) { discard; }
  if (UNLIT) {
    light = base.rgb;
  } else {
    // Both sides of a surface are lit alike, so its normals are turned to the camera's side.
    let flat = normalize(across) * select(1.0, -1.0, dot(across, point.position) > 0.0);
    let side = dot(point.normal, flat);
    let shading = select(flat, normalize(point.normal) * sign(side), side != 0.0);
    light += base.rgb * (view.ambient + irradiance(point.position, flat, shading) / PI);
  }
  return vec4f(min(light, vec3f(BRIGHTEST)), select(1.0, saturate(base.a), BLENDED));
}

struct Ray {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(perspective, sample) direction: vec3f,
}

// The rows of the matrix for x, y and w are unit axes of the world, as a face spans 90°.
@vertex
fn coverSky(@builtin(vertex_index) corner: u32) -> Ray {
  let xy = vec2f(vec2u(corner & 1u, corner >> 1u) * 4u) - 1.0;
  return Ray(vec4f(xy, view.farDepth, 1.0), (vec4f(xy, 0.0, 1.0) * view.toClip).xyz);
}

@fragment
fn shadeSky(ray: Ray) -> @location(0) vec4f {
  var light = view.sky;
  if (TEXTURED) {
    let d = ray.direction;
    let turn = angleOf(d.z, d.x) / (2.0 * PI);
    let uv = vec2f(turn + 0.5, angleOf(length(d.xz), d.y) / PI);
    light = textureSampleLevel(baseTexture, baseSampler, uv, 0.0).rgb;
  }
  return vec4f(min(light, vec3f(BRIGHTEST)), 1.0);
}
`;
