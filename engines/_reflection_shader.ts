import type { Contents } from "./_contents.ts";
import { constants, float, vector } from "./_dialect.ts";
import type { Atlas } from "./_pack_atlas.ts";

type Cubes = NonNullable<Contents["reflections"]>;

/**
 * `bakedCube`: a cube map's light from a direction. Blur grows as the square of roughness, so the
 * blend from level 0 to 1 does too; otherwise an engine's least roughness would fog a mirror.
 */
function cubeShader({ width, height, tile, levels }: Atlas): string {
  return `${constants("bakedLevels", levels)}
vec3 bakedLevel(ATLAS, vec2 corner, vec2 st, float level) {
  vec3 place = bakedLevels[int(level)];
  vec4 texel = FILTERED((corner + place.xy + 1. + st * place.z) / ${vector([width, height])});
  return texel.xyz;
}
vec3 bakedCube(ATLAS, float cube, vec3 d, float roughness) {
  vec3 a = abs(d);
  vec4 f = vec4(d.x * sign(d.z), -d.y, a.z, 4.5 - .5 * sign(d.z));
  if (a.y >= a.z) { f = vec4(d.x, d.z * sign(d.y), a.y, 2.5 - .5 * sign(d.y)); }
  if (a.x >= f.z) { f = vec4(-d.z * sign(d.x), -d.y, a.x, .5 - .5 * sign(d.x)); }
  vec2 st = .5 + .5 * f.xy / max(f.z, 1e-20);
  vec3 tile = ${vector(tile)};
  float row = floor((6. * cube + f.w + .5) / tile.z);
  vec2 corner = vec2(6. * cube + f.w - row * tile.z, row) * tile.xy;
  float level = clamp(roughness, 0., 1.) * ${float(levels.length - 1)};
  level *= min(level, 1.);
  vec3 sharp = bakedLevel(atlas, corner, st, floor(level));
  return mix(sharp, bakedLevel(atlas, corner, st, ceil(level)), fract(level));
}
`;
}

/**
 * `bakedRooms`, which gives the two cube maps that suit a point best and the share of the second,
 * and `bakedRoom`, the light that one of them sends to the point.
 *
 * A cube map costs its distance from the point, and much more once the point leaves its box. One
 * without a box costs as much as the widest box, so it serves outdoors alone. A wall lies on the
 * box of the rooms on both its sides, so the point is first moved a little along its normal.
 */
export function reflectionShader(cubes: Cubes, layout: Atlas): string {
  const across = ({ box }: Cubes[0]) =>
    box ? Math.hypot(...box.max.map((high, axis) => high - box.min[axis])) : 0;
  const widest = Math.max(...cubes.map(across)), none = [0, 0, 0];
  const rows = cubes.flatMap(({ position = none, box, scale }) => [
    [...position, scale],
    [...box?.min ?? none, box ? 1 : 0],
    [...box?.max ?? none, 0],
  ]);
  return `${cubeShader(layout)}${constants("bakedCubes", rows)}
vec3 bakedRooms(vec3 p, vec3 n) {
  vec3 q = p + n * ${float(widest / 200)};
  vec2 best = vec2(0., 1e30);
  vec2 second = best;
  for (float i = 0.; i < ${float(cubes.length)}; i += 1.) {
    vec4 low = bakedCubes[int(3. * i + 1.)];
    vec3 outside = max(max(low.xyz - q, q - bakedCubes[int(3. * i + 2.)].xyz), vec3(0.));
    float cost = distance(q, bakedCubes[int(3. * i)].xyz);
    vec2 next = vec2(i, cost + mix(${float(widest)}, 100. * length(outside), low.w));
    if (next.y < second.y) { second = next; }
    if (next.y < best.y) { second = best; best = next; }
  }
  float lead = (second.y - best.y) / (.2 * best.y + 1e-20);
  return vec3(best.x, second.x, max(.5 - .5 * lead, 0.));
}
vec3 bakedRoom(ATLAS, float cube, vec3 p, vec3 d, float roughness) {
  vec4 center = bakedCubes[int(3. * cube)];
  vec4 low = bakedCubes[int(3. * cube + 1.)];
  vec3 high = bakedCubes[int(3. * cube + 2.)].xyz;
  vec3 toward = d;
  if (low.w > 0.) {
    vec3 q = clamp(p, low.xyz, high);
    vec3 t = abs(mix(low.xyz, high, step(vec3(0.), d)) - q) / max(abs(d), vec3(1e-9));
    vec3 hit = q + d * min(t.x, min(t.y, t.z)) - center.xyz;
    toward = mix(hit / max(length(hit), 1e-20), d, roughness * roughness);
  }
  return bakedCube(atlas, cube, toward, roughness) * center.w;
}
vec3 bakedBlend(ATLAS, vec3 rooms, vec3 p, vec3 d, float roughness) {
  vec3 light = bakedRoom(atlas, rooms.x, p, d, roughness);
  if (rooms.z > 0.) { light = mix(light, bakedRoom(atlas, rooms.y, p, d, roughness), rooms.z); }
  return light;
}
`;
}
