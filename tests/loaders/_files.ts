// What the tests of loadScene share: files in memory, on disk and on a server of the test's own.
import { assertAlmostEquals, assertEquals } from "@std/assert";
import { encodePng } from "../../images/encode_png.ts";
import { loadScene, type LoadSceneOptions } from "../../loaders/mod.ts";
import type { Scene } from "../../scene/scene.ts";

export type Files = Record<string, string | Uint8Array>;

export const TRIANGLE_OBJ = "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n";

export function bytesOf(content: string | Uint8Array): Uint8Array<ArrayBuffer> {
  return typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
}

/** Loads the first of some files, which the others are beside. */
export function loadFiles(files: Files, options: LoadSceneOptions = {}): Promise<Scene> {
  const [[file, content]] = Object.entries(files);
  const resolver = (name: string) => name in files ? bytesOf(files[name]) : undefined;
  return loadScene(bytesOf(content), { file, resolver, ...options });
}

/** A PNG one pixel high, from RGBA bytes. */
export function png(...rgba: number[]): Promise<Uint8Array> {
  return encodePng({
    width: rgba.length / 4,
    height: 1,
    depth: 1,
    format: "rgba8",
    data: Uint8Array.from(rgba),
  });
}

/** Runs a test in a new folder that holds these files. */
export async function inFolder(
  files: Files,
  run: (folder: string) => Promise<void>,
): Promise<void> {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, content] of Object.entries(files)) {
      await Deno.mkdir(`${folder}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
      await Deno.writeFile(`${folder}/${name}`, bytesOf(content));
    }
    await run(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs a test against a loopback server of these files. Content that starts with "-> " redirects. */
export async function onServer(
  files: Files,
  run: (origin: string, requests: string[]) => Promise<void>,
): Promise<void> {
  const requests: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const name = decodeURIComponent(
        new URL(url).pathname.slice(1).replace(/%(?![\da-f]{2})/gi, "%25"),
      ),
      content = files[name];
    requests.push(name);
    if (typeof content === "string" && content.startsWith("-> ")) {
      return new Response(null, { status: 302, headers: { location: content.slice(3) } });
    }
    return content === undefined
      ? new Response(null, { status: 404 })
      : new Response(bytesOf(content));
  });
  try {
    await run(`http://127.0.0.1:${server.addr.port}`, requests);
  } finally {
    await server.shutdown();
  }
}

export function assertClose(
  actual: ArrayLike<number> | undefined,
  expected: ArrayLike<number>,
  tolerance = 1e-5,
): void {
  assertEquals(actual?.length, expected.length);
  for (let i = 0; i < expected.length; i++) assertAlmostEquals(actual![i], expected[i], tolerance);
}

/** The values of an attribute at each corner of a scene's first shape, in the order of its triangles. */
export function atCorners(
  scene: Scene,
  name: "positions" | "normals" | "uvs" | "uvs1" | "colors",
): number[] {
  const mesh = scene.shapes()[0].mesh(),
    values = mesh[name]!,
    size = 3 * values.length / mesh.positions.length;
  return [...mesh.indices].flatMap((
    vertex,
  ) => [...values.subarray(size * vertex, size * vertex + size)]);
}
