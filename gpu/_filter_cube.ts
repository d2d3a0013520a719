// Sums a light tree under a GGX lobe by the rules of kernels/ggx_filter.as.ts, except that each
// texel cuts the tree for itself, depth first.
import { type FilterLevel, leavesFor, lobeOf } from "../lighting/_filter_plan.ts";
import type { CubeFilterOptions } from "../lighting/filter_options.ts";
import type { GpuJob } from "./_compute.ts";
import { bindCubes, type CubeSource } from "./_cube_source.ts";
import { CUBE_WGSL, FINITE_WGSL } from "./_cube_wgsl.ts";
import { CELL_WGSL, submitLightTree } from "./_light_tree.ts";

/** The formats that a filter can write. */
export type FilteredFormat = "rgba16float" | "rgba32float";

/** The texels in one dispatch, roughly; each looks at a few thousand cells. */
const DISPATCH_TEXELS = 16384;
/** The texels between two waits, at which progress is reported and an abort is noticed. */
const WAIT_TEXELS = 4 * DISPATCH_TEXELS;

/** Declares the level that is written, and the rows of it that a dispatch fills. */
function targetWgsl(format: FilteredFormat): string {
  const largest = format === "rgba16float" ? "65504.0" : "3.4e38";
  return /* wgsl */ `
struct Rows { squaredWidth: f32, horizonArea: f32, size: u32, top: u32, bottom: u32 }
@group(0) @binding(1) var level: texture_storage_2d_array<${format}, write>;
@group(0) @binding(2) var<uniform> rows: Rows;

fn storeTexel(texel: vec2u, face: u32, color: vec3f) {
  textureStore(level, texel, face, vec4f(clamp(color, vec3f(-${largest}), vec3f(${largest})), 1.0));
}

// Rows are counted through all six faces.
@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = rows.top + id.y;
  if (id.x >= rows.size || row >= rows.bottom) { return; }
  let texel = vec2u(id.x, row % rows.size);
  storeTexel(texel, row / rows.size, colorOf(texel, row / rows.size));
}`;
}

const COPY_WGSL = /* wgsl */ `${FINITE_WGSL}
fn colorOf(texel: vec2u, face: u32) -> vec3f {
  return finiteColor(loadTexel(texel, face, rows.size)).rgb;
}`;

const FILTER_WGSL = /* wgsl */ `${CUBE_WGSL}${CELL_WGSL}
@group(0) @binding(0) var<storage> cells: array<Cell>;

// Past this many cells, none reaches further than 20 times its own side. That also keeps the loop
// under the 65,535 rounds at which some drivers leave it.
const PATIENCE = 20000u;
const BRIGHT_SHARE = 1e-3;

fn colorOf(texel: vec2u, face: u32) -> vec3f {
  let normal = faceDirection(face, texelCenter(texel, rows.size));
  var light = vec3f(0.0);
  for (var root = 0u; root < 24u; root++) { light += cells[root].light.rgb; }
  let horizonLimits = vec4f(light * BRIGHT_SHARE, rows.horizonArea);
  var sum = vec4f(0.0, 0.0, 0.0, 1e-36);
  // A cell's number plus 8. Then children start at 4 times their parent, and the roots are 8 to 31.
  var node = 8u;
  for (var visits = 0u; true; visits++) {
    let cell = cells[node - 8u];
    let area = cell.light.w;
    let squared = dot(normal - cell.direction, normal - cell.direction);
    let below = sqrt(squared) - sqrt(2.0);
    let margin = 2.0 * sqrt(area);
    let squaredReach = min(cell.reach * cell.reach, select(1e9, 400.0 * area, visits > PATIENCE));
    let near = squared + min(rows.squaredWidth, 1.0) < squaredReach;
    let crossing = any(cell.light > horizonLimits) && cell.reach > 0.0 && below > -margin;
    if (below < margin && (near || crossing)) {
      node *= 4u;
      continue;
    }
    let spread = squared + rows.squaredWidth;
    sum += cell.light * (max(2.0 - squared, 0.0) / (spread * spread));
    // On to the next sibling, of the nearest ancestor that has one.
    let depth = (firstLeadingBit(node) - 3u) & ~1u;
    node = (node + 1u) >> min(firstTrailingBit(node + 1u) & ~1u, depth);
    if (node == 32u) { break; }
  }
  return sum.rgb / sum.w;
}`;

/** Filters a cube into the mip levels of a new texture that the job owns, and waits for it. */
export async function filterCubeOnDevice(
  job: GpuJob,
  source: CubeSource,
  options: CubeFilterOptions & { levels: FilterLevel[]; format: FilteredFormat },
): Promise<GPUTexture> {
  const { levels, format, signal, onProgress } = options;
  signal?.throwIfAborted();
  const { STORAGE_BINDING, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
  const target = job.texture({
    width: levels[0].size,
    height: levels[0].size,
    layers: 6,
    mipLevelCount: levels.length,
    format,
    usage: STORAGE_BINDING | TEXTURE_BINDING | COPY_SRC,
  });
  const cells = submitLightTree(job, source, leavesFor(source.size, levels));
  const total = levels.reduce((sum, { size, roughness }) => sum + (roughness && 6 * size ** 2), 0);
  let done = 0, awaited = 0;
  for (const [baseMipLevel, { size, roughness }] of levels.entries()) {
    const { squaredWidth, horizonArea } = lobeOf(roughness);
    const copied = roughness === 0 ? job.watch(() => bindCubes(source)) : undefined;
    const code = (copied ? copied.wgsl + COPY_WGSL : FILTER_WGSL) + targetWgsl(format);
    const view = job.watch(() =>
      target.createView({ dimension: "2d-array", baseMipLevel, mipLevelCount: 1 })
    );
    const step = copied ? size : 8 * Math.ceil(DISPATCH_TEXELS / size / 8);
    for (let top = 0; top < 6 * size; top += step) {
      const bottom = Math.min(top + step, 6 * size), rows = Uint32Array.of(0, 0, size, top, bottom);
      new Float32Array(rows.buffer).set([squaredWidth, horizonArea]);
      job.submit((encoder) =>
        job.dispatch(encoder, {
          code,
          bindings: [copied?.resource ?? cells, view, job.uniform(rows)],
          workgroups: [Math.ceil(size / 8), Math.ceil((bottom - top) / 8)],
        })
      );
      if (!copied) done += size * (bottom - top);
      if (done - awaited < WAIT_TEXELS) continue;
      await job.finish();
      awaited = done;
      onProgress?.(done / total);
      signal?.throwIfAborted();
    }
  }
  await job.finish();
  signal?.throwIfAborted();
  onProgress?.(1);
  return target;
}
