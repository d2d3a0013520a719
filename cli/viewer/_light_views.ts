// Views of the light alone. They patch the scene's own materials, as an application may, and the
// copies that `engines/` makes keep the patch.
import { type Material, meshesOf, type Node } from "./_three.ts";

/** The views that the scene's own materials draw, in the order of the uniform `shownView`. */
export const LIGHT_VIEWS = ["lit", "light", "false", "color"];

/** False colour has one of these for each stop, from dark to bright, in sRGB. */
export const FALSE_COLORS = [
  ...["#30123b", "#4145ab", "#3e9bfe", "#19d5cd", "#46f884"],
  ...["#a4fc3c", "#e1dd37", "#fea431", "#ef5a11", "#a91601"],
];

/** The stops above white, at the present exposure, at which the second colour starts. */
export const FIRST_STOP = -6;

/** The uniforms, which all materials share. */
export const lightView = { shownView: { value: 0 }, shownExposure: { value: 1 } };

const COLORS = FALSE_COLORS.map((hex) =>
  `vec3(${hex.match(/\w\w/g)!.map((digits) => parseInt(digits, 16))}) / 255.`
);

/** What goes before each of three.js's chunks. */
const BEFORE = {
  // The surface becomes white and matte.
  lights_physical_fragment:
    `if (isLightOnly) { diffuseColor.rgb = vec3(1.); metalnessFactor = 0.; }`,
  lights_lambert_fragment: `if (isLightOnly) diffuseColor.rgb = vec3(1.);`,
  opaque_fragment: `
    if (isLightOnly) outgoingLight = reflectedLight.directDiffuse + reflectedLight.indirectDiffuse;`,
  dithering_fragment: `
    if (shownView == 2) {
      float stops = log2(max(dot(outgoingLight, vec3(.2126, .7152, .0722)) * shownExposure, 1e-9));
      int band = int(clamp(stops - (${FIRST_STOP - 1}.), 0., ${COLORS.length - 1}.));
      gl_FragColor.rgb = vec3[](${COLORS})[band];
    }
    if (shownView == 3) gl_FragColor.rgb = linearToOutputTexel(diffuseColor).rgb;`,
};

/** A matte surface has no coat to take a share of the light. */
const NO_COAT = `
  if (isLightOnly) {
    material.specularColor = material.specularColorBlended = vec3(0.);
    material.specularF90 = 0.;
  }`;

function patch(shader: Parameters<Material["onBeforeCompile"]>[0]): void {
  Object.assign(shader.uniforms, lightView);
  const patched = shader.fragmentShader.replace(/#include <(\w+)>/g, (line, name) => {
    const after = name === "lights_physical_fragment" ? NO_COAT : "";
    return `${BEFORE[name as keyof typeof BEFORE] ?? ""}\n${line}${after}`;
  });
  shader.fragmentShader = `uniform int shownView; uniform float shownExposure;
    #define isLightOnly (shownView == 1 || shownView == 2)\n${patched}`;
}

/** Lets all lit materials below a node draw these views. */
export function addLightViews(root: Node): void {
  for (const { material } of meshesOf(root)) {
    if (!material.isMeshBasicMaterial) material.onBeforeCompile = patch;
  }
}
