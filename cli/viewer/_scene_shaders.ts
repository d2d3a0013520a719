// GLSL for the scene and its shadows.
import { COMMON_GLSL } from "./_shaders.ts";

/** The most lights that the page draws. */
export const MOST_LIGHTS = 8;

/** A light's five rows, and the views of its shadow map. */
export const LIGHT_GLSL = `
struct Light {
  vec3 position; float range;
  vec3 axis; float kind; // 0 point, 1 spot, 2 directional
  vec3 color; float dropOff;
  vec3 attenuation; float isVrml;
  vec2 cone; float firstLayer;
};
uniform vec4 lights[${MOST_LIGHTS * 5}];
uniform float lightCount, focusRadius, reach;

Light lightAt(int index) {
  vec4 a = lights[index * 5], b = lights[index * 5 + 1], c = lights[index * 5 + 2];
  vec4 d = lights[index * 5 + 3], e = lights[index * 5 + 4];
  return Light(a.xyz, a.w, b.xyz, b.w, c.xyz, c.w, d.xyz, d.w, e.xy, e.z);
}

// A directional light has three views, from the middle of the bake out to the whole scene.
float viewRadius(int view) {
  return focusRadius * pow(max(reach / focusRadius, 1.0), float(view) / 2.0);
}

vec4 shadowClip(Light light, int view, vec3 point) {
  if (light.kind == 2.0) {
    vec3 across = normalize(cross(light.axis, abs(light.axis.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    return vec4(dot(point, across), dot(point, cross(light.axis, across)), 0, viewRadius(view));
  }
  vec3 way = point - light.position;
  way = view < 2 ? way.yzx : view < 4 ? way.zxy : way;
  float depth = view % 2 == 0 ? way.z : -way.z;
  return vec4(way.xy, depth - focusRadius * 1e-3, depth);
}

float shadowDepth(Light light, vec3 point) {
  if (light.kind == 2.0) return dot(point, light.axis) / reach * 0.49 + 0.5;
  return distance(point, light.position) / (length(light.position) + reach * 1.02);
}
`;

/** Places a vertex by `CLIP`, and gives a fragment's colour before light. */
export const SURFACE_GLSL = `
uniform sampler2D baseTexture, emissiveTexture;
uniform vec4 baseColor, uvRows[4];
uniform vec3 emissive;
uniform float cutoff, isUnlit, isBlended, isSurface;
VARYING vec3 point, smoothNormal;
VARYING vec4 tint, uvs;
#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;
layout(location = 3) in vec2 uv0;
layout(location = 4) in vec2 uv1;
layout(location = 5) in mat4 matrix;

// A row holds the factors of u and v, an offset, and which set it reads.
float mapped(vec4 row) {
  return dot(row.xyz, vec3(row.w > 0.0 ? uv1 : uv0, 1));
}

void main() {
  point = (matrix * vec4(position, 1)).xyz;
  vec3 x = matrix[0].xyz, y = matrix[1].xyz, z = matrix[2].xyz;
  vec3 turned = mat3(cross(y, z), cross(z, x), cross(x, y)) * normal;
  smoothNormal = turned / max(length(turned), 1e-30);
  tint = color;
  uvs = vec4(mapped(uvRows[0]), mapped(uvRows[1]), mapped(uvRows[2]), mapped(uvRows[3]));
  gl_Position = CLIP;
  gl_PointSize = 2.0;
}
#else
vec4 surfaceColor() {
  return baseColor * tint * texture(baseTexture, uvs.xy);
}
#endif
`;

/** Draws one view of one light's shadow map. */
export const SHADOW_GLSL = `${COMMON_GLSL}${LIGHT_GLSL}
uniform float caster, casterView;
#define CLIP shadowClip(lightAt(int(caster)), int(casterView), point)
${SURFACE_GLSL}
#ifndef VERTEX
void main() {
  if (surfaceColor().a < max(cutoff, isBlended * 0.5)) discard;
  gl_FragDepth = shadowDepth(lightAt(int(caster)), point);
  pixel = vec4(0);
}
#endif`;

