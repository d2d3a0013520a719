import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { traceTriangulation } from "../../geometry/trace_triangulation.ts";
import { triangulateFace } from "../../geometry/triangulate_face.ts";
import { triangulationToSvg } from "../../geometry/triangulation_to_svg.ts";

// Clockwise, with a hole that touches the bottom edge.
const FACE = [0, 0, 0, 4, 8, 4, 8, 0, 4, 0, 5, 2, 3, 2],
  OPTIONS = { dimensions: 2, holes: [4] } as const;

Deno.test("a trace holds the triangles of triangulateFace, the visits and the splits", () => {
  const trace = traceTriangulation(FACE, OPTIONS), { steps } = trace;
  assertEquals([trace.method, trace.points, trace.holes], ["sweep", FACE, [4]]);
  assertEquals(steps.flatMap((step) => step.type === "triangle" ? step.corners : []), [
    ...triangulateFace(FACE, OPTIONS),
  ]);
  assertEquals(steps.flatMap((step) => step.type === "visit" ? step.corner : []), [
    1,
    0,
    6,
    4,
    5,
    2,
    3,
  ]);
  assertEquals(steps.filter(({ type }) => type === "split"), [{
    type: "split",
    corner: 4,
    edge: [0, 3],
  }]);
  assertEquals(JSON.parse(JSON.stringify(trace)), trace);
});

Deno.test("the picture shows the steps asked for, with y up", () => {
  const trace = traceTriangulation(FACE, OPTIONS), whole = triangulationToSvg(trace, { size: 200 });
  assertStringIncludes(whole, 'viewBox="0 0 200 110"');
  assertStringIncludes(whole, "M10,100L10,10L190,10L190,100ZM100,100L122.5,55L77.5,55Z");
  assertEquals(whole.match(/<polygon/g)?.length, 6);
  assertEquals(whole.match(/<text/g)?.length, 7);
  const begun = triangulationToSvg(trace, { steps: 2, labels: false });
  assert(!begun.includes("<polygon") && !begun.includes("<text") && begun.includes("dasharray"));
  assertThrows(() => triangulationToSvg(trace, { size: 0 }), RangeError, "size");
});

Deno.test("invalid and empty faces can be drawn", () => {
  for (const points of [[], [1, 1], [0, 0, 1, 1, 1, 0, 0, 1], [0, 0, 1, NaN, 1, 0, 0, 1]]) {
    const trace = traceTriangulation(points, { dimensions: 2 });
    assert(trace.problem);
    assert(!/NaN|Infinity|undefined/.test(triangulationToSvg(trace)));
  }
});
