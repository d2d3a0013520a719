// Valid polygons must be covered exactly. Invalid ones must be reported, and quickly.
import type { FaceProblem } from "../geometry/face_problem.ts";
import { triangulateFace } from "../geometry/triangulate_face.ts";
import { triangulationDeviation } from "../geometry/triangulation_deviation.ts";
import { coverFault } from "../tests/geometry/_cover_fault.ts";
import { readPolygons } from "../tests/geometry/_polygons.ts";
import type { Suite } from "./conformance.ts";

// Those that the data's own description calls invalid.
const INVALID = [
  "bad-hole",
  "issue107",
  "simplified-us-border",
  "water",
  "water-huge",
  "water-huge2",
];
const MAX_MILLISECONDS = 1000;

export const check: Suite = (folder) => {
  const polygons = readPolygons(folder);
  let failed = 0;
  for (const { name, points, holes } of polygons) {
    const problems: FaceProblem[] = [], options = { dimensions: 2, holes } as const;
    const start = performance.now();
    const triangles = triangulateFace(points, {
      ...options,
      onInvalid: (found) => problems.push(found),
    });
    const milliseconds = performance.now() - start;
    const report = problems.map(({ reason, corner }) => `${reason} at corner ${corner}`).join();
    let fault: string | undefined;
    if (milliseconds > MAX_MILLISECONDS) fault = `took ${milliseconds.toFixed(0)} ms`;
    else if (!INVALID.includes(name)) fault = report || coverFault({ points, holes }, triangles);
    else if (!report) fault = "not reported as invalid";
    else {
      const deviation = triangulationDeviation(points, triangles, options);
      const error = deviation < Infinity
        ? `area off by ${(100 * deviation).toPrecision(3)}%`
        : "the outline has no area";
      console.log(`${name}: ${report}; ${error}`);
    }
    if (!fault) continue;
    console.log(`FAIL ${name}: ${fault}`);
    failed++;
  }
  console.log(`${polygons.length - failed} of ${polygons.length} polygons pass`);
  return Promise.resolve({ passed: polygons.length - failed, failed });
};
