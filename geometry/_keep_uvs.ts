// Reuses second UV sets: as they are if they make a page, or else as charts to pack.
import type { AtlasSettings } from "./_atlas_options.ts";
import { cornerUvs, doubleUvArea } from "./_scan_uvs.ts";
import type { Surveyed } from "./_survey_instances.ts";
import { uvIslands } from "./_uv_islands.ts";
import type { Atlas, FlatCharts } from "./atlas.ts";
import { checkUvs } from "./check_uvs.ts";
import type { Mesh } from "./mesh.ts";

/** The charts of the meshes whose `uvs1` are valid. Each of the others gets a warning. */
export function keptCharts(instances: Surveyed[], settings: AtlasSettings): Map<Mesh, FlatCharts> {
  const kept = new Map<Mesh, FlatCharts>(), seen = new Set<Mesh>();
  instances.forEach(({ mesh }, i) => {
    if (seen.has(mesh)) return;
    seen.add(mesh);
    const reason = checkUvs(mesh);
    if (reason) settings.onWarning?.(`It is unwrapped anew, because ${reason}`, i);
    else kept.set(mesh, uvIslands(mesh));
  });
  return kept;
}

// A triangle that enters a texel by less than this does not touch it.
const GRAZE = 1e-3;

// Gives a chart the texels that a triangle touches; false if another's are within the padding.
function claim(owners: Int32Array, flat: Float64Array, chart: number, settings: AtlasSettings) {
  const { size, padding } = settings, cell = (x: number) => Math.min(Math.max(x | 0, 0), size - 1);
  const top = Math.min(flat[1], flat[3], flat[5]), bottom = Math.max(flat[1], flat[3], flat[5]);
  for (let y = cell(top + GRAZE); y <= cell(bottom - GRAZE); y++) {
    let left = Infinity, right = -Infinity;
    for (let a = 4, b = 0; b < 6; a = b, b += 2) {
      const low = Math.max(Math.min(flat[a + 1], flat[b + 1]), y);
      const high = Math.min(Math.max(flat[a + 1], flat[b + 1]), y + 1);
      if (low >= high) continue;
      const slope = (flat[b] - flat[a]) / (flat[b + 1] - flat[a + 1]);
      const from = flat[a] + (low - flat[a + 1]) * slope, to = from + (high - low) * slope;
      left = Math.min(left, from, to), right = Math.max(right, from, to);
    }
    if (left > right) continue;
    const first = cell(left + GRAZE), last = cell(right - GRAZE);
    for (let row = cell(y - padding); row <= cell(y + padding); row++) {
      for (let x = cell(first - padding), end = cell(last + padding); x <= end; x++) {
        if (owners[row * size + x] && owners[row * size + x] !== chart) return false;
      }
    }
    owners.fill(chart, y * size + first, y * size + last + 1);
  }
  return true;
}

/** The atlas that the kept charts already are, if they are all there is and have their padding. */
export function keptAtlas(
  instances: Surveyed[],
  { kept, ...settings }: AtlasSettings & { kept: Map<Mesh, FlatCharts> },
): Atlas | undefined {
  if (settings.density || !instances.every(({ mesh }) => kept.has(mesh))) return;
  const { size, padding } = settings, owners = new Int32Array(size * size);
  const placed = [];
  let firstChart = 1, allTexels = 0, allArea = 0;
  for (const { mesh, area } of instances) {
    const charts = kept.get(mesh)!, uvs = new Float32Array(charts.points);
    const flat = cornerUvs(uvs, charts.indices).map((x) => x * size);
    let texels = 0;
    for (const [t, chart] of charts.triangleCharts.entries()) {
      if (chart < 0 || area === 0) continue;
      texels += Math.abs(doubleUvArea(flat, 6 * t)) / 2;
      if (claim(owners, flat.subarray(6 * t, 6 * t + 6), firstChart + chart, settings)) continue;
      settings.onWarning?.(
        `The charts of the second UV set are kept but moved, because on one page of ${size} ` +
          `texels they overlap or are less than ${padding} apart`,
      );
      return;
    }
    firstChart += charts.chartCount, allTexels += texels, allArea += area;
    placed.push({ page: 0, uvs, density: Math.sqrt(texels / area) || 0, charts });
  }
  const density = Math.sqrt(allTexels / allArea);
  return { pages: [{ width: size, height: size }], density, instances: placed };
}
