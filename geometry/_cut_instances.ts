// Cuts each distinct mesh once, at the scale of its largest instance.
import { type CutSettings, runCutJobs } from "./_cut_jobs.ts";
import { joinParts } from "./_join_parts.ts";
import type { Surveyed } from "./_survey_instances.ts";
import type { FlatCharts } from "./atlas.ts";
import type { Mesh } from "./mesh.ts";

// The share of a page that charts tend to cover, and of its side that one should span at most.
const COVERAGE = 0.65, MAX_LENGTH = 0.8;

/** About the density at which so much area fills a page. */
export function likelyDensity(area: number, size: number): number {
  return size * Math.sqrt(COVERAGE / area);
}

function axisLength({ linear, importance }: Surveyed, axis: number): number {
  return importance * Math.hypot(linear[3 * axis], linear[3 * axis + 1], linear[3 * axis + 2]);
}

// The largest instance's matrix, with each axis as long as it is in any: no face that one of them
// shows large is then taken for a speck.
function commonScale(group: Surveyed[]): number[] {
  const weight = ({ area, importance }: Surveyed) => area * importance ** 2;
  const largest = group.reduce((a, b) => weight(b) > weight(a) ? b : a);
  return [0, 1, 2].flatMap((axis) => {
    const most = group.reduce((most, instance) => Math.max(most, axisLength(instance, axis)), 0);
    const factor = largest.importance * most / axisLength(largest, axis);
    return [0, 1, 2].map((i) => factor * largest.linear[3 * axis + i] || (i === axis ? most : 0));
  });
}

/** The charts of each mesh among the instances. */
export async function cutInstances(
  instances: Surveyed[],
  settings: Omit<CutSettings, "maxLength"> & { size: number; density: number },
): Promise<Map<Mesh, FlatCharts>> {
  const groups = new Map<Mesh, Surveyed[]>();
  for (const instance of instances) {
    if (!groups.get(instance.mesh)?.push(instance)) groups.set(instance.mesh, [instance]);
  }
  const jobs = [...groups].filter(([, group]) => group.some(({ area }) => area > 0)).map((
    [mesh, group],
  ) => ({ mesh, toTexels: commonScale(group).map((x) => x * settings.density) }));
  const parts = await runCutJobs(jobs, { ...settings, maxLength: MAX_LENGTH * settings.size });
  const charts = new Map(jobs.map(({ mesh }, i) => [mesh, joinParts(mesh, parts[i])]));
  for (const mesh of groups.keys()) if (!charts.has(mesh)) charts.set(mesh, joinParts(mesh, []));
  return charts;
}
