// Importing by URL, where no import map or deno.json of ours applies.
import { assertEquals, assertStringIncludes } from "@std/assert";
import manifest from "../../deno.json" with { type: "json" };
import { serveCheckout } from "../_serve_checkout.ts";
import { COMPRESSIONS, writeSphere } from "../loaders/_compressed_gltf.ts";
import { assertBaked, outside } from "./_outside.ts";
import { assertToured, tourModule } from "./_tour.ts";

const deno = ["run", "--quiet", "--no-prompt", "--allow-import=127.0.0.1"];

Deno.test("by URL, unicode and streams work with no npm package and no permission", async () => {
  await using server = serveCheckout();
  await outside(async (place) => {
    place.write(
      "main.ts",
      `import { codePointLength } from "${server.origin}/unicode/mod.ts";
      import { open, readLines } from "${server.origin}/streams/mod.ts";
      const packed = new Blob(["a😀\\nb"]).stream().pipeThrough(new CompressionStream("gzip"));
      for await (const line of readLines(await open(packed))) console.log(codePointLength(line));`,
    );
    assertEquals(await place.deno(...deno, "main.ts"), "2\n1\n");
    assertEquals(place.npmPackages(), []);
  });
});

Deno.test("by URL, each module imports alone, with no permission and no WebAssembly", async () => {
  await using server = serveCheckout();
  await outside(async (place) => {
    place.write("no_wasm.ts", "delete globalThis.WebAssembly;");
    for (const path of Object.values(manifest.exports)) {
      place.write(
        "main.ts",
        `import "./no_wasm.ts";
        import * as module from "${server.origin}/${path}";
        console.log(Object.keys(module).join());`,
      );
      const expected = Object.keys(await import(`../../${path}`)).join();
      assertEquals(await place.deno(...deno, "main.ts"), `${expected}\n`);
    }
  });
});

Deno.test("by URL, the root module type-checks, and bakes in workers with no permission", async () => {
  await using server = serveCheckout();
  await outside(async (place) => {
    place.write("main.js", tourModule(`${server.origin}/mod.ts`, { draco: false }));
    await assertToured(await place.deno(...deno, "main.js"), { draco: false });
    place.write("typed.ts", `export * from "${server.origin}/mod.ts";`);
    await place.deno("check", "--all", "--allow-import=127.0.0.1", "typed.ts");
  });
});

Deno.test("by URL, the command line bakes a scene that is given by URL", async () => {
  await using server = serveCheckout();
  await outside(async (place) => {
    const cli = [...deno, "-RW", "--allow-net=127.0.0.1", `${server.origin}/cli/mod.ts`];
    const scene = `${server.origin}/examples/rotunda.x3dv`;
    await place.deno(...cli, "bake", scene, "--size", "16", "--threads", "2", "--out", "light");
    assertBaked(`${place.folder}/light`);
  });
});

Deno.test("deno install gives a command that needs only to read and write", async () => {
  await using server = serveCheckout();
  await outside(async (place) => {
    await place.deno(
      ...["install", "--global", "--root", "installed", "--name", "cubelight"],
      ...["--allow-read", "--allow-write", "--allow-import=127.0.0.1"],
      `${server.origin}/cli/mod.ts`,
    );
    const cubelight = (...args: string[]) =>
      place.run([`${place.folder}/installed/bin/cubelight`, ...args]);
    place.write("draco.glb", await writeSphere(COMPRESSIONS.Draco));
    assertStringIncludes(await cubelight("--version"), manifest.version);
    assertEquals(JSON.parse(await cubelight("info", "draco.glb", "--json")).shapes, 1);
    await cubelight("bake", "draco.glb", "--at", "0,5,0", "--size", "16", "--prefilter", "--out=.");
    assertBaked(place.folder);
    await cubelight("convert", "cubemap.ktx2", "panorama.exr");
    assertEquals(JSON.parse(await cubelight("info", "panorama.exr", "--json")).width, 64);
  });
});
