// GLSL for all but the scene. Each source holds both stages.

/** The camera, the tone curve and the probes. */
export const COMMON_GLSL = `
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp samplerCube;
precision highp sampler2DArrayShadow;
#ifdef VERTEX
#define VARYING out
#else
#define VARYING in
out vec4 pixel;
#endif
const float PI = 3.14159265;
uniform vec3 eye, right, up, forward;
uniform vec2 lens;
uniform float nearPlane, exposure, cutHeight;

vec4 project(vec3 point) {
  vec3 way = point - eye;
  float depth = dot(way, forward);
  return vec4(vec2(dot(way, right), dot(way, up)) * lens, depth - 2.0 * nearPlane, depth);
}

vec3 toSrgb(vec3 color) {
  return mix(color * 12.92, 1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color));
}

// The curve of preview.png: light up to 0.6 stays as it is, and the rest rolls off to white.
vec3 display(vec3 light) {
  vec3 x = max(light * exposure, 0.0);
  return toSrgb(min(x, 0.6) + 0.4 - 0.16 / (max(x, 0.6) - 0.2));
}

vec4 probeTexel(sampler2D probes, int index, int texel) {
  return texelFetch(probes, ivec2((index & 255) * 8 + texel, index >> 8), 0);
}

vec4[7] probeAt(sampler2D probes, int index) {
  vec4 texels[7];
  for (int i = 0; i < 7; i++) texels[i] = probeTexel(probes, index, i);
  return texels;
}

vec3 irradiance(vec4 t[7], vec3 n) {
  return 0.886227 * t[0].xyz +
    1.023327 * (vec3(t[0].w, t[1].xy) * n.y + vec3(t[1].zw, t[2].x) * n.z + t[2].yzw * n.x) +
    0.858086 * (t[3].xyz * n.x * n.y + vec3(t[3].w, t[4].xy) * n.y * n.z + t[5].yzw * n.x * n.z) +
    0.247708 * vec3(t[4].zw, t[5].x) * (3.0 * n.z * n.z - 1.0) +
    0.429043 * t[6].xyz * (n.x * n.x - n.y * n.y);
}
`;

/** The cube map at a roughness: level −1 is the sharp one. */
export const CUBE_GLSL = `
#ifndef VERTEX
uniform samplerCube sharp, glossy;
uniform float level, cubeScale;

vec3 reflection(vec3 way) {
  vec3 blurred = textureLod(glossy, way, max(level, 0.0)).rgb;
  return cubeScale * mix(blurred, texture(sharp, way, -0.75).rgb, clamp(-level, 0.0, 1.0));
}
#endif
`;

/** What fills a viewport: a plain backdrop (0), the sky (1), the cube map (2) or its panorama (3). */
export const BACKDROP_GLSL = `${COMMON_GLSL}${CUBE_GLSL}
uniform samplerCube sky;
uniform float backdrop, skyScale;
VARYING vec2 spot;
#ifdef VERTEX
void main() {
  spot = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  gl_Position = vec4(spot, 0, 1);
}
#else
void main() {
  vec3 way = forward + right * spot.x / lens.x + up * spot.y / lens.y;
  vec2 angle = spot * vec2(PI, PI / 2.0);
  if (backdrop == 3.0) way = vec3(cos(angle.x), tan(angle.y), sin(angle.x)) * cos(angle.y);
  vec3 light = backdrop == 1.0 ? skyScale * texture(sky, way).rgb : reflection(way);
  vec3 plain = mix(vec3(0.07, 0.08, 0.1), vec3(0.17, 0.19, 0.23), spot.y * 0.5 + 0.5);
  pixel = vec4(backdrop == 0.0 ? plain : display(light), 1);
}
#endif`;

/**
 * A white sphere for each probe; with `isGhost`, only the marks of the invalid ones; or, if `ball`
 * has a radius, one sphere that mirrors the cube map.
 */
export const SPHERE_GLSL = `${COMMON_GLSL}${CUBE_GLSL}
uniform sampler2D probes;
uniform vec4 ball;
uniform float rings, probeRadius, chosen, isGhost;
VARYING vec3 outward, point;
flat VARYING int index;
#ifdef VERTEX
void main() {
  int quad = gl_VertexID / 6, corner = gl_VertexID % 6, around = int(rings) * 2;
  ivec2 node = ivec2(quad % around, quad / around) + (ivec2(14, 28) >> corner & 1);
  vec2 angle = vec2(node) * PI / rings;
  outward = vec3(cos(angle.x) * sin(angle.y), cos(angle.y), sin(angle.x) * sin(angle.y));
  index = gl_InstanceID;
  vec4 sphere = ball.w > 0.0 ? ball : vec4(probeTexel(probes, index, 7).xyz, probeRadius);
  point = sphere.xyz + outward * sphere.w;
  bool isLeftOut = sphere.y > cutHeight || isGhost * probeTexel(probes, index, 7).w > 0.0;
  gl_Position = isLeftOut ? vec4(2, 2, 2, 1) : project(point);
}
#else
void main() {
  vec3 normal = normalize(outward), view = normalize(point - eye);
  if (ball.w > 0.0) {
    pixel = vec4(display(reflection(reflect(view, normal))), 1);
    return;
  }
  vec3 color = display(irradiance(probeAt(probes, index), normal) / PI);
  vec2 onScreen = vec2(dot(normal, right), dot(normal, up));
  bool onRim = dot(normal, view) > -0.55;
  bool onCross = abs(abs(onScreen.x) - abs(onScreen.y)) < 0.2;
  bool isMarked = probeTexel(probes, index, 7).w == 0.0 && (onRim || onCross);
  if (isGhost > 0.0 && (!isMarked || dot(normal, view) > 0.0)) discard;
  if (isMarked) color = vec3(1, 0.16, 0.62);
  if (float(index) == chosen && onRim) color = vec3(0.3, 0.9, 1);
  pixel = vec4(color, 1);
}
#endif`;
