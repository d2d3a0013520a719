// Reduces cubes to spherical harmonics. Each invocation sums its own lane of texels in registers;
// further passes fold the lanes together. There are no barriers and no atomics, so the order of the
// sums, and with it the result, is the same on every run.
import { recurrence } from "../lighting/basis.ts";
import { finishSh } from "../lighting/sh_arrays.ts";
import type { ProjectShOptions, Sh } from "../lighting/sh.ts";
import { cached, type GpuJob } from "../tracer/gpu_job.ts";
import { bindCubes, type CubeSource } from "./_cube_source.ts";
import { CUBE_WGSL, FINITE_WGSL } from "./_cube_wgsl.ts";

/** A lane has this many texels at least, and a fold joins this many lanes at most. */
const RUN = 128;
/** The most lanes in a cube. */
const MAX_LANES = RUN * RUN;
/** The most coefficients that an invocation keeps in registers. */
const REGISTERS = 32;
/** The most texels that one dispatch reads. */
const DISPATCH_TEXELS = 1 << 21;
/** The memory for the lanes' sums, unless one lane for each cube needs more. */
const PARTIAL_BYTES = 1 << 25;

const FOLD_WGSL = /* wgsl */ `
struct Fold { lanes: u32, folded: u32, rows: u32, firstRow: u32 }
@group(0) @binding(0) var<storage> partial: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> sums: array<vec4f>;
@group(0) @binding(2) var<uniform> fold: Fold;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x / fold.folded;
  if (row >= fold.rows) { return; }
  var sum = vec4f(0.0);
  for (var lane = id.x % fold.folded; lane < fold.lanes; lane += fold.folded) {
    sum += partial[row * fold.lanes + lane];
  }
  sums[fold.firstRow + id.x] = sum;
}`;

/** Splits the orders m into groups whose coefficients fit in registers. */
function orderGroups(bands: number): number[][] {
  const groups: number[][] = [];
  for (let m = 0, used = Infinity; m < bands; m++) {
    const count = (bands - m) * (m === 0 ? 1 : 2);
    if (used + count > REGISTERS) {
      groups.push([]);
      used = 0;
    }
    groups.at(-1)!.push(m);
    used += count;
  }
  return groups;
}

/** The recurrence of the basis, unrolled: statements that add `light` to `sum<index>`. */
function unrollBasis(bands: number, orders: number[]): { lines: string[]; indices: number[] } {
  const { rise, fall } = recurrence();
  const lines = ["let w0 = vec2f(1.0, 0.0);"], indices: number[] = [];
  for (let m = 1; m <= orders.at(-1)!; m++) {
    lines.push(`let w${m} = w${m - 1}.x * d.xy + w${m - 1}.y * vec2f(-d.y, d.x);`);
  }
  for (const m of orders) {
    for (let l = m; l < bands; l++) {
      const i = l * (l + 1) + m, previous = i - 2 * l;
      const first = l > m ? ` * d.z * p${previous}` : "";
      const second = l > m + 1 ? ` - ${fall[i]} * p${previous - 2 * (l - 1)}` : "";
      lines.push(`let p${i} = ${rise[i]}${first}${second};`);
      for (const [index, part] of m === 0 ? [[i, "x"]] : [[i, "x"], [i - 2 * m, "y"]]) {
        lines.push(`sum${index} += light * (p${i} * w${m}.${part});`);
        indices.push(Number(index));
      }
    }
  }
  return { lines, indices };
}

/** The shader that sums the coefficients of some orders over each lane. */
function laneShader(bands: number, orders: number[]): string {
  const { lines, indices } = unrollBasis(bands, orders);
  const store = (i: number) =>
    `partial[base + ${i}u * span.lanes] += vec4f(sum${i}, ${i === 0 ? "bad" : "0.0"});`;
  return /* wgsl */ `${CUBE_WGSL}${FINITE_WGSL}
struct Span { size: u32, lanes: u32, firstTexel: u32, endTexel: u32, firstCube: u32, endCube: u32 }
@group(0) @binding(1) var<storage, read_write> partial: array<vec4f>;
@group(0) @binding(2) var<uniform> span: Span;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let cube = span.firstCube + id.x / span.lanes;
  let lane = id.x % span.lanes;
  let size = span.size;
  if (cube >= span.endCube) { return; }
  var bad = 0.0;
  ${indices.map((i) => `var sum${i} = vec3f(0.0);`).join("\n")}
  for (var index = span.firstTexel + lane; index < span.endTexel; index += span.lanes) {
    let row = index / size;
    let face = row / size;
    let texel = vec2u(index - row * size, row - face * size);
    let center = texelCenter(texel, size);
    let color = finiteColor(loadTexel(texel, 6u * cube + face, size));
    let light = color.rgb * texelSolidAngle(center, size);
    let d = faceDirection(face, center);
    bad += color.w;
    ${lines.join("\n")}
  }
  let base = cube * ${bands * bands}u * span.lanes + lane;
  ${indices.map(store).join("\n")}
}`;
}