/** Draws the scene under its probes and its lights. */
export const SCENE_GLSL = `${COMMON_GLSL}${LIGHT_GLSL}
#define CLIP project(point)
${SURFACE_GLSL}
#ifndef VERTEX
uniform sampler2D gridProbes;
uniform sampler2DArrayShadow shadows;
uniform vec4 meanProbe[7];
uniform vec3 gridMin, gridMax, gridCounts;
uniform float showsLighting, showsBaked, showsLights;

// The blend of ProbeSampler, fading to the mean of all probes a few cells outside the grid.
vec3 bakedLight(vec3 normal) {
  vec3 wanted = (point - gridMin) / (gridMax - gridMin) * gridCounts + normal * 0.5 - 0.5;
  vec3 at = clamp(wanted, vec3(0), gridCounts - 1.0), share = fract(at);
  ivec3 counts = ivec3(gridCounts);
  vec4 sum = vec4(0);
  for (int corner = 0; corner < 8; corner++) {
    ivec3 offset = ivec3(corner) >> ivec3(0, 1, 2) & 1, cell = min(ivec3(at) + offset, counts - 1);
    vec3 shares = mix(1.0 - share, share, vec3(offset));
    vec4 probe[7] = probeAt(gridProbes, (cell.z * counts.y + cell.y) * counts.x + cell.x);
    sum += vec4(irradiance(probe, normal), 1) * shares.x * shares.y * shares.z * probe[6].w;
  }
  float outside = smoothstep(1.0, 3.0, distance(wanted, at));
  return max(mix(sum.rgb / sum.a, irradiance(meanProbe, normal), outside), 0.0);
}

float unshadowed(Light light, vec3 faceNormal) {
  float texel = 1.0 / float(textureSize(shadows, 0).x);
  int view = 0;
  vec3 lifted;
  if (light.kind == 2.0) {
    vec2 spot = abs(shadowClip(light, 0, point).xy);
    while (view < 2 && max(spot.x, spot.y) > viewRadius(view) * 0.98) view++;
    lifted = point + faceNormal * viewRadius(view) * texel * 5.0;
  } else {
    lifted = point + faceNormal * distance(point, light.position) * texel * 5.0;
    vec3 way = lifted - light.position, size = abs(way);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    view = axis * 2 + int(way[axis] < 0.0);
  }
  vec4 clip = shadowClip(light, view, lifted);
  vec2 middle = clip.xy / clip.w * 0.5 + 0.5;
  vec2 layerAndDepth = vec2(light.firstLayer + float(view), shadowDepth(light, lifted));
  float sum = 0.0;
  for (int tap = 0; tap < 4; tap++) {
    vec2 spot = middle + (vec2(tap & 1, tap >> 1) - 0.5) * texel;
    sum += textureGrad(shadows, vec4(spot, layerAndDepth), vec2(0), vec2(0));
  }
  return sum / 4.0;
}

// The share of a point or spot light's intensity that arrives.
float falloff(Light light, vec3 toLight) {
  float r = distance(light.position, point), cosine = clamp(-dot(toLight, light.axis), -1.0, 1.0);
  float divisor = dot(light.attenuation, vec3(1, r, r * r));
  if (r > light.range) return 0.0;
  if (light.isVrml > 0.0) {
    float cone = (light.cone.y - acos(cosine)) / max(light.cone.y - light.cone.x, 1e-4);
    cone = clamp(cone, 0.0, 1.0) * pow(max(cosine, 1e-6), light.dropOff);
    return (light.kind == 1.0 ? cone : 1.0) / max(divisor, 1.0);
  }
  vec2 edges = cos(light.cone);
  float cone = clamp((cosine - edges.y) / max(edges.x - edges.y, 1e-5), 0.0, 1.0);
  return (light.kind == 1.0 ? cone * cone : 1.0) * (1.0 - pow(r / light.range, 4.0)) / divisor;
}

vec3 directLight(vec3 normal, vec3 faceNormal) {
  vec3 sum = vec3(0);
  for (int i = 0; i < int(lightCount * showsLights); i++) {
    Light light = lightAt(i);
    vec3 toLight = light.kind == 2.0 ? -light.axis : normalize(light.position - point);
    float share = max(dot(normal, toLight), 0.0) * (light.kind == 2.0 ? 1.0 : falloff(light, toLight));
    if (share > 0.0) sum += light.color * share * unshadowed(light, faceNormal);
  }
  return sum;
}

void main() {
  vec4 color = surfaceColor();
  vec3 glow = emissive * texture(emissiveTexture, uvs.zw).rgb;
  // This normal faces the eye, whichever way the triangle is wound.
  vec3 faceNormal = normalize(cross(normalize(dFdx(point)), normalize(dFdy(point))));
  if (color.a < cutoff || point.y > cutHeight) discard;
  vec3 normal = length(smoothNormal) > 0.01 ? normalize(smoothNormal) : faceNormal;
  if (dot(normal, faceNormal) < 0.0) normal = -normal;
  vec3 shown;
  if (isSurface == 0.0) {
    shown = toSrgb(min(dot(glow, glow) > 0.0 ? glow * tint.rgb : color.rgb, 1.0));
  } else if (showsLighting == 0.0) {
    shown = toSrgb(min(color.rgb * (0.55 + 0.45 * abs(dot(normal, forward))) + glow, 1.0));
  } else if (isUnlit > 0.0) {
    shown = display(color.rgb);
  } else {
    vec3 arriving = bakedLight(normal) * showsBaked + directLight(normal, faceNormal);
    shown = display(color.rgb * arriving / PI + glow);
  }
  pixel = vec4(shown, isBlended > 0.0 ? color.a : 1.0);
}
#endif`;
