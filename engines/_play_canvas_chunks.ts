import { float, type Language, translate } from "./_dialect.ts";
import type { Prepared, Surface } from "./_prepare.ts";

const DECLARATIONS = {
  glsl: "uniform highp sampler2D bakedAtlas;\nuniform mat4 bakedFrame;\nvec3 bakedLight;",
  wgsl: `var bakedAtlas: texture_2d<f32>;
var bakedAtlasSampler: sampler;
uniform bakedFrame: mat4x4f;
var<private> bakedLight: vec3f;`,
};

// PlayCanvas has a non-metal reflect its F0 at any angle and roughness, which is twice too much for
// plaster and far too little for a floor seen from afar. `coat` is a fit to `brdfTable` over F0.
const COAT = `#if defined(LIT_METALNESS) && !defined(LIT_REFRACTION)
  float r = clamp(1. - gloss, 1e-3, 1.);
  float slant = clamp(1. - dot(dViewDirW, litArgs_worldNormal), 1e-3, 1.);
  float coat = 1. - .7 * pow(r, 2.7) + 24. * pow(slant, 5. - 1.5 * r) / (1. + 18. * pow(r, 2.5));
  float f0 = clamp(litArgs_specularity.y, 1e-3, .999);
  gain = mix(min(coat, 1. / f0), 1., litArgs_metalness);
  dDiffuseLight *= max(1. - gain * f0, 0.) / (1. - f0);
#endif`;

const NO_LIGHTMAP = `
#ifdef LIT_IRIDESCENCE
void addLightMap(vec3 a, vec3 b, vec3 c, vec3 d, vec3 e, float f, vec3 g, vec3 h, mat3 i, vec3 j, float k) {}
#else
void addLightMap(vec3 a, vec3 b, vec3 c, vec3 d, vec3 e, float f, vec3 g, vec3 h, mat3 i) {}
#endif`;

/**
 * The shader chunks that light a `StandardMaterial`. PlayCanvas multiplies `dDiffuseLight` by the
 * surface's colour and nothing else, so that is irradiance over π. The lightmap is moved to the
 * ambient light, from which PlayCanvas takes the share that the surface reflects as gloss.
 */
export function playCanvasChunks(
  bake: Prepared<unknown>,
  { surface: { lightmap }, language }: { surface: Surface<unknown>; language: Language },
): Record<"litUserDeclarationPS" | "ambientPS" | "lightmapAddPS" | "reflectionCubePS", string> {
  const where = `atlas, ${language === "wgsl" ? "uniform." : ""}bakedFrame, vPositionW`;
  const light = lightmap ? `dLightmap * ${float(lightmap.scale)}` : `bakedIrradiance(${where}, n)`;
  const ambient = `
void addAmbient(vec3 n) {
  bakedLight = ${light};
  dDiffuseLight += bakedLight / 3.14159265;
}`;
  // PlayCanvas gives the reflected direction, which with the eye's tells the normal.
  const reflection = `
vec3 calcReflection(vec3 d, float gloss) {
  vec3 n = normalize(d + dViewDirW + 1e-4 * litArgs_worldNormal);
  return bakedRadiance(${where}, n, dViewDirW, 1. - gloss, bakedLight);
}
void addReflection(vec3 d, float gloss) {
  float gain = 1.;
${COAT}
  dReflection += vec4(gain * calcReflection(d, gloss), 1.);
}`;
  return {
    litUserDeclarationPS: `\n#ifdef FORWARD_PASS\n${DECLARATIONS[language]}\n${
      bake.code(language)
    }\n#endif\n`,
    lightmapAddPS: translate(NO_LIGHTMAP, language),
    ambientPS: translate(ambient, language),
    reflectionCubePS: translate(reflection, language),
  };
}
