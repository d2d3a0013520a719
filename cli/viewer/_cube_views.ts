// A cube map as the background, as a mirror ball and as a panorama.
import { cubeTexture } from "./_half_texture.ts";
import { DISC, DISC_NORMAL, EXPOSE, setUniforms, shaded, shaderMaterial } from "./_shaded.ts";
import type { Mesh, Texture } from "./_three.ts";
import type { HalfImage } from "./view_data.ts";

const FULL_SCREEN = `
varying vec2 spot;
varying vec3 way;
void main() {
  spot = position.xy;
  way = vec3(spot / vec2(projectionMatrix[0][0], projectionMatrix[1][1]), -1.) * mat3(viewMatrix);
  gl_Position = vec4(spot, 1., 1.);
}`;

function cubeMesh(vertex: string, [declarations, direction]: [string, string]): Mesh {
  const fragment = `uniform samplerCube cube; uniform float scale; ${declarations}
void main() {
  gl_FragColor = vec4(texture(cube, ${direction}).rgb * scale, 1.); ${EXPOSE}
}`;
  return shaded(shaderMaterial([vertex, fragment], { cube: null, scale: 0, radius: 0 }));
}

/** What is behind everything. It is drawn last, where nothing else was. */
export function backdrop(): Mesh {
  return Object.assign(cubeMesh(FULL_SCREEN, ["varying vec3 way;", "way"]), { renderOrder: 1 });
}

/** A mirror ball, whose size is the uniform `radius`. */
export function mirrorBall(): Mesh {
  const vertex = `uniform float radius; ${DISC}
void main() { gl_Position = disc(vec3(0.), radius); }`;
  return cubeMesh(vertex, [DISC_NORMAL, "reflect(-facing[2], discNormal())"]);
}

/** A panorama that fills the viewport. */
export function panorama(): Mesh {
  const declarations = `varying vec2 spot;
vec3 toward(vec2 a) { return vec3(cos(a.x) * cos(a.y), sin(a.y), sin(a.x) * cos(a.y)); }`;
  return cubeMesh(FULL_SCREEN, [declarations, `toward(spot * ${Math.PI} * vec2(1., .5))`]);
}

const shown = new WeakMap<Mesh, Uint16Array | undefined>();

/** Shows one level of a cube map on such a mesh; black without one. */
export function showCube(mesh: Mesh, image?: HalfImage, level = 0): void {
  if (shown.get(mesh) === image?.levels[level]) return;
  shown.set(mesh, image?.levels[level]);
  (mesh.material.uniforms.cube.value as Texture | null)?.dispose();
  setUniforms(mesh.material, {
    cube: image ? cubeTexture(image, level) : null,
    scale: image?.scale ?? 0,
  });
}
