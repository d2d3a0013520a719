import type { ProbeGridTexture } from "../lighting/read_probe_grid.ts";
import { float, vector } from "./_dialect.ts";
import type { Atlas } from "./_pack_atlas.ts";

/**
 * `bakedDiffuse`, the irradiance from the grid at a point of the bake's space. Probes weigh as they
 * do in `ProbeSampler`: by nearness, and by how far the point is in front of all their planes. The
 * second round, of 27 probes, runs only where none of the nearest eight sees the point.
 */
export function probeShader(
  grid: ProbeGridTexture,
  { probes: [top, perRow, scale] }: Atlas,
): string {
  return `
vec4 bakedProbeTexel(ATLAS, vec2 start, float i) {
  return TEXEL(start + vec2(i, 0.));
}
vec3 bakedDiffuse(ATLAS, vec3 p, vec3 n) {
  vec3 counts = ${vector(grid.counts)};
  vec3 q = (p - ${vector(grid.min)}) / ${vector(grid.cell)} - .5 + n * ${float(grid.bias)};
  vec3 c = clamp(q, vec3(0.), counts - 1.);
  vec4 low = vec4(.886227, 1.023328 * n.yzx);
  vec4 high = vec4(.858086 * n.xy * n.yz, .743125 * n.z * n.z - .247708, .858086 * n.x * n.z);
  float last = .429043 * (n.x * n.x - n.y * n.y);
  vec4 sum = vec4(0.);
  float gain = 1.;
  for (float side = 2.; side < 4. && gain > 0.; side += 1.) {
    vec3 first = floor(c + 1. - side / 2.);
    for (float k = .5; k < side * side * side; k += 1.) {
      vec3 at = first + floor(side * fract(k / vec3(side, side * side, side * side * side)));
      vec3 tent = 1. - abs(c - at) * 2. / side;
      vec3 room = min(tent, min(at + 1., counts - at));
      if (min(room.x, min(room.y, room.z)) <= 0.) { continue; }
      float index = (at.z * counts.y + at.y) * counts.x + at.x;
      float row = floor((index + .5) / ${float(perRow)});
      vec2 start = vec2((index - row * ${float(perRow)}) * 15., row + ${float(top)});
      vec4 t6 = bakedProbeTexel(atlas, start, 6.);
      float front = .25;
      for (float i = 0.; i < t6.w; i += 1.) {
        front = min(front, dot(bakedProbeTexel(atlas, start, 7. + i), vec4(q - at, 1.)));
      }
      float fade = 1. / (1. + 1000. * clamp(-front, 0., 1.));
      float seen = 4. * max(front, 0.) + .004 * fade * fade * fade * fade;
${[0, 1, 2, 3, 4, 5].map((i) => `vec4 t${i} = bakedProbeTexel(atlas, start, ${i}.);`).join("\n")}
      vec3 light = low.x * t0.xyz + low.y * vec3(t0.w, t1.xy) + low.z * vec3(t1.zw, t2.x) +
        low.w * t2.yzw + high.x * t3.xyz + high.y * vec3(t3.w, t4.xy) +
        high.z * vec3(t4.zw, t5.x) + high.w * t5.yzw + last * t6.xyz;
      sum += vec4(light, 1.) * (tent.x * tent.y * tent.z * gain * seen);
    }
    gain = .01 - 100. * sum.w;
  }
  return max(sum.xyz / sum.w, vec3(0.)) * ${float(scale)};
}
`;
}
