// Polygons for the tests, the benchmarks and the conformance run.

export type Ring = number[][];

/** Rings of points as the flat arrays that the triangulator takes. */
export function flattenRings(rings: Ring[]): { points: number[]; holes: number[] } {
  let count = 0;
  const ends = rings.map((ring) => count += ring.length);
  return { points: rings.flat(2), holes: ends.slice(0, -1) };
}

/** The polygons of a folder of JSON files, by name. */
export function readPolygons(
  folder: string,
): { name: string; points: number[]; holes: number[] }[] {
  const names = [...Deno.readDirSync(folder)].flatMap(({ name }) =>
    name.match(/^(.*)\.json$/)?.[1] ?? []
  );
  return names.sort().map((name) => ({
    name,
    ...flattenRings(JSON.parse(Deno.readTextFileSync(`${folder}/${name}.json`))),
  }));
}

/** A counter-clockwise star about the origin, with random radii, and angles up to `jitter` steps off. */
export function star(count: number, random: () => number, jitter = 0): Ring {
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * (i + jitter * random()) / count, radius = 0.1 + 0.9 * random();
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/** Positive if three points turn left; rounded, unless they are small integers. */
export function turn([ax, ay]: number[], [bx, by]: number[], [cx, cy]: number[]): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

/** Reorders points, by reversing stretches, until no two edges cross. They may still touch. */
export function untangle(points: Ring): Ring {
  const ring = [...points], count = ring.length;
  for (let crossed = true; crossed;) {
    crossed = false;
    for (let i = 0; i < count; i++) {
      for (let j = i + 2; j < count; j++) {
        const a = ring[i], b = ring[i + 1], c = ring[j], d = ring[(j + 1) % count];
        if (turn(a, b, c) * turn(a, b, d) >= 0 || turn(c, d, a) * turn(c, d, b) >= 0) continue;
        ring.splice(i + 1, j - i, ...ring.slice(i + 1, j + 1).reverse());
        crossed = true;
      }
    }
  }
  return ring;
}
