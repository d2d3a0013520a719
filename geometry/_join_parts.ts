// Makes a mesh's charts of those of its parts.
import type { FlatCharts } from "./atlas.ts";
import type { Mesh } from "./mesh.ts";

/** The charts of some of a mesh's triangles. One whose chart is below 0 has no vertices here. */
export interface ChartPart {
  triangles: Int32Array;
  triangleCharts: Int32Array;
  indices: Int32Array | Uint32Array;
  sourceVertices: Int32Array | Uint32Array;
  points: Float64Array;
  chartCount: number;
}

/** Triangles that no part has a chart for get vertices of their own, after all others. */
export function joinParts(mesh: Mesh, parts: ChartPart[]): FlatCharts {
  const indices = new Uint32Array(mesh.indices.length);
  const triangleCharts = new Int32Array(indices.length / 3).fill(-1);
  let chartCount = 0, vertexCount = 0;
  for (const part of parts) {
    for (let i = 0; i < part.triangles.length; i++) {
      if (part.triangleCharts[i] < 0) continue;
      const triangle = part.triangles[i];
      triangleCharts[triangle] = chartCount + part.triangleCharts[i];
      for (let k = 0; k < 3; k++) indices[3 * triangle + k] = vertexCount + part.indices[3 * i + k];
    }
    chartCount += part.chartCount, vertexCount += part.sourceVertices.length;
  }
  const spare = new Map<number, number>();
  for (let t = triangleCharts.indexOf(-1); t >= 0; t = triangleCharts.indexOf(-1, t + 1)) {
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const source = mesh.indices[corner];
      if (!spare.has(source)) spare.set(source, vertexCount++);
      indices[corner] = spare.get(source)!;
    }
  }
  const sourceVertices = new Uint32Array(vertexCount), points = new Float64Array(2 * vertexCount);
  let at = 0;
  for (const part of parts) {
    sourceVertices.set(part.sourceVertices, at);
    points.set(part.points, 2 * at);
    at += part.sourceVertices.length;
  }
  sourceVertices.set([...spare.keys()], at);
  return { indices, sourceVertices, triangleCharts, chartCount, points };
}