/** Which cubes to project, and where to. */
export interface ShProjection extends CubeSource {
  /** From 1 to 16. */
  bands: number;
  /** How many cubes the source holds. Default: 1. */
  cubes?: number;
  /** A storage buffer to write into. Default: a new one that the job owns. */
  target?: GPUBuffer;
  /** The place of the first cube in `target`, counted in cubes. Default: 0. */
  targetCube?: number;
}

/**
 * Submits the projection of cubes, without waiting. The buffer it returns gets `bands²` `vec4f` for
 * each cube: RGB, and in the first one's w the number of texels that were not finite.
 */
export function submitShProjection(job: GpuJob, projection: ShProjection): GPUBuffer {
  const { size, bands, cubes = 1, targetCube = 0 } = projection;
  const texels = 6 * size * size, rows = cubes * bands * bands;
  const { target = job.buffer(16 * (targetCube * bands * bands + rows)) } = projection;
  const affordable = Math.max(1, Math.floor(PARTIAL_BYTES / (16 * rows)));
  const lanes = Math.min(Math.ceil(texels / RUN), MAX_LANES, affordable);
  const partial = job.buffer(16 * rows * lanes);
  const { resource, wgsl } = job.watch(() => bindCubes(projection));
  const shaders = cached(
    job.device,
    `project ${bands} ${wgsl}`,
    () => orderGroups(bands).map((orders) => wgsl + laneShader(bands, orders)),
  );
  const texelStep = Math.min(texels, DISPATCH_TEXELS, lanes * 4096);
  const cubeStep = Math.floor(DISPATCH_TEXELS / texelStep);
  for (let cube = 0; cube < cubes; cube += cubeStep) {
    const endCube = Math.min(cube + cubeStep, cubes);
    const workgroups = Math.ceil((endCube - cube) * lanes / 64);
    for (let texel = 0; texel < texels; texel += texelStep) {
      const endTexel = Math.min(texel + texelStep, texels);
      const span = job.uniform(Uint32Array.of(size, lanes, texel, endTexel, cube, endCube));
      const bindings = [resource, partial, span];
      job.submit((encoder) => {
        for (const code of shaders) job.dispatch(encoder, { code, bindings, workgroups });
      });
      job.release(span);
    }
  }
  foldLanes(job, { partial, lanes, rows, target, firstRow: targetCube * bands * bands });
  return target;
}

/** Submits the passes that sum each row's lanes into `target`, and releases `partial`. */
function foldLanes(
  job: GpuJob,
  sums: { partial: GPUBuffer; lanes: number; rows: number; target: GPUBuffer; firstRow: number },
): void {
  const { partial, lanes, rows, target, firstRow } = sums;
  const folded = Math.ceil(lanes / RUN), last = folded === 1;
  const next = last ? target : job.buffer(16 * rows * folded);
  const fold = job.uniform(Uint32Array.of(lanes, folded, rows, last ? firstRow : 0));
  const bindings = [partial, next, fold], workgroups = Math.ceil(rows * folded / 64);
  job.submit((encoder) => job.dispatch(encoder, { code: FOLD_WGSL, bindings, workgroups }));
  job.release(partial);
  job.release(fold);
  if (!last) foldLanes(job, { ...sums, partial: next, lanes: folded });
}

/** Reads back a buffer that `submitShProjection` filled: each cube's SH, and the bad texels. */
export async function readShProjection(
  job: GpuJob,
  buffer: GPUBuffer,
  options: ProjectShOptions = {},
): Promise<{ sh: Sh[]; badPixels: number }> {
  const sums = new Float32Array(await job.read(buffer));
  const stride = 4 * (options.bands ?? 3) ** 2, sh: Sh[] = [];
  let badPixels = 0;
  for (let at = 0; at + stride <= sums.length; at += stride) {
    sh.push(finishSh(sums.subarray(at, at + stride), options, 4));
    badPixels += sums[at + 3];
  }
  return { sh, badPixels };
}
