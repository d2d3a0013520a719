// Scenes by URL, from servers on loopback that these tests start.
import { assert, assertEquals, assertRejects } from "@std/assert";
import { loadScene } from "../../loaders/mod.ts";
import { InputError, open, readAll, readAllText } from "../../streams/mod.ts";
import { runTask } from "../cli/_run_task.ts";
import { GltfBuilder } from "./_gltf_builder.ts";

async function serving(
  handler: Deno.ServeHandler,
  run: (host: string) => Promise<void>,
): Promise<void> {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  try {
    await run(`127.0.0.1:${server.addr.port}`);
  } finally {
    await server.shutdown();
  }
}

/** Answers for a glTF file whose buffer is at `uri`, and for that buffer. */
function sceneFile({ url }: Request, uri = "a.bin"): Response {
  const gltf = new GltfBuilder();
  return new URL(url).pathname.endsWith(".bin")
    ? new Response(Uint8Array.from(gltf.bytes))
    : Response.json(gltf.json({}, { buffers: [{ uri }] }));
}

Deno.test("a command asks for a scene once, and its credentials reach its buffer and no message", async () => {
  const asked: string[] = [];
  await serving((request) => {
    const { pathname } = new URL(request.url);
    asked.push(pathname);
    if (request.headers.get("authorization") !== `Basic ${btoa("me:p@ss")}`) {
      return new Response(null, { status: 401 });
    }
    if (pathname === "/latest") {
      return new Response(null, { status: 302, headers: { location: "/v2/a.gltf" } });
    }
    return sceneFile(request);
  }, async (host) => {
    const { stdout, stderr } = await runTask(import.meta.dirname, [
      "info",
      "--json",
      `http://me:p%40ss@${host}/latest`,
    ]);
    assertEquals(JSON.parse(stdout).area, 1, stdout + stderr);
    assertEquals(asked, ["/latest", "/v2/a.gltf", "/v2/a.bin"]);
    assertEquals((await loadScene(`http://me:p%40ss@${host}/a.gltf`)).stats().area, 1);
    const error = await assertRejects(
      () => loadScene(`http://me:wrong@${host}/a.gltf`),
      InputError,
      "401",
    );
    assert(!error.message.includes("wrong"));
  });
});

Deno.test("credentials go to no other origin, and a token only where it is needed", async () => {
  const seen: (string | null)[] = [];
  await serving((request) => {
    seen.push(request.headers.get("authorization"), new URL(request.url).search);
    return sceneFile(request);
  }, (other) =>
    serving((request) => {
      const { pathname, search } = new URL(request.url);
      if (search !== "?token=7") return new Response(null, { status: 403 });
      return sceneFile(request, pathname === "/far.gltf" ? `http://${other}/a.bin` : "a.bin");
    }, async (host) => {
      for (const name of ["far", "near"]) {
        assertEquals(
          (await loadScene(`http://me:pass@${host}/${name}.gltf?token=7`)).stats().area,
          1,
        );
      }
      assertEquals(seen, [null, ""]);
    }));
});

Deno.test("a download that stalls ends in an error, but a slow reader is no stall", async () => {
  await serving(async ({ url, signal }) => {
    if (url.endsWith("whole")) return new Response("all of it");
    if (url.endsWith("mute.glb")) {
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
    }
    return new Response(
      new ReadableStream({ start: (stream) => stream.enqueue(Uint8Array.of(1, 2)) }),
    );
  }, async (host) => {
    const options = { stallSeconds: 0.1 };
    for (const name of ["mute.glb", "cut.glb"]) {
      await assertRejects(
        () => loadScene(`http://${host}/${name}`, options),
        InputError,
        `${name}: the download stalled`,
      );
    }
    await assertRejects(
      async () => await readAll(await open(`http://${host}/cut`, options)),
      InputError,
      "stalled",
    );
    const stream = await open(`http://${host}/whole`, { stallSeconds: 1 });
    await new Promise((resolve) => setTimeout(resolve, 1100));
    assertEquals(await readAllText(stream), "all of it");
  });
});
