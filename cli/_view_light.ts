// Probes and cube maps, as the page's shaders read them.
import type { Vec3 } from "../geometry/mesh.ts";
import { fitRange, HALF_RANGE } from "../images/fit_range.ts";
import { createImage } from "../images/create_image.ts";
import type { CubeMap, FloatImage, Image } from "../images/image.ts";
import { panoramaToCubeMap } from "../images/panorama_to_cube_map.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import { cellCenter, cellCount } from "../lighting/grid_cells.ts";
import { INVALID_WEIGHT } from "../lighting/probe_blend.ts";
import { probeCoefficients } from "../lighting/probe_coefficients.ts";
import { prefilterGgx } from "../lighting/prefilter_ggx.ts";
import { ProbeSampler } from "../lighting/probe_sampler.ts";
import type { Probe, ProbeGrid, ProbeSet } from "../lighting/probe_set.ts";
import { relativeTo } from "./_view_frame.ts";
import type { ViewCube, ViewData, ViewFrame, ViewProbes } from "./viewer/_view_data.ts";

const STRIDE = 32;
const LARGEST_CUBE = 512, GLOSSY_SIZE = 128, RESAMPLED_SIDE = 24;
const ROUGHNESS = [0.12, 0.22, 0.38, 0.62, 1];

function packProbes(probes: Probe[], origin: Vec3): ViewProbes {
  const data = probeCoefficients(probes, STRIDE);
  probes.forEach(({ position, valid }, index) => {
    const rest = [valid ? 1 : INVALID_WEIGHT, ...relativeTo(origin, position), Number(valid)];
    data.set(rest, index * STRIDE + 27);
  });
  return { count: probes.length, data };
}

/** The light of scattered probes at the cells of a grid, which a shader reads far more quickly. */
function resample(set: ProbeSet, grid: ProbeGrid): ViewProbes {
  const sampler = new ProbeSampler(set), count = cellCount(grid);
  const data = new Float32Array(count * STRIDE).fill(1);
  for (let i = 0; i < count; i++) data.set(sampler.sh(cellCenter(grid, i)).data, i * STRIDE);
  return { count, data };
}

function meanOf({ count, data }: ViewProbes): Float32Array {
  const sums = new Float64Array(28);
  for (let at = 0; at < count * STRIDE; at += STRIDE) {
    for (let i = 0; i < 28; i++) sums[i] += data[at + 27] * (i < 27 ? data[at + i] : 1);
  }
  return Float32Array.from(sums, (sum) => sum / sums[27]);
}

/** The probes, and the grid that lights the scene. */
export function viewProbes(
  set: ProbeSet,
  { origin, extent }: ViewFrame,
): Pick<ViewData, "probes" | "resampled" | "grid" | "meanProbe"> {
  const side = set.probes.length > 1 ? RESAMPLED_SIDE : 1;
  const grid: ProbeGrid = set.grid ?? {
    min: relativeTo(extent, origin),
    max: origin.map((value, axis) => value + extent[axis]) as Vec3,
    counts: [side, side, side],
  };
  const probes = packProbes(set.probes, origin), meanProbe = meanOf(probes);
  return {
    probes,
    resampled: set.grid ? undefined : resample(set, grid),
    grid: { ...grid, min: relativeTo(origin, grid.min), max: relativeTo(origin, grid.max) },
    meanProbe,
  };
}

function average(values: Float32Array): number {
  return values.reduce((a, b) => a + b) / values.length;
}

/** The stops of exposure that make the mean probe, or the cube map if brighter, a middle grey. */
export function suitableStops(meanProbe: Float32Array, cube?: ViewCube): number {
  const ofProbes = average(meanProbe.subarray(0, 3)) / Math.sqrt(4 * Math.PI);
  const radiance = Math.max(ofProbes, cube ? average(cube.levels.at(-1)!) * cube.scale : 0);
  return radiance > 0 ? Math.round(Math.log2(0.3 / radiance) * 2) / 2 : 0;
}

function packCube({ size, levels }: CubeMap, scale: number): ViewCube {
  const scaled = levels.map(({ data }) => data.map((value) => value / scale));
  return { size, scale, levels: fitRange(scaled, { ...HALF_RANGE, min: 0 }, {}) };
}

/** A cube with all its mip levels, and a mean of 1, which half floats hold whatever its units. */
function sharpCube(cube: CubeMap<Image>): ViewCube {
  const sharp = resizeCubeMap(cube, { size: Math.min(cube.size, LARGEST_CUBE), mipmaps: true });
  const mean = average(sharp.levels.at(-1)!.data);
  return packCube(sharp, mean > 0 && mean < Infinity ? mean : 1);
}

/** A cube map, sharp and at several levels of roughness. */
export async function viewCube(cube: CubeMap<Image>): Promise<ViewData["cube"]> {
  const sharp = sharpCube(cube), small = resizeCubeMap(cube, { size: GLOSSY_SIZE });
  const glossy = packCube(await prefilterGgx(small, { roughness: ROUGHNESS }), sharp.scale);
  return { sharp, glossy, roughness: ROUGHNESS };
}

/** Any kind of sky as a cube. */
export function viewSky(sky: Vec3 | FloatImage | CubeMap): ViewCube {
  if ("levels" in sky) return sharpCube(sky);
  if (!Array.isArray(sky)) return sharpCube(panoramaToCubeMap(sky, { size: LARGEST_CUBE / 2 }));
  const faces = createImage({ width: 1, height: 1, depth: 6, data: Array(6).fill(sky).flat() });
  return sharpCube({ size: 1, levels: [faces] });
}
