import type { Contents } from "./_contents.ts";
import type { Atlas } from "./_pack_atlas.ts";
import { probeShader } from "./_probe_shader.ts";
import { reflectionShader } from "./_reflection_shader.ts";

// A cube map knows the light at one point, and none of the direct light of point, spot and
// directional lights. A surface's own irradiance knows both, so a rough surface reflects that, and
// a smoother one dims the cube map where it gets much less light than the cube map's point does.
const COMMON = `
vec3 bakedPoint(mat4 toBake, vec3 p) {
  return (toBake * vec4(p, 1.)).xyz;
}
vec3 bakedDirection(mat4 toBake, vec3 d) {
  return normalize((toBake * vec4(d, 0.)).xyz);
}
float bakedShare(vec3 part, vec3 whole) {
  return min(dot(part, vec3(1.)) / (dot(whole, vec3(1.)) + 1e-20), 1.);
}
float bakedRough(float roughness) {
  return smoothstep(.4, .9, roughness);
}
`;

const SPECULAR = `
vec3 bakedSpecular(ATLAS, vec3 p, vec3 n, vec3 v, float roughness, vec3 even) {
  if (roughness >= .9) { return even; }
  vec3 rooms = bakedRooms(p, n);
  vec3 d = normalize(mix(reflect(-v, n), n, roughness * roughness * roughness * roughness));
  float slack = mix(5., 1.5, smoothstep(0., .5, roughness));
  float seen = bakedShare(slack * even, bakedBlend(atlas, rooms, p, n, 1.));
  return mix(seen * bakedBlend(atlas, rooms, p, d, roughness), even, bakedRough(roughness));
}
`;

const EVEN_SPECULAR = `
vec3 bakedSpecular(ATLAS, vec3 p, vec3 n, vec3 v, float roughness, vec3 even) {
  return even;
}
`;

const diffuseOf = (light: string) => `
vec3 bakedDiffuse(ATLAS, vec3 p, vec3 n) {
  return ${light};
}
`;

/**
 * What an engine's shader calls, with points and unit vectors of its world.
 *
 * `bakedHighlights` is the share that stays of the engine's highlights where the bake holds the
 * lights. They may have no shadows there, so they fade where `direct`, the irradiance that the
 * engine finds, is more than was baked.
 */
export const ENTRIES = {
  irradiance: `vec3 bakedIrradiance(ATLAS, mat4 toBake, vec3 p, vec3 n) {
  return bakedDiffuse(atlas, bakedPoint(toBake, p), bakedDirection(toBake, n));
}`,
  radiance:
    `vec3 bakedRadiance(ATLAS, mat4 toBake, vec3 p, vec3 n, vec3 v, float roughness, vec3 light) {
  vec3 toEye = bakedDirection(toBake, v);
  vec3 facing = bakedDirection(toBake, n);
  return bakedSpecular(atlas, bakedPoint(toBake, p), facing, toEye, roughness, light / 3.14159265);
}`,
  highlights: `float bakedHighlights(vec3 direct, vec3 light, float roughness) {
  return smoothstep(.7, 1., bakedShare(light, direct)) * (1. - bakedRough(roughness));
}`,
};

/** The code that {@linkcode ENTRIES} rest on, with a bake's numbers in it. */
export function bakeShader({ probes, reflections }: Contents, layout: Atlas): string {
  const fromCubes = "3.14159265 * bakedBlend(atlas, bakedRooms(p, n), p, n, 1.)";
  return COMMON +
    (reflections ? reflectionShader(reflections, layout) + SPECULAR : EVEN_SPECULAR) +
    (probes ? probeShader(probes, layout) : diffuseOf(reflections ? fromCubes : "vec3(0.)"));
}
