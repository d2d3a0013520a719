import { type Language, translate } from "./_dialect.ts";
import type { Prepared } from "./_prepare.ts";

// Babylon.js adds its own `lightmapTexture` to the finished colour, or multiplies that by it, so the
// surface's colour or its reflections would be wrong. We fill in its ambient term instead, which
// like all its diffuse light is irradiance over π.
const MAIN = `
#if BAKED_ID > 0 && !defined(UNLIT)
#ifdef BAKED_LIGHTMAP
vec3 bakedLight = bakedTexel.rgb * UNIFORM.bakedScale;
vec3 bakedOpen = vec3(1.);
#else
vec3 bakedLight = bakedIrradiance(atlas, UNIFORM.bakedFrame, VARYING.vPositionW, normalW);
vec3 bakedOpen = aoOut.ambientOcclusionColor;
#endif
finalAmbient = bakedLight / 3.14159265 * surfaceAlbedo * bakedOpen;
#if !defined(LEGACY_SPECULAR_ENERGY_CONSERVATION) && defined(METALLICWORKFLOW)
finalAmbient *= 1. - baseSpecularEnvironmentReflectance;
#endif
#if defined(SS_REFRACTION) && !defined(LEGACY_SPECULAR_ENERGY_CONSERVATION)
finalAmbient *= subSurfaceOut.refractionOpacity;
#endif
#ifdef CLEARCOAT
finalAmbient *= clearcoatOut.conservationFactor;
#endif
#ifdef REFLECTION
finalIrradiance = vec3(0.);
#endif
#if defined(BAKED_REFLECTIONS) || !defined(REFLECTION)
vec3 bakedGloss = colorSpecularEnvironmentReflectance * bakedRadiance(atlas, UNIFORM.bakedFrame, VARYING.vPositionW, normalW, viewDirectionW, roughness, bakedLight);
#if defined(ENVIRONMENTBRDF) && defined(MS_BRDF_ENERGY_CONSERVATION)
bakedGloss *= coloredEnergyConservationFactor;
#endif
#ifdef CLEARCOAT
bakedGloss += (1. - clearcoatOut.conservationFactor) * bakedRadiance(atlas, UNIFORM.bakedFrame, VARYING.vPositionW, clearcoatOut.clearCoatNormalW, viewDirectionW, clearcoatOut.clearCoatRoughness, bakedLight);
#endif
finalAmbient += bakedGloss;
#ifdef REFLECTION
finalRadianceScaled = vec3(0.);
#ifdef CLEARCOAT
clearcoatOut.finalClearCoatRadianceScaled = vec3(0.);
#endif
#if defined(SHEEN) && defined(ENVIRONMENTBRDF)
sheenOut.finalSheenRadianceScaled = vec3(0.);
#endif
#endif
#ifdef SHEEN
finalAmbient += sheenOut.sheenColor * bakedLight * .05;
#endif
#endif
#ifdef BAKED_LIGHTS
finalDiffuse = vec3(0.);
#ifdef SPECULARTERM
finalSpecularScaled *= bakedHighlights(3.14159265 * diffuseBase, bakedLight, roughness);
#endif
#ifdef CLEARCOAT
finalClearCoatScaled *= bakedHighlights(3.14159265 * diffuseBase, bakedLight, clearcoatOut.clearCoatRoughness);
#endif
#ifdef SHEEN
finalSheenScaled = vec3(0.);
#endif
#endif
#endif
`;

/** Picks the varying of the lightmap's UV set, of which Babylon.js has six. */
const lightmapTexel = (sample: string) =>
  [1, 2, 3, 4, 5, 6].map((set) =>
    `#if BAKED_UV == ${set}\nvec4 bakedTexel = ${sample}, VARYING.vMainUV${set});\n#endif\n`
  ).join("");

/** The code of a material plugin, by the place where it goes in the PBR fragment shader. */
export function babylonShader(
  bake: Prepared<unknown> | undefined,
  language: Language,
): Record<string, string> {
  const wgsl = language === "wgsl";
  const declare = (name: string) =>
    wgsl
      ? `var ${name}: texture_2d<f32>;\nvar ${name}Sampler: sampler;`
      : `uniform highp sampler2D ${name};`;
  const sample = wgsl ? "textureSample(bakedMap, bakedMapSampler" : "texture2D(bakedMap";
  const main = lightmapTexel(sample) + MAIN;
  return {
    CUSTOM_FRAGMENT_DEFINITIONS: `#if BAKED_ID > 0
${declare("bakedAtlas")}
#ifdef BAKED_LIGHTMAP
${declare("bakedMap")}
#endif
${bake?.code(language) ?? ""}
#endif`,
    CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: translate(main, language)
      .replaceAll("UNIFORM.", wgsl ? "uniforms." : "")
      .replaceAll("VARYING.", wgsl ? "fragmentInputs." : ""),
  };
}
