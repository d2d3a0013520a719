import type { Lighting, Shader } from "./_three_types.ts";

/** Sums the irradiance from the lights, as three.js goes through them. */
const SUM_DIRECT = `
vec3 bakedDirect = vec3(0.);
#ifdef STANDARD
#undef RE_Direct
#define RE_Direct(l, p, n, v, c, m, r) { bakedDirect += l.color * max(dot(n, l.direction), 0.); RE_Direct_Physical(l, p, n, v, c, m, r); }
#endif
`;

const DROP_DIRECT = `
reflectedLight.directDiffuse = vec3(0.);
#ifdef STANDARD
reflectedLight.directSpecular *= bakedHighlights(bakedDirect, bakedLight, material.roughness);
#else
reflectedLight.directSpecular = vec3(0.);
#endif
#ifdef USE_CLEARCOAT
clearcoatSpecularDirect *= bakedHighlights(bakedDirect, bakedLight, material.clearcoatRoughness);
#endif
#ifdef USE_SHEEN
sheenSpecularDirect = vec3(0.);
#endif
`;

const world = (view: string) => `(vec4(${view}, 0.) * viewMatrix).xyz`;

const radiance = (normal: string, roughness: string) =>
  `bakedRadiance(bakedAtlas, bakedFrame, bakedAt, ${world(normal)}, ${
    world("geometryViewDir")
  }, material.${roughness}, bakedLight)`;

/** Patches a shader of `WebGLRenderer`, just after it has gathered its own indirect light. */
export function patchWebGlShader(shader: Shader, { bake, surface, toBake }: Lighting): void {
  // A `lightMap` holds irradiance, which the diffuse term then divides by π.
  const light = surface.lightmap
    ? "lightMapIrradiance"
    : `bakedIrradiance(bakedAtlas, bakedFrame, bakedAt, ${world("geometryNormal")})`;
  const main = `
vec3 bakedAt = ${world("geometryPosition - viewMatrix[3].xyz")};
vec3 bakedLight = ${light};
#ifdef STANDARD
irradiance = vec3(0.);
iblIrradiance = bakedLight;
#if ${bake.contents.reflections ? 1 : "!defined(USE_ENVMAP)"}
radiance = ${radiance("geometryNormal", "roughness")};
#ifdef USE_CLEARCOAT
clearcoatRadiance = ${radiance("geometryClearcoatNormal", "clearcoatRoughness")};
#endif
#endif
#else
irradiance = bakedLight;
iblIrradiance = vec3(0.);
#endif
${surface.replacesLights ? DROP_DIRECT : ""}`;
  shader.fragmentShader = shader.fragmentShader
    .replace(
      "void main() {",
      `uniform highp sampler2D bakedAtlas;\nuniform mat4 bakedFrame;\n${
        bake.code("glsl")
      }${SUM_DIRECT}$&`,
    )
    .replace("#include <lights_fragment_end>", `${main}$&`);
  shader.uniforms.bakedAtlas = { value: bake.atlas };
  shader.uniforms.bakedFrame = {
    get value() {
      return toBake();
    },
  };
}
