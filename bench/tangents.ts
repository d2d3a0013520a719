// Tangents against the `mikktspace` package, which is handed its loose triangles ready-made.
import { existsSync } from "node:fs";
import mikktspace from "npm:mikktspace@1.1.1";
import { generateTangents } from "../geometry/generate_tangents.ts";
import { reindexMesh } from "../geometry/reindex_mesh.ts";
import { sphereMesh } from "../geometry/sphere_mesh.ts";
import { dataFolder, race, report } from "./_harness.ts";
import { sceneInstances } from "./_scene_instances.ts";

const sponza = `${dataFolder()}/real/sponza.glb`, real = existsSync(sponza);
const meshes = real
  ? (await sceneInstances(sponza)).map(({ mesh }) => mesh).filter((mesh) => mesh.uvs)
  : [sphereMesh({ slices: 500, stacks: 260 })];
const loose = meshes.map((mesh) =>
  reindexMesh(mesh, { indices: mesh.indices.map((_, i) => i), sourceVertices: mesh.indices })
);
const [ours, theirs] = await race([
  () => meshes.map((mesh) => generateTangents(mesh)),
  () => loose.map((mesh) => mikktspace.generateTangents(mesh.positions, mesh.normals!, mesh.uvs!)),
]);
report(real ? "Sponza" : "A sphere", { ours, theirs, peer: "mikktspace" });
