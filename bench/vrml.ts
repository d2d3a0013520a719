// VRML97 from bytes to triangles with normals, against three.js's VRMLLoader, and its peak memory.
// The peer is slow on the large files: `--quick` runs it on the small ones only.
import { loadScene } from "../loaders/load_scene.ts";
import { race, report } from "./_harness.ts";
import { loadingMemory } from "./_loading_memory.ts";
import { FORM_NAMES, vrmlFile } from "./_vrml_files.ts";

const MB = 1e6;

/** Loads a scene and makes all of its meshes. Gives the count of triangles. */
async function load(source: Uint8Array): Promise<number> {
  const shapes = (await loadScene(source)).shapes();
  return shapes.reduce((sum, shape) => sum + shape.mesh().indices.length / 3, 0);
}

const { VRMLLoader } = await import("npm:three@0.187.0/examples/jsm/loaders/VRMLLoader.js");
const peer = (bytes: Uint8Array) => new VRMLLoader().parse(new TextDecoder().decode(bytes), "");
const quick = Deno.args.includes("--quick"),
  chosen = FORM_NAMES.filter((x) => Deno.args.includes(x));

for (const form of chosen.length ? chosen : FORM_NAMES) {
  for (const size of [3 * MB, 30 * MB]) {
    const bytes = new TextEncoder().encode(vrmlFile(form, size)), large = size > 3 * MB;
    const title = `${form}, ${(bytes.length / MB).toFixed(1)} MB`;
    const jobs = [() => load(bytes), async () => (await loadScene(bytes)).stats()];
    const [ours, measured] = await race(jobs, large ? 2 : 8);
    const rate = (seconds: number) => `${Math.round(bytes.length / MB / seconds)} MB/s`;
    console.log(`${title}: ${rate(ours)}; ${rate(measured)} with statistics in place of meshes`);
    if (large) {
      const memory = await loadingMemory(bytes);
      console.log(`${title}: peak memory ${(memory / bytes.length).toFixed(1)}× the file's size`);
    }
    if (large && quick) continue;
    const [theirs] = await race([() => peer(bytes)], large ? 1 : 2);
    report(title, { ours, theirs, peer: "three.js VRMLLoader" });
  }
}
