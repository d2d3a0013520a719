// The irradiance at a point of a surface, from the data that the picture is drawn with.
import { transformDirection, transformPoint } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { fromHalf } from "../../images/packed_floats.ts";
import type { ProbeSampler } from "../../lighting/probe_sampler.ts";
import { atlasUvOf } from "./_atlas.ts";
import type { SurfaceHit, Surfaces } from "./_surfaces.ts";
import type { Light } from "./_three.ts";
import { advance, between, clamp, dot, scaled, unit } from "./_vectors.ts";
import type { HalfImage, ViewData } from "./view_data.ts";

/** The light at a point. */
export interface Reading {
  /** What the bake gives it. */
  baked: Vec3;
  /** Where that comes from. */
  source: string;
  /** What the scene's lights add, unless the bake holds it. */
  direct?: Vec3;
  total: Vec3;
}

/** What a meter reads. */
export interface LightSources {
  view: ViewData;
  surfaces: Surfaces;
  sampler?: ProbeSampler;
  pages: (HalfImage | undefined)[];
  lights: Light[];
}

/** A page's light between four texels. */
function samplePage({ width, height, levels: [halves], scale }: HalfImage, [u, v]: number[]): Vec3 {
  const x = u * width - 0.5, y = v * height - 0.5;
  let sum: Vec3 = [0, 0, 0];
  for (const row of [Math.floor(y), Math.floor(y) + 1]) {
    for (const column of [Math.floor(x), Math.floor(x) + 1]) {
      const at = (clamp(row, [0, height - 1]) * width + clamp(column, [0, width - 1])) * 4;
      const texel = [0, 1, 2].map((channel) => fromHalf(halves[at + channel])) as Vec3;
      sum = advance(sum, texel, (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * scale);
    }
  }
  return sum;
}

/** Gives a function for what a light adds to a point, as three.js reckons it. */
function lightAt(light: Light, surfaces: Surfaces): (hit: SurfaceHit) => Vec3 {
  const { type, decay = 0, distance: range, angle = 0, penumbra = 0 } = light;
  const position = transformPoint(light.matrixWorld.elements, [0, 0, 0]);
  const back = unit(transformDirection(light.matrixWorld.elements, [0, 0, 1]));
  const color = scaled(light.color.toArray(), light.intensity);
  return ({ point, normal, distance }) => {
    const isSun = type === "DirectionalLight", way = between(point, position);
    const direction = isSun ? back : unit(way), length = isSun ? Infinity : Math.hypot(...way);
    let share = Math.max(dot(normal, direction), 0);
    if (!isSun) share /= Math.max(length ** decay, 0.01);
    if (range) share *= Math.max(1 - (length / range) ** 4, 0) ** 2;
    if (type === "SpotLight") {
      const outer = Math.cos(angle), inner = Math.cos(angle * (1 - penumbra));
      const t = clamp((dot(back, direction) - outer) / (inner - outer + 1e-9), [0, 1]);
      share *= t * t * (3 - 2 * t);
    }
    const ray = { origin: advance(point, normal, distance * 1e-3), direction };
    const isHidden = share > 0 && surfaces.cast(ray, { maxDistance: length, throughGlass: true });
    return scaled(color, isHidden ? 0 : share);
  };
}

function bakedAt(
  { mesh, corners, u, v, point, normal }: SurfaceHit,
  { view, pages, sampler }: LightSources,
): Pick<Reading, "baked" | "source"> & { holdsDirect: boolean } {
  const number = mesh.geometry.userData.lightmap?.page ?? -1;
  const uvs = atlasUvOf(mesh.geometry), page = pages[number];
  if (uvs && page && view.lightmaps?.applied) {
    const uv = (["getX", "getY"] as const).map((get) =>
      dot([1 - u - v, u, v], Array.from(corners, (corner) => uvs[get](corner)) as Vec3)
    );
    const texel = [uv[0] * page.width, uv[1] * page.height].map(Math.floor).join(", ");
    const source = `page ${number}, texel ${texel}`;
    return { baked: samplePage(page, uv), source, holdsDirect: view.lightmaps.direct };
  }
  if (!sampler) return { baked: [0, 0, 0], source: "no baked light", holdsDirect: false };
  return { baked: sampler.irradiance(point, normal), source: "probes", holdsDirect: view.direct };
}

/** Makes a meter. The model must still be in the bake's coordinates. */
export function lightMeter(sources: LightSources): (hit: SurfaceHit) => Reading {
  const lights = sources.lights.map((light) => lightAt(light, sources.surfaces));
  return (hit) => {
    const { baked, source, holdsDirect } = bakedAt(hit, sources);
    if (holdsDirect || !lights.length) return { baked, source, total: baked };
    const direct = lights.reduce<Vec3>((sum, light) => advance(sum, light(hit), 1), [0, 0, 0]);
    return { baked, source, direct, total: advance(baked, direct, 1) };
  };
}
