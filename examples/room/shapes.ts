// The few shapes that the room is made of.

/** A point or a direction. */
export type Vec3 = [number, number, number];

/** Indexed triangles. */
export interface Shape {
  positions: number[];
  normals: number[];
  /** Each set of texture coordinates. */
  uvs: number[][];
  indices: number[];
}

interface Vertex {
  position: number[];
  normal: number[];
  uv?: number[];
}

/** Adds a sheet of vertices, row after row. Its front is where rows run right and follow upwards. */
function addSheet(shape: Shape, rows: Vertex[][]): Shape {
  const first = shape.positions.length / 3, width = rows[0].length, flat = rows.flat();
  for (const { position, normal, uv = [0, 0] } of flat) {
    shape.positions.push(...position);
    shape.normals.push(...normal.map((value) => value / Math.hypot(...normal)));
    shape.uvs[0].push(...uv);
  }
  const apart = (a: number, b: number) =>
    Math.hypot(...flat[a].position.map((value, axis) => value - flat[b].position[axis])) > 1e-7;
  for (let i = 0; i < flat.length - width; i++) {
    if (i % width === width - 1) continue;
    for (const [a, b, c] of [[i, i + 1, i + width + 1], [i, i + width + 1, i + width]]) {
      if (apart(a, b) && apart(b, c) && apart(c, a)) {
        shape.indices.push(first + a, first + b, first + c);
      }
    }
  }
  return shape;
}

const empty = (): Shape => ({ positions: [], normals: [], uvs: [[]], indices: [] });

/** A surface through `at(u, v)`, for u and v from 0 to 1. */
export function surface(at: (u: number, v: number) => Vec3, [columns, rows] = [1, 1]): Shape {
  const vertex = (u: number, v: number): Vertex => {
    const along = (du: number, dv: number) =>
      at(u + du, v + dv).map((value, axis) => value - at(u - du, v - dv)[axis]);
    const a = along(1e-4, 0), b = along(0, 1e-4);
    const normal = [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
    return { position: at(u, v), normal, uv: [u, 1 - v] };
  };
  const steps = (count: number) => Array.from({ length: count + 1 }, (_, i) => i / count);
  return addSheet(empty(), steps(rows).map((v) => steps(columns).map((u) => vertex(u, v))));
}

/** A rectangle about the origin that faces +Z. */
export function panel(width: number, height: number): Shape {
  return surface((u, v) => [(u - 0.5) * width, (v - 0.5) * height, 0]);
}

/** A box about the origin, whose edges are rounded by a radius. */
export function box(size: Vec3, radius = 0): Shape {
  const shape = empty(), bends = !radius ? [0] : radius < 0.025 ? [1, 0] : [1, 0.41, 0];
  // Along a side: which end of the inner box, and how far the normal leans towards it.
  const stops = [
    ...bends.map((bend) => [-1, -bend]),
    ...bends.toReversed().map((bend) => [1, bend]),
  ];
  for (let axis = 0; axis < 3; axis++) {
    for (const side of [1, -1]) {
      const turned = (out: number, u: number, v: number) =>
        [0, 1, 2].map((i) => [out * side, u * side, v][(i + 3 - axis) % 3]);
      addSheet(
        shape,
        stops.map(([endV, leanV]) =>
          stops.map(([endU, leanU]) => {
            const normal = turned(1, leanU, leanV), out = radius / Math.hypot(...normal);
            const position = turned(1, endU, endV)
              .map((end, i) => end * (size[i] / 2 - radius) + normal[i] * out);
            return { position, normal };
          })
        ),
      );
    }
  }
  return shape;
}

/** A profile of [radius, height] points, from the bottom up, turned about Y. Sharp bends stay so. */
export function lathe(profile: number[][], segments = 24): Shape {
  const slopes = profile.slice(1).map(([r, y], i) =>
    Math.atan2(y - profile[i][1], r - profile[i][0])
  );
  const ring = ([radius, y]: number[], [out, up]: number[]) =>
    Array.from({ length: segments + 1 }, (_, i): Vertex => {
      const x = Math.sin(2 * Math.PI * (i % segments) / segments);
      const z = Math.cos(2 * Math.PI * (i % segments) / segments);
      return { position: [radius * x, y, radius * z], normal: [out * x, up, out * z] };
    });
  const across = (...angles: number[]) =>
    [Math.sin, (a: number) => -Math.cos(a)].map((f) => angles.reduce((sum, a) => sum + f(a), 0));
  const rows = profile.flatMap((point, i) => {
    const before = slopes[i - 1] ?? slopes[i], after = slopes[i] ?? before;
    if (!point[0]) return [ring(point, [0, -Math.cos(after)])];
    return Math.cos(after - before) > 0.75
      ? [ring(point, across(before, after))]
      : [ring(point, across(before)), ring(point, across(after))];
  });
  return addSheet(empty(), rows);
}

/** A ball about the origin. */
export function ball(radius: number, segments = 24): Shape {
  const rings = segments / 2,
    profile = Array.from({ length: rings + 1 }, (_, i) => [
      i % rings && radius * Math.sin(Math.PI * i / rings),
      -radius * Math.cos(Math.PI * i / rings),
    ]);
  return lathe(profile, segments);
}

/** A closed cylinder or cone that stands on the origin. */
export function post(height: number, [bottom, top = bottom]: number[], segments = 12): Shape {
  return lathe([[0, 0], [bottom, 0], [top, height], [0, height]], segments);
}
