// The glTF, OBJ, PLY and STL files of Debian's assimp-testmodels, against three.js where it reads them.
import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { existsSync, readdirSync } from "node:fs";
import { PLYLoader } from "npm:three@0.187.0/examples/jsm/loaders/PLYLoader.js";
import { STLLoader } from "npm:three@0.187.0/examples/jsm/loaders/STLLoader.js";
import { loadScene } from "../../loaders/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { assertClose } from "./_files.ts";

const MODELS = "/usr/share/assimp/models";

/** Broken on purpose, but for pond.0.ply, which has lost bytes to a conversion of line ends. */
const INVALID =
  /SchemaFailures|RecursiveNodes|MissingBin|bad(Extension|Object|Uint|Array|Number)|pond\.0/;

function modelTest(name: string, fn: () => Promise<void>): void {
  const ignore = !existsSync(MODELS);
  Deno.test({
    name: ignore ? `${name} (needs: apt-get install assimp-testmodels)` : name,
    ignore,
    fn,
  });
}

const statsOf = async (name: string) =>
  (await loadScene(`${MODELS}/${name}`, { textures: false })).stats();

modelTest("assimp's valid models load, and its broken ones are refused", async () => {
  for (const folder of ["glTF2", "OBJ", "PLY", "STL"]) {
    const names = readdirSync(`${MODELS}/${folder}`, { recursive: true }).map((name) =>
      `${folder}/${name}`
    );
    for (const name of names.filter((name) => /\.(gltf|glb|obj|ply|stl)$/i.test(name))) {
      if (INVALID.test(name)) await assertRejects(() => statsOf(name), InputError);
      else assertEquals((await statsOf(name)).shapes > 0, !name.includes("TestNoRootNode"), name);
    }
  }
});

modelTest("one model has the same area in each of its formats", async () => {
  for (
    const [first, ...others] of [
      ["OBJ/WusonOBJ.obj", "PLY/Wuson.ply", "STL/Wuson.stl", "WRL/Wuson.wrl"],
      ["STL/Spider_ascii.stl", "STL/Spider_binary.stl"],
      ["glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb", "glTF2/draco/2CylinderEngine.gltf"],
    ]
  ) {
    const { area } = await statsOf(first);
    for (const other of others) {
      assertAlmostEquals((await statsOf(other)).area, area, 1e-3 * area, other);
    }
  }
});

modelTest("PLY and STL positions are those that three.js reads", async () => {
  for (
    const name of [
      "PLY/cube_binary.ply",
      "PLY/cube_uv.ply",
      "STL/Spider_ascii.stl",
      "STL/3DSMaxExport.STL",
    ]
  ) {
    const bytes = await Deno.readFile(`${MODELS}/${name}`);
    const theirs = (name.startsWith("PLY") ? new PLYLoader() : new STLLoader()).parse(bytes.buffer);
    assertClose(
      (await loadScene(bytes)).shapes()[0].mesh().positions,
      theirs.attributes.position.array,
      0,
    );
  }
});
