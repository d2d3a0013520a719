// Each probe as a white ball in its own light.
import type { Vec3 } from "../../geometry/mesh.ts";
import { probeCoefficients } from "../../lighting/probe_coefficients.ts";
import type { Probe } from "../../lighting/probe_set.ts";
import { DISC, DISC_NORMAL, EXPOSE, shaded, shaderMaterial } from "./_shaded.ts";
import { type Mesh, THREE } from "./_three.ts";
import { between } from "./_vectors.ts";

/** A probe has eight texels: 27 coefficients, whether it is valid, and its position. */
const FLOATS = 32, A_ROW = 256;

const TEXEL = `
uniform highp sampler2D probes;
uniform bool isBehind;
flat varying int index, state;
vec4 texel(int i) { return texelFetch(probes, ivec2(index % ${A_ROW} * 8 + i, index / ${A_ROW}), 0); }`;

const VERTEX = `${TEXEL} ${DISC}
uniform float radius, nearest, cutHeight;
uniform int chosen;
uniform bool showsAll, showsInvalid;
void main() {
  index = gl_InstanceID;
  vec3 center = texel(7).xyz;
  float away = length((modelViewMatrix * vec4(center, 1.)).xyz);
  bool isValid = texel(6).w > 0., isFar = away > nearest;
  state = isBehind && index == chosen ? 2 : isValid ? 0 : 1;
  bool isListed = isBehind ? showsInvalid && !isValid : showsAll;
  bool isShown = index == chosen || isListed && isFar && center.y <= cutHeight;
  float size = state == 2 ? max(radius * 1.5, away * .02) : isBehind ? max(radius, away * .008) : radius;
  gl_Position = disc(center, isShown ? size : 0.);
}`;

const FRAGMENT = `${TEXEL} ${DISC_NORMAL}
void main() {
  vec3 n = discNormal();
  bool isRim = length(spot) > .78, isCross = abs(abs(spot.x) - abs(spot.y)) < .2;
  if (state == 2 && isRim) { gl_FragColor = vec4(1., .7, .1, 1.); return; }
  if (state == 1 && (isRim || isCross)) { gl_FragColor = vec4(1., .16, .62, 1.); return; }
  if (isBehind) discard;
  vec4 a = texel(0), b = texel(1), c = texel(2), d = texel(3), e = texel(4), f = texel(5), g = texel(6);
  vec3 light = .282095 * a.rgb + .325735 * (vec3(a.w, b.xy) * n.y + vec3(b.zw, c.x) * n.z + c.yzw * n.x) +
    .273137 * (d.xyz * n.x * n.y + vec3(d.w, e.xy) * n.y * n.z + f.yzw * n.x * n.z) +
    .078848 * vec3(e.zw, f.x) * (3. * n.z * n.z - 1.) + .136569 * g.xyz * (n.x * n.x - n.y * n.y);
  gl_FragColor = vec4(max(light, 0.), 1.); ${EXPOSE}
}`;

/** The balls, and then the marks that show through walls. Positions are taken from `origin`. */
export function probeMarks(probes: Probe[], origin: Vec3): [Mesh, Mesh] {
  const rows = Math.ceil(probes.length / A_ROW), data = new Float32Array(rows * A_ROW * FLOATS);
  data.set(probeCoefficients(probes, FLOATS));
  probes.forEach(({ position, valid }, index) =>
    data.set([Number(valid), ...between(origin, position)], index * FLOATS + 27)
  );
  const texture = new THREE.DataTexture(data, A_ROW * 8, rows, THREE.RGBAFormat, THREE.FloatType);
  const { index, attributes } = new THREE.PlaneGeometry(2, 2);
  const geometry = Object.assign(new THREE.InstancedBufferGeometry(), {
    ...{ index, attributes },
    instanceCount: probes.length,
  });
  const values = {
    probes: Object.assign(texture, { needsUpdate: true }),
    ...{ radius: 0, nearest: 0, cutHeight: 0, chosen: -1, showsAll: false, showsInvalid: false },
  };
  return [false, true].map((isBehind) => {
    const material = shaderMaterial([VERTEX, FRAGMENT], { ...values, isBehind });
    return shaded(
      Object.assign(material, { depthTest: !isBehind, transparent: isBehind }),
      geometry,
    );
  }) as [Mesh, Mesh];
}
