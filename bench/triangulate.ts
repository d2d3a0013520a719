// Triangulation against earcut: many small faces, real polygons, and one large star.
//
//     deno run -A bench/triangulate.ts [faces] [polygons] [star] [turns]
import earcut from "npm:earcut@3.2.5";
import { orient2d } from "npm:robust-predicates@3.0.2";
import { orient } from "../geometry/_orient.ts";
import { triangulateFace } from "../geometry/triangulate_face.ts";
import { triangulateFaces } from "../geometry/triangulate_faces.ts";
import { seededRandom } from "../tests/_random.ts";
import { readPolygons, type Ring, star, turn, untangle } from "../tests/geometry/_polygons.ts";
import { dataFolder, race, report } from "./_harness.ts";

const peer = "earcut";
const PARTS = ["faces", "polygons", "star", "turns"];
const named = Deno.args.filter((arg) => PARTS.includes(arg)), parts = named.length ? named : PARTS;
const random = seededRandom(1);

function isConcave(ring: Ring): boolean {
  const turns = ring.map((point, i) => turn(ring.at(i - 2)!, ring.at(i - 1)!, point));
  return turns.some((value) => value > 0) && turns.some((value) => value < 0);
}

// Both make one array of indices. earcut is handed each face as a ready array of its own.
async function raceFaces(title: string, makeRing: (corners: number) => Ring): Promise<void> {
  const rings: number[][] = [], faces: number[] = [];
  for (let vertex = 0; rings.length < 200_000;) {
    const corners = 4 + Math.floor(9 * random());
    let ring = makeRing(corners);
    while (!isConcave(ring)) ring = makeRing(corners);
    rings.push(ring.flatMap(([x, y]) => [x, y, 0]));
    faces.push(...ring.map(() => vertex++), -1);
  }
  const positions = Float64Array.from(rings.flat()), list = Int32Array.from(faces);
  const [ours, theirs, bare] = await race([
    () => triangulateFaces(positions, list),
    () => {
      const indices = new Uint32Array(3 * (list.length - 3 * rings.length));
      let written = 0, first = 0;
      for (const ring of rings) {
        for (const corner of earcut(ring, undefined, 3)) indices[written++] = first + corner;
        first += ring.length / 3;
      }
      return indices;
    },
    () => rings.forEach((ring) => earcut(ring, undefined, 3)),
  ], 8);
  report(`200,000 concave faces of 4 to 12 corners, ${title}`, { ours, theirs, peer });
  report("  with earcut's results thrown away", { ours, theirs: bare, peer });
}

if (parts.includes("faces")) {
  await raceFaces("stars", (corners) => star(corners, random, 0.9));
  await raceFaces(
    "through random points",
    (corners) => untangle(Array.from({ length: corners }, () => [random(), random()])),
  );
}

if (parts.includes("polygons")) {
  const all = readPolygons(`${dataFolder()}/polygons`);
  const valid = all.filter(({ points, holes }) => {
    let isValid = true;
    triangulateFace(points, { dimensions: 2, holes, onInvalid: () => isValid = false });
    return isValid;
  });
  for (const [kind, polygons] of [["real", all], ["valid", valid]] as const) {
    const [ours, theirs] = await race([
      () =>
        polygons.forEach(({ points, holes }) => triangulateFace(points, { dimensions: 2, holes })),
      () => polygons.forEach(({ points, holes }) => earcut(points, holes)),
    ], 30);
    report(`${polygons.length} ${kind} polygons`, { ours, theirs, peer });
  }
}

if (parts.includes("star")) {
  const points = star(100_000, random).flat();
  const [ours] = await race([() => triangulateFace(points, { dimensions: 2 })]);
  const [theirs] = await race([() => earcut(points)], 1);
  report("A star of 100,000 points", { ours, theirs, peer });
}

if (parts.includes("turns")) {
  const count = 400_000;
  const points = {
    "random points": new Float64Array(2 * count).map(random),
    "points nearly in line": new Float64Array(2 * count).map((_, i) =>
      (i >> 1) * (i & 1 ? 0.3 : 0.1)
    ),
  };
  for (const [kind, xy] of Object.entries(points)) {
    const [ours, theirs] = await race([() => {
      let left = 0;
      for (let i = 2; i < count; i++) left += +(orient(xy, i - 2, i - 1, i) > 0);
      return left;
    }, () => {
      let left = 0;
      for (let i = 4; i < 2 * count; i += 2) {
        left += +(orient2d(xy[i - 4], xy[i - 3], xy[i - 2], xy[i - 1], xy[i], xy[i + 1]) < 0);
      }
      return left;
    }], 20);
    report(`Exact turns of ${kind}`, { ours, theirs, peer: "robust-predicates" });
  }
}
