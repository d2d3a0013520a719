// The outlines of an instance's charts: all that packing needs to know of them.
import { kernel } from "../kernels/chart_outlines.generated.ts";
import type { Surveyed } from "./_survey_instances.ts";
import { openWorkspace } from "./_workspace.ts";
import type { FlatCharts } from "./atlas.ts";

/** A chart in its least rectangle. */
export interface Outline {
  /** The columns of the 2×3 matrix that takes the chart's points into the unit square. */
  toSquare: Float64Array;
  /** In the units of the piece. */
  width: number;
  height: number;
  area: number;
  perimeter: number;
  /** Four floats an edge, in the unit square. */
  edges: Float32Array;
}

/** The charts of one instance, which go on one page. */
export interface Piece {
  /** Shared by the instances of a mesh that differ only by rotation and uniform scale. */
  outlines: Outline[];
  /** World units for each of the outlines. */
  scale: number;
  importance: number;
}

type OutlineKernel =
  & { outline(...layout: number[]): void }
  & Record<"records" | "edges" | "edgeCount", WebAssembly.Global>;

function findOutlines({ mesh }: Surveyed, charts: FlatCharts, linear: number[]): Outline[] {
  const { sourceVertices, indices, triangleCharts, points, chartCount } = charts;
  const { exports, buffer, addresses, stack } = openWorkspace<OutlineKernel>(kernel, {
    arrays: [
      mesh.positions,
      sourceVertices,
      indices,
      triangleCharts,
      points,
      new Float64Array(linear),
    ],
    stackBytes: 100 * chartCount + 320 * triangleCharts.length,
    job: `Packing ${triangleCharts.length} triangles`,
  });
  exports.outline(...addresses, triangleCharts.length, chartCount, ...stack);
  const records = new Float64Array(buffer, exports.records.value >>> 0, 11 * chartCount).slice();
  const all = new Float32Array(buffer, exports.edges.value >>> 0, 4 * exports.edgeCount.value)
    .slice();
  let edge = 0;
  return Array.from({ length: chartCount }, (_, chart) => {
    const at = 11 * chart + 6, toSquare = records.subarray(at - 6, at);
    const edges = all.subarray(edge, edge += 4 * records[at + 4]);
    const width = records[at], height = records[at + 1];
    return { toSquare, width, height, area: records[at + 2], perimeter: records[at + 3], edges };
  });
}

// The same for matrices that deform alike: the dot products of their columns.
function shapeKey(m: number[]): string {
  return [[0, 0], [3, 3], [6, 6], [0, 3], [0, 6], [3, 6]].map(([a, b]) => {
    const dot = m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
    return a === b ? dot.toPrecision(4) : Math.round(1e4 * dot);
  }).join();
}

/** The piece of each instance. */
export function outlinePieces(instances: Surveyed[], charts: FlatCharts[]): Piece[] {
  const known = new Map<FlatCharts, Map<string, Outline[]>>();
  return instances.map((instance, i) => {
    const scale = Math.hypot(...instance.linear), { importance } = instance;
    if (instance.area === 0) return { outlines: [], scale, importance };
    const linear = instance.linear.map((x) => x / scale), key = shapeKey(linear);
    const shapes = known.get(charts[i]) ?? new Map<string, Outline[]>();
    const outlines = shapes.get(key) ?? findOutlines(instance, charts[i], linear);
    known.set(charts[i], shapes.set(key, outlines));
    return { outlines, scale, importance };
  });
}
