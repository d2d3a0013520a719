// Meshes that are hard to unwrap.
import type { Mesh } from "../../geometry/mod.ts";

/** A grid of `columns` × `rows` quads over a function of the unit square. */
export function surface(at: (u: number, v: number) => number[], [columns, rows]: number[]): Mesh {
  const positions: number[] = [], indices: number[] = [];
  for (let y = 0; y <= rows; y++) {
    for (let x = 0; x <= columns; x++) {
      positions.push(...at(x / columns, y / rows).map((x) => Math.round(1e6 * x) / 1e6));
      const a = y * (columns + 1) + x, b = a + columns + 1;
      if (x < columns && y < rows) indices.push(a, a + 1, b + 1, a, b + 1, b);
    }
  }
  return { positions: new Float32Array(positions), indices: new Uint32Array(indices) };
}

/** A level rectangle around the origin. */
export function plane(width: number, depth = width): Mesh {
  return surface((u, v) => [width * (u - 0.5), 0, depth * (0.5 - v)], [1, 1]);
}

export function torus(columns = 48, rows = 24): Mesh {
  return surface((u, v) => {
    const a = 2 * Math.PI * u, b = 2 * Math.PI * v, radius = 2 + 0.7 * Math.cos(b);
    return [radius * Math.cos(a), 0.7 * Math.sin(b), radius * Math.sin(a)];
  }, [columns, rows]);
}

/** Three turns that, seen from above, lie on each other. */
export function ramp(): Mesh {
  return surface((u, v) => {
    const angle = 6 * Math.PI * u;
    return [(2 + v) * Math.cos(angle), 0.6 * u, (2 + v) * Math.sin(angle)];
  }, [90, 2]);
}

/** Triangles that share no vertex. */
export function loose(positions: ArrayLike<number>): Mesh {
  const indices = new Uint32Array(positions.length / 3).map((_, i) => i);
  return { positions: Float32Array.from(positions), indices };
}

/** Tiny triangles all over a unit cube. */
export function foliage(count: number, random: () => number): Mesh {
  return loose(
    Array.from({ length: count }, () => [random(), random(), random()])
      .flatMap((centre) => [...centre, ...centre, ...centre].map((x) => x + 0.004 * random())),
  );
}
