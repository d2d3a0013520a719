// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// @shared
// Cuts surfaces into flat charts: each region between creases is flattened or, if that fails, split.
import { Ints, mark, openStack, release, take, takeFilled, Vectors } from "./_list.as.ts";
import * as chart from "./_cut_chart.as.ts";
import { CREASED, FLAT, flatten } from "./_cut_flatten.as.ts";
import { link } from "./_cut_links.as.ts";
import { end, findRegions, nextRegion, order, start } from "./_cut_regions.as.ts";
import { split } from "./_cut_split.as.ts";
import { loadSurface, MeshRecord, sources } from "./_cut_surface.as.ts";

// How many earlier copies of a chart's vertex are tried before it is copied again.
const MAX_COPIES_TRIED = 8;
// Smaller regions than this are not worth a task of their own.
const MIN_DEFERRED = 256;

// The result of the task at hand.
let triangleCharts = changetype<Ints>(0), indices = changetype<Ints>(0);
let sourceVertices = changetype<Ints>(0), points = changetype<Vectors>(0);
let chartCount = 0, vertexCount = 0, deferredCount = 0;

// A vertex of the chart becomes one for each vertex of the mesh that it stands for.
function keepChart(): void {
  const first = vertexCount, latest = takeFilled<i32>(chart.vertexCount, 255);
  const earlier = take<i32>(3 * chart.count);
  for (let i = 0; i < chart.count; i++) {
    const triangle = chart.triangles[i];
    triangleCharts[triangle] = chartCount;
    for (let k = 0; k < 3; k++) {
      const vertex = chart.vertices[3 * i + k], source = sources[3 * triangle + k];
      let copy = latest[vertex];
      for (let tried = 1; copy >= 0 && sourceVertices[copy] != source; tried++) {
        copy = tried < MAX_COPIES_TRIED ? earlier[copy - first] : -1;
      }
      if (copy < 0) {
        copy = vertexCount++;
        earlier[copy - first] = latest[vertex];
        latest[vertex] = copy;
        sourceVertices[copy] = source;
        // v runs down.
        points[copy] = f64x2.mul(chart.points[vertex], f64x2(1, -1));
      }
      indices[3 * triangle + k] = copy;
    }
  }
  chartCount++;
}

function cutRegions(maxDeferred: i32): void {
  while (nextRegion()) {
    if (end - start >= MIN_DEFERRED && end - start <= maxDeferred) {
      for (let i = start; i < end; i++) triangleCharts[order[i]] = -2 - deferredCount;
      deferredCount++;
      continue;
    }
    const marked = mark(), outcome = flatten();
    if (outcome == FLAT) keepChart();
    release(marked);
    if (outcome != FLAT) split(outcome == CREASED ? chart.longestCrease : -1);
  }
}

// Writes the result at `out`, and gives its end, a multiple of 8.
function runTask(mesh: MeshRecord, chosen: Ints, count: i32, maxDeferred: i32, out: Ints): Ints {
  triangleCharts = out.from(4), indices = triangleCharts.from(count);
  sourceVertices = indices.from(3 * count), points = take<v128>(3 * count);
  memory.fill(triangleCharts.at(0), 255, 4 * count);
  chartCount = vertexCount = deferredCount = 0;
  loadSurface(mesh, chosen, count);
  link();
  findRegions();
  chart.startCharts();
  cutRegions(maxDeferred);
  out[0] = chartCount, out[1] = vertexCount, out[2] = deferredCount;
  const tail = sourceVertices.from(vertexCount + 1 & ~1);
  memory.copy(tail.at(0), points.at(0), 16 * vertexCount);
  return tail.from(4 * vertexCount);
}

/**
 * Runs the tasks in scratch, each of which is the address of a mesh, the size up to which regions are
 * left for later, a count, and so many triangles. geometry/_cut_jobs.ts reads the results.
 */
export function cut(scratch: Ints, scratchBytes: usize, taskCount: i32, inputWords: i32): usize {
  openStack(scratch.at(inputWords), scratch.at(0) + scratchBytes);
  const results = take<i32>(19 * inputWords);
  let out = results, task = scratch;
  for (let i = 0; i < taskCount; i++, task = task.from(3 + task[2])) {
    const marked = mark();
    out = runTask(changetype<MeshRecord>(task[0]), task.from(3), task[2], task[1], out);
    release(marked);
  }
  const bytes = out.at(0) - results.at(0);
  memory.copy(scratch.at(0), results.at(0), bytes);
  return bytes;
}
