// OBJ from bytes to triangles, against three.js's OBJLoader; and the peak memory of loading a file.
import { OBJLoader } from "npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js";
import { loadScene } from "../loaders/load_scene.ts";
import { race, report } from "./_harness.ts";
import { objFixture } from "./_obj_fixture.ts";

/** The peak resident bytes of a fresh Deno that runs `code`. */
async function peakMemory(code: string): Promise<number> {
  // On Linux, maxRSS starts from that of the parent process.
  const peak = Deno.build.os === "linux"
    ? `parseInt(Deno.readTextFileSync("/proc/self/status").split("VmHWM:")[1])`
    : "process.resourceUsage().maxRSS";
  const script = `${code}; console.log(String(${peak}))`;
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", script],
    stderr: "inherit",
  }).output();
  return 1024 * Number(new TextDecoder().decode(stdout));
}

const path = await Deno.makeTempFile({ suffix: ".obj" });
const module = JSON.stringify(import.meta.resolve("../loaders/load_scene.ts"));
await Deno.writeTextFile(path, objFixture(30e6));
const { size } = await Deno.stat(path);
const used = await peakMemory(`
  const { loadScene } = await import(${module});
  for (const shape of (await loadScene(${JSON.stringify(path)})).shapes()) shape.mesh()`) -
  await peakMemory("");
const large = await Deno.readFile(path);
await Deno.remove(path);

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
console.log(
  `Peak memory above an idle Deno: ${Math.round(used / 1e6)} MB, ${
    (used / size).toFixed(1)
  }× the larger file`,
);
