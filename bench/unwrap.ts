// Unwrapping against xatlas, both asked for a page of 1024 texels with a padding of 1. Both results
// are measured by `measureUvs`. xatlas adds room for bilinear filtering, so ours is also run at 2.
import { existsSync } from "node:fs";
import { measureUvs } from "../geometry/measure_uvs.ts";
import { reindexMesh } from "../geometry/reindex_mesh.ts";
import { sphereMesh } from "../geometry/sphere_mesh.ts";
import { unwrapMeshes } from "../geometry/unwrap_meshes.ts";
import type { UnwrapInstance } from "../geometry/atlas.ts";
import { composeMatrix } from "../geometry/matrix.ts";
import { dataFolder, report } from "./_harness.ts";
import { sceneInstances } from "./_scene_instances.ts";
import { inWorld, xatlas } from "./_xatlas.ts";

const SCENES = ["real/sponza.glb", "scenes/lights_materials/raytracer/graz.wrl"];

function describe(
  who: string,
  { instances, page, chartCount }: {
    instances: UnwrapInstance[];
    page: { width: number; height: number };
    chartCount: number;
  },
): void {
  const { coverage, stretch, collapsed } = measureUvs(instances, page);
  console.log(
    `  ${who}: ${
      (100 * coverage).toFixed(1)
    }% of ${page.width}×${page.height}, ${chartCount} charts, ` +
      `stretch ${stretch.toFixed(4)}, ${(100 * collapsed).toFixed(3)}% without area`,
  );
}

async function ours(instances: UnwrapInstance[], padding: number) {
  const start = performance.now(), atlas = await unwrapMeshes(instances, { padding });
  return {
    seconds: (performance.now() - start) / 1000,
    page: atlas.pages[0],
    chartCount: atlas.instances.reduce((sum, { charts }) => sum + charts.chartCount, 0),
    instances: atlas.instances.map(({ charts, uvs }, i) => (
      { ...instances[i], mesh: { ...reindexMesh(instances[i].mesh, charts), uvs1: uvs } }
    )),
  };
}

// Each side runs once, from cold: that is how a scene is unwrapped.
async function compare(title: string, instances: Awaited<ReturnType<typeof sceneInstances>>) {
  const tight = await ours(instances, 1), usual = await ours(instances, 2);
  const theirs = xatlas(instances.map(inWorld), { size: 1024, padding: 1 });
  report(title, { ours: tight.seconds, theirs: theirs.seconds, peer: "xatlas" });
  describe("ours", tight);
  describe("ours, padding 2", usual);
  describe("xatlas", theirs);
}

const files = Deno.args.length
  ? Deno.args
  : SCENES.map((name) => `${dataFolder()}/${name}`).filter((file) => existsSync(file));
for (const file of files) await compare(file.split("/").at(-1)!, await sceneInstances(file));
if (files.length === 0) {
  const matrices = [1, 2, 3, 4].map((k) => [...composeMatrix({ scale: [k, 1, 2] })]);
  await compare(
    "Ellipsoids",
    matrices.map((matrix) => ({ mesh: sphereMesh({ fine: true }), matrix })),
  );
}
