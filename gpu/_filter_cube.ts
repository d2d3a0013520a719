// Sums a light tree under a GGX lobe by the rules of kernels/ggx_filter.as.ts, except that each
// texel cuts the tree for itself, depth first.
import { type FilterLevel, leavesFor, squaredLobeWidth } from "../lighting/filter_plan.ts";
import type { CubeFilterOptions } from "../lighting/filter_options.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { bindCubes, type CubeSource } from "./_cube_source.ts";
import { CUBE_WGSL, FINITE_WGSL } from "./_cube_wgsl.ts";
import { CELL_WGSL, submitLightTree } from "./_light_tree.ts";

/** The formats that a filter can write. */
export type FilteredFormat = "rgba16float" | "rgba32float";

/** The texels in one dispatch, roughly; each looks at about a thousand cells. */
const DISPATCH_TEXELS = 16384;
/** The texels between two waits, at which progress is reported and an abort is noticed. */
const WAIT_TEXELS = 4 * DISPATCH_TEXELS;

/** Declares the level that is written, and the rows of it that a dispatch fills. */
function targetWgsl(format: FilteredFormat): string {
  const largest = format === "rgba16float" ? "65504.0" : "3.4e38";
  return /* wgsl */ `
struct Rows { squaredWidth: f32, size: u32, top: u32, bottom: u32 }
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

const COARSE = 2.5;
const WORST = 100.0;
const NEGLIGIBLE = 8e-3;
const CREASE_ERROR = 1e-4;
const GRAZING = 0.3;
// Past this, only cells within 12 times their own side are opened. That keeps both cuts together
// under the 65,535 rounds at which some drivers leave a loop.
const PATIENCE = 20000u;

var<private> visits = 0u;

// The sums of light and of area. The scale is one over their estimates, or zero for the coarse cut.
fn sumTree(normal: vec3f, scale: vec4f) -> vec4f {
  var sum = vec4f(0.0, 0.0, 0.0, 1e-36);
  // A cell's number plus 8. Then children start at 4 times their parent, and the roots are 8 to 31.
  var node = 8u;
  loop {
    visits++;
    let cell = cells[node - 8u];
    let area = cell.light.w;
    let squared = dot(normal - cell.direction, normal - cell.direction);
    let spread = squared + rows.squaredWidth;
    let falloff = 1.0 / (spread * spread);
    let range = squared + min(rows.squaredWidth, 1.0);
    let squaredReach = cell.reach * cell.reach;
    let shares = min(cell.light * falloff * scale, vec4f(1e30));
    let share = max(max(shares.r, shares.g), max(shares.b, shares.w));
    let error = (2.0 - squared) * min(squaredReach, WORST * sqrt(area * range));
    let matters = share * error > NEGLIGIBLE * range;
    let near = range < squaredReach && (matters || range < COARSE * COARSE * area);
    let extent = 2.0 * sqrt(area);
    let below = sqrt(squared) - sqrt(2.0);
    let creased = cell.reach > 0.0 && below > -extent && share * extent > 4.0 * CREASE_ERROR;
    var wanted = near || creased || share * cell.reach > GRAZING;
    if (visits > PATIENCE) { wanted = near && range < 144.0 * area; }
    if (wanted && below < extent) {
      node *= 4u;
      continue;
    }
    sum += cell.light * (max(2.0 - squared, 0.0) * falloff);
    // On to the next sibling, of the nearest ancestor that has one.
    let depth = (firstLeadingBit(node) - 3u) & ~1u;
    node = (node + 1u) >> min(firstTrailingBit(node + 1u) & ~1u, depth);
    if (node == 32u) { break; }
  }
  return sum;
}

fn colorOf(texel: vec2u, face: u32) -> vec3f {
  let normal = faceDirection(face, texelCenter(texel, rows.size));
  let estimate = sumTree(normal, vec4f(0.0));
  let sum = sumTree(normal, 1.0 / max(estimate, vec4f(1e-30)));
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
    const copied = roughness === 0 ? job.watch(() => bindCubes(source)) : undefined;
    const code = (copied ? copied.wgsl + COPY_WGSL : FILTER_WGSL) + targetWgsl(format);
    const view = job.watch(() =>
      target.createView({ dimension: "2d-array", baseMipLevel, mipLevelCount: 1 })
    );
    const step = copied ? size : 8 * Math.ceil(DISPATCH_TEXELS / size / 8);
    for (let top = 0; top < 6 * size; top += step) {
      const bottom = Math.min(top + step, 6 * size), rows = Uint32Array.of(0, size, top, bottom);
      new Float32Array(rows.buffer)[0] = squaredLobeWidth(roughness);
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
