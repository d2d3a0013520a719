// One program that every route runs, so that each must give the results of the checkout.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import jpeg from "npm:jpeg-js@0.4.4";
import * as checkout from "../../mod.ts";
import { COMPRESSIONS, writeSphere } from "../loaders/_compressed_gltf.ts";

/** Files that need the packages which the library imports on demand. */
const files = {
  jpeg: [...jpeg.encode({ width: 8, height: 8, data: new Uint8Array(256).fill(128) }, 90).data],
  meshopt: [...await writeSphere(COMPRESSIONS.meshopt)],
  draco: [...await writeSphere(COMPRESSIONS.Draco)],
};

/** Its source is sent to other runtimes, so it uses nothing from around it. */
async function tour(library: typeof checkout, inputs: typeof files) {
  const room = `#VRML V2.0 utf8
    Shape {
      appearance Appearance { material Material { diffuseColor 1 0.5 0 emissiveColor 0 0 1 } }
      geometry Box { size 4 4 4 }
    }
    PointLight { location 1 1 0 }`;
  const scene = await library.loadScene(new TextEncoder().encode(room));
  const { positions, indices } = scene.shapes()[0].mesh();
  const bvh = library.buildBvh(positions, { indices });
  const { distance } = library.raycastMany(bvh, Float32Array.of(0, 0.5, 0, 0, 0, 1));

  let workers = 0;
  const { Worker } = globalThis;
  if (!Worker) globalThis.process.on("worker", () => workers++);
  else {
    globalThis.Worker = new Proxy(Worker, {
      construct: (type, args) => (workers++, Reflect.construct(type, args)),
    });
  }
  const { cubeMap, sh } = await library.bakeOnCpu(scene, { size: 32, bounces: 2, threads: 3 });
  if (Worker) globalThis.Worker = Worker;

  const file = await library.encodeCubeMap(cubeMap, { format: "exr" });
  const triangles = async (glb: number[]) =>
    (await library.loadScene(Uint8Array.from(glb))).stats().triangles;
  return {
    area: scene.stats().area,
    corners: library.triangulateFace([0, 0, 2, 0, 1, 1, 2, 2, 0, 2], { dimensions: 2 }).length,
    distance: distance[0],
    sh: [...sh.data],
    threaded: workers > 1,
    panoramaWidth: (await library.decodeImage(file)).width,
    grey: (await library.decodeImage(Uint8Array.from(inputs.jpeg))).data[0],
    meshopt: await triangles(inputs.meshopt),
    draco: inputs.draco.length ? await triangles(inputs.draco) : undefined,
  };
}

/** A module that takes the tour and prints its results. Draco's decoder needs to read a file. */
export function tourModule(specifier: string, { draco = true } = {}): string {
  const inputs = JSON.stringify(draco ? files : { ...files, draco: [] });
  return `import * as library from ${JSON.stringify(specifier)};
    console.log(JSON.stringify(await (${tour})(library, ${inputs})));`;
}

/** Asserts that a tour printed the right results, and the same light as the checkout bakes. */
export async function assertToured(printed: string, { draco = true } = {}): Promise<void> {
  const { sh, ...results } = JSON.parse(printed);
  const triangles = checkout.sphereMesh().indices.length / 3;
  assertEquals(results, {
    area: 96,
    corners: 9,
    distance: 2,
    threaded: true,
    panoramaWidth: 128,
    grey: 128,
    meshopt: triangles,
    ...draco && { draco: triangles },
  });
  // The walls glow blue and reflect no blue.
  assertAlmostEquals(sh[2] / Math.sqrt(4 * Math.PI), 1, 1e-4);
  assert(sh[0] > sh[1] && sh[1] > 0, "The lamp does not light the walls");
  const expected = await tour(checkout, files);
  expected.sh.forEach((value, i) => assertAlmostEquals(sh[i], value, 1e-6));
}
