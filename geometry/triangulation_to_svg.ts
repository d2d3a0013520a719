import type { TriangulationTrace } from "./trace_triangulation.ts";

/** Options for {@linkcode triangulationToSvg}. */
export interface TriangulationSvgOptions {
  /** How many of the steps to show. Default: all. */
  steps?: number;
  /** The picture's longer side, in pixels. Default 640. */
  size?: number;
  /** Whether to number the corners. Default: if there are at most 100. */
  labels?: boolean;
}

// Fits the points into a picture, with y up.
function layOut(points: number[], size: number) {
  const min = [Infinity, Infinity], max = [-Infinity, -Infinity];
  for (const [at, value] of (points.length > 0 ? points : [0, 0]).entries()) {
    min[at % 2] = Math.min(min[at % 2], value);
    max[at % 2] = Math.max(max[at % 2], value);
  }
  const margin = size / 20, extent = Math.max(max[0] - min[0], max[1] - min[1]) || 1;
  const pixels = (length: number, border: number) =>
    Number((length / extent * (size - 2 * margin) + border).toFixed(2));
  return {
    width: pixels(max[0] - min[0], 2 * margin),
    height: pixels(max[1] - min[1], 2 * margin),
    x: (corner: number) => pixels(points[2 * corner] - min[0], margin),
    y: (corner: number) => pixels(max[1] - points[2 * corner + 1], margin),
  };
}

/**
 * Draws a trace, or its first steps, as SVG text.
 *
 * Triangles go from blue to yellow in the order they were made. Splits are orange dots, the place of
 * a problem is a red ring, and an unfinished sweep shows its line.
 *
 * @example
 * ```ts
 * import { traceTriangulation, triangulationToSvg } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const trace = traceTriangulation([0, 0, 2, 0, 2, 2, 1, 1, 0, 2], { dimensions: 2 });
 * assertEquals(triangulationToSvg(trace, { steps: 2 }).match(/<polygon/g)?.length, 2);
 * ```
 */
export function triangulationToSvg(
  trace: TriangulationTrace,
  options: TriangulationSvgOptions = {},
): string {
  const count = trace.points.length / 2;
  const { steps = Infinity, size = 640, labels = count <= 100 } = options;
  if (!(steps >= 0)) throw new RangeError(`steps must be 0 or more, not ${steps}`);
  if (!(size > 0 && size < Infinity)) throw new RangeError(`size must be positive, not ${size}`);
  const { width, height, x, y } = layOut(trace.points, size);
  const place = (corner: number) => `${x(corner)},${y(corner)}`;
  const circle = (corner: number, style: string) =>
    `<circle cx="${x(corner)}" cy="${y(corner)}" ${style}/>`;

  const triangles: string[] = [], marks: string[] = [];
  let visited: number | undefined;
  for (const [i, step] of trace.steps.slice(0, steps).entries()) {
    if (step.type === "visit") visited = step.corner;
    else if (step.type === "split") marks.push(circle(step.corner, 'r="3.5" fill="#e67700"'));
    else {
      const fill = `hsl(${Math.round(220 - 170 * i / trace.steps.length)},70%,80%)`;
      triangles.push(`<polygon points="${step.corners.map(place).join(" ")}" fill="${fill}"/>`);
    }
  }
  if (visited !== undefined && steps < trace.steps.length) {
    marks.push(`<path d="M${x(visited)},0V${height}" stroke="#1c7ed6" stroke-dasharray="6 4"/>`);
  }
  if (trace.problem && count > 0) {
    marks.push(circle(trace.problem.corner, 'r="9" fill="none" stroke="#e03131" stroke-width="2"'));
  }

  const starts = new Set([0, ...trace.holes]), labelled = new Set<string>();
  let rings = "";
  for (let corner = 0; corner < count; corner++) {
    rings += (starts.has(corner) ? "M" : "L") + place(corner);
    if (starts.has(corner + 1) || corner + 1 === count) rings += "Z";
    // Of corners in one place, only the first has a number that can be read.
    if (!labels || labelled.has(place(corner))) continue;
    labelled.add(place(corner));
    marks.push(`<text x="${x(corner)}" y="${y(corner)}" dx="4" dy="-4">${corner}</text>`);
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" stroke-linejoin="round">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    '<g stroke="#667" stroke-width="0.5">',
    ...triangles,
    "</g>",
    `<path d="${rings}" fill="none" stroke="#000" stroke-width="1.5"/>`,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
