// Normals by crease angle against three.js's `toCreasedNormals`, on a smooth and on a rough mesh.
import { BufferAttribute, BufferGeometry } from "npm:three@0.187.0";
import { toCreasedNormals } from "npm:three@0.187.0/addons/utils/BufferGeometryUtils.js";
import { creaseNormals } from "../geometry/crease_normals.ts";
import { sphereMesh } from "../geometry/sphere_mesh.ts";
import { seededRandom } from "../tests/_random.ts";
import { race, report } from "./_harness.ts";

const creaseAngle = Math.PI / 6, peer = "toCreasedNormals";
// three.js joins vertices that are within 0.01, so the mesh is large enough to keep all apart.
const { positions: round, indices } = sphereMesh({ radius: 1000, slices: 400, stacks: 250 });
const random = seededRandom(1);
const rough = round.map((value) => value + 6 * (random() - 0.5));

for (const [kind, positions] of [["smooth", round], ["rough", rough]] as const) {
  const soup = Float32Array.from(
    { length: 3 * indices.length },
    (_, at) => positions[3 * indices[Math.floor(at / 3)] + at % 3],
  );
  const indexed = new BufferGeometry().setAttribute("position", new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
  const loose = new BufferGeometry().setAttribute("position", new BufferAttribute(soup, 3));
  // three.js always joins vertices by place, so we do too.
  const times = await race([
    () => creaseNormals(positions, { indices, creaseAngle, weld: true }),
    () => toCreasedNormals(indexed, creaseAngle),
    () => creaseNormals(soup, { creaseAngle }),
    () => toCreasedNormals(loose, creaseAngle),
  ], 15);
  const title = `${(indices.length / 3).toLocaleString("en")} triangles, ${kind}`;
  report(`${title}, indexed`, { ours: times[0], theirs: times[1], peer });
  report(`${title}, not indexed`, { ours: times[2], theirs: times[3], peer });
}
