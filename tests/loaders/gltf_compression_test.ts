// Files that glTF Transform writes, with the reference encoders, must load as what went in.
import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { COMPRESSIONS, sphere, writeSphere } from "./_compressed_gltf.ts";
import { assertClose } from "./_files.ts";

for (const [name, compress] of Object.entries(COMPRESSIONS)) {
  Deno.test(`a GLB file with ${name} loads, and is refused when damaged`, async () => {
    const bytes = await writeSphere(compress), scene = await loadScene(bytes);
    const { positions, normals, colors } = scene.shapes()[0].mesh();
    assertEquals([scene.stats().triangles, scene.warnings], [sphere.indices.length / 3, []]);
    assertAlmostEquals(scene.stats().area, 16 * Math.PI, 0.6);
    assertClose(normals, positions.map((value) => value / 2), 0.03);
    assertClose(colors!.subarray(0, 4), [1, 0.2, 0, 1]);

    await assertRejects(() => loadScene(bytes.subarray(0, -9)), InputError, "truncated");
    if (name === "no compression") return;
    const binaryStart = 28 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
    await assertRejects(() => loadScene(bytes.fill(7, binaryStart)), InputError, "corrupt");
  });
}
