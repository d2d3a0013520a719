import { EXPOSE } from "./_shaded.ts";

/** `window` is the place in the middle of the picture, and how many pictures a page spans. */
const ON_PAGE = `uniform vec4 window;
vec4 onPage(vec2 place) { return vec4((place - window.xy) * window.zw * vec2(2., -2.), 0., 1.); }`;

const VERTEX = `${ON_PAGE}
attribute vec2 place;
attribute float chart;
uniform bool isFlat;
varying vec3 seen;
varying vec2 at;
flat varying float hue;
#include <clipping_planes_pars_vertex>
void main() {
  #include <begin_vertex>
  #include <project_vertex>
  #include <clipping_planes_vertex>
  seen = mvPosition.xyz; at = place; hue = chart;
  if (isFlat) gl_Position = onPage(place);
}`;

const FRAGMENT = `
uniform vec2 size;
uniform float density;
uniform bool showsCharts, isFlat;
varying vec3 seen;
varying vec2 at;
flat varying float hue;
#include <clipping_planes_pars_fragment>
void main() {
  vec4 diffuseColor = vec4(1.);
  #include <clipping_planes_fragment>
  vec2 texel = at * size, dx = dFdx(texel), dy = dFdy(texel);
  vec3 area = cross(dFdx(seen), dFdy(seen));
  float stops = .5 * log2(max(abs(dx.x * dy.y - dx.y * dy.x) / length(area), 1e-20)) - log2(density);
  vec3 color = mix(vec3(.3, .8, .35), stops < 0. ? vec3(.15, .35, 1.) : vec3(1., .2, .15), min(abs(stops) / 2., 1.));
  if (showsCharts) color = .6 + .38 * cos(6.2832 * (hue + vec3(0., .33, .67)));
  // The squares fade before they are too small for the pixels.
  float square = mod(floor(texel.x) + floor(texel.y), 2.) - .5;
  color *= .85 + square * (showsCharts ? .1 : .3) * smoothstep(.8, .3, max(length(dx), length(dy)));
  if (size.x == 0.) color = vec3(.45);
  if (!isFlat) color *= .6 + .4 * abs(dot(normalize(area), normalize(seen)));
  gl_FragColor = vec4(color, 1.);
}`;

/** For a page of light. */
export const PAGE_SHADERS: [string, string] = [
  `${ON_PAGE} varying vec2 at; void main() { at = uv; gl_Position = onPage(uv); }`,
  `uniform sampler2D page; uniform float scale; varying vec2 at;
void main() { gl_FragColor = vec4(texture(page, at).rgb * scale, 1.); ${EXPOSE}
}`,
];

/** For texels or charts, on the surfaces or flat on their page. */
export const LAYOUT_SHADERS: [string, string] = [VERTEX, FRAGMENT];
