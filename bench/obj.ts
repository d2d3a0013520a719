// OBJ from bytes to triangles, against three.js's OBJLoader; and the peak memory of loading a file.
import { OBJLoader } from "npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js";
import { loadScene } from "../loaders/load_scene.ts";
import { race, report } from "./_harness.ts";
import { loadingMemory } from "./_loading_memory.ts";
import { objFixture } from "./_obj_fixture.ts";

const large = new TextEncoder().encode(objFixture(30e6));
const used = await loadingMemory(large);

for (const bytes of [new TextEncoder().encode(objFixture(3e6)), large]) {
  let ourTriangles = 0, theirTriangles = 0;
  const [ours, theirs] = await race([
    async () => {
      const shapes = (await loadScene(bytes)).shapes();
      ourTriangles = shapes.reduce((sum, shape) => sum + shape.mesh().indices.length / 3, 0);
    },
    () => {
      theirTriangles = 0;
      for (const { geometry } of new OBJLoader().parse(new TextDecoder().decode(bytes)).children) {
        theirTriangles += geometry.attributes.position.count / 3;
      }
    },
  ], bytes === large ? 3 : 5);
  if (ourTriangles !== theirTriangles) {
    throw new Error(`${ourTriangles} triangles against ${theirTriangles}`);
  }
  const megabytes = bytes.length / 1e6;
  report(`OBJ, ${megabytes.toFixed(1)} MB, ${Math.round(megabytes / ours)} MB/s`, {
    ours,
    theirs,
    peer: "three.js OBJLoader",
  });
}
const share = (used / large.length).toFixed(1);
console.log(`Peak memory above an idle Deno: ${Math.round(used / 1e6)} MB, ${share}× the file`);
