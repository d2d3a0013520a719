import { type Geometry, type Material, type Mesh, THREE } from "./_three.ts";

/** Ends a fragment shader whose colour is light, as three.js ends its own. */
export const EXPOSE = `
  #include <tonemapping_fragment>
  #include <colorspace_fragment>`;

/** A material of our own shaders, with the first values of their uniforms. */
export function shaderMaterial(
  [vertexShader, fragmentShader]: [string, string],
  values: Record<string, unknown>,
): Material {
  const uniforms = Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, { value }]),
  );
  return new THREE.ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms,
    side: THREE.DoubleSide,
  });
}

/** Sets uniforms. */
export function setUniforms({ uniforms }: Material, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) uniforms[name].value = value;
}

/** A mesh that its vertex shader places. By default it is a square from −1 to 1. */
export function shaded(
  material: Material,
  geometry: Geometry = new THREE.PlaneGeometry(2, 2),
): Mesh {
  return Object.assign(new THREE.Mesh(geometry, material), { frustumCulled: false });
}

/** GLSL for a ball that is drawn as a disc through its centre, facing the eye. */
export const DISC = `
varying vec2 spot;
varying mat3 facing;
vec4 disc(vec3 center, float radius) {
  vec3 seen = (modelViewMatrix * vec4(center, 1.)).xyz, back = -normalize(seen);
  vec3 right = normalize(cross(vec3(0., 1., 1e-4), back)), up = cross(back, right);
  spot = position.xy;
  facing = transpose(mat3(viewMatrix)) * mat3(right, up, back);
  return projectionMatrix * vec4(seen + (right * spot.x + up * spot.y) * radius, 1.);
}`;

/** GLSL for the world normal of that ball. */
export const DISC_NORMAL = `
varying vec2 spot;
varying mat3 facing;
vec3 discNormal() {
  if (dot(spot, spot) > 1.) discard;
  return normalize(facing * vec3(spot, sqrt(1. - dot(spot, spot))));
}`;
