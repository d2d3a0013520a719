// `Shape { shading "WIREFRAME" }`, an extension of Castle Game Engine. That engine makes lines of a
// Box or a Sphere, and keeps the faces of other geometry but draws only their edges.
import type { Geometry } from "../scene/geometry.ts";

const SEGMENTS = 32;

/** The twelve edges of a box. */
function boxEdges(size: number[]): Geometry {
  const coordinate = (_: unknown, i: number) => size[i % 3] * ((i / 3 >> i % 3 & 1) - 0.5);
  const indices = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    [1, 2, 4].flatMap((bit) => corner & bit ? [] : [corner, corner | bit])
  );
  const positions = Float32Array.from({ length: 24 }, coordinate);
  return { type: "lines", positions, indices: Uint32Array.from(indices) };
}

/** The great circles of a sphere about the three axes. */
function sphereCircles(radius: number): Geometry {
  const positions = new Float32Array(3 * 6 * SEGMENTS);
  for (let end = 0; end < 6 * SEGMENTS; end++) {
    const axis = Math.floor(end / (2 * SEGMENTS)), angle = 2 * Math.PI * (end + 1 >> 1) / SEGMENTS;
    positions[3 * end + axis] = radius * Math.cos(angle);
    positions[3 * end + (axis + 1) % 3] = radius * Math.sin(angle);
  }
  return { type: "lines", positions };
}

/** The lines of a box or sphere, or any other geometry as it is. */
export function wireframe(geometry: Geometry): Geometry {
  if (geometry.type === "box") return boxEdges(geometry.size);
  return geometry.type === "sphere" ? sphereCircles(geometry.radius) : geometry;
}
