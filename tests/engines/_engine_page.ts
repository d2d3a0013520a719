// Runs the lines of an engine's manual page in Chromium, on a folder that the test serves.
import { assertEquals } from "@std/assert";
import type { Vec3 } from "../../mod.ts";
import { bundle, type Chromium } from "../_browser.ts";

/** The versions that the manual names. */
export const PACKAGES: Record<string, string> = {
  "three": "0.187.0",
  "@babylonjs/core": "9.33.1",
  "@babylonjs/loaders": "9.33.1",
  "playcanvas": "2.24.3",
};

/** An engine on a back end. `swap` is a later snippet of its page, or lines of the test's own. */
export interface Setup {
  name: string;
  page: "three" | "babylon" | "playcanvas";
  backEnd: "webgl" | "webgpu";
  swap?: number | string;
}

export const SETUPS: Setup[] = [
  { name: "three.js's WebGLRenderer", page: "three", backEnd: "webgl" },
  { name: "three.js's WebGPURenderer", page: "three", backEnd: "webgpu", swap: 1 },
  {
    name: "three.js's WebGPURenderer on WebGL",
    page: "three",
    backEnd: "webgl",
    swap: `import * as THREE from "three/webgpu";
const renderer = await new THREE.WebGPURenderer({ canvas, forceWebGL: true }).init();`,
  },
  { name: "Babylon.js on WebGL", page: "babylon", backEnd: "webgl" },
  {
    name: "Babylon.js, right-handed",
    page: "babylon",
    backEnd: "webgl",
    swap: "const scene = Object.assign(new BABYLON.Scene(engine), { useRightHandedSystem: true });",
  },
  { name: "Babylon.js on WebGPU", page: "babylon", backEnd: "webgpu", swap: 1 },
  { name: "PlayCanvas on WebGL", page: "playcanvas", backEnd: "webgl" },
  { name: "PlayCanvas on WebGPU", page: "playcanvas", backEnd: "webgpu", swap: 1 },
];

/** A camera in the model's space, with +Y up. */
export interface View {
  position: Vec3;
  target: Vec3;
  /** Vertical, in radians. */
  fieldOfView: number;
  width: number;
  height: number;
}

/** The page's first snippet, with the lines of another in place of those that start alike. */
function linesOf({ page, swap = "" }: Setup): string[] {
  const manual = Deno.readTextFileSync(new URL(`../../docs/${page}.md`, import.meta.url));
  const snippets = [...manual.matchAll(/```js ignore\n(.*?)```/gs)].map((match) => match[1]);
  const others = (typeof swap === "number" ? snippets[swap] : swap).split("\n");
  const start = (line: string) => line.split(/ = | from /)[0];
  return snippets[0].split("\n").map((line) =>
    others.find((it) => start(it) === start(line)) ?? line
  );
}

/** The manual's lines as one module, which exports what `remote` of _drivers.js gives. */
export async function bundleSetup(setup: Setup): Promise<string> {
  const lines = linesOf(setup), isImport = (line: string) => line.startsWith("import ");
  const imports = lines.filter(isImport).join("\n")
    .replace(
      /"((?:@\w+\/)?\w+)/g,
      (all, name) => name in PACKAGES ? `"npm:${name}@${PACKAGES[name]}` : all,
    )
    .replace("@cubelight/std/engines", import.meta.resolve("../../engines/mod.ts"));
  const names = [...lines.join("\n").matchAll(/^(?:const|import) (?:\* as |{ (?:\w+: )?)?(\w+)/gm)];
  const entry = await Deno.makeTempFile({ suffix: ".js" });
  await Deno.writeTextFile(
    entry,
    `${imports}
    import * as drivers from "${import.meta.resolve("./_drivers.js")}";
    export default drivers.remote(async (canvas) => {
      ${lines.filter((line) => !isImport(line)).join("\n")}
      return { ${names.map((match) => match[1])} };
    }, drivers.${setup.page});`,
  );
  try {
    return await bundle(entry);
  } finally {
    await Deno.remove(entry);
  }
}

/** Serves a page and `files`, and like a development server gives the page for any other path. */
export function servePage(
  html: string,
  read: (path: string) => Promise<BodyInit | undefined> | BodyInit | undefined,
): Deno.HttpServer<Deno.NetAddr> & { url: string } {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const path = new URL(url).pathname, body = await read(path);
    const type = !body
      ? "text/html"
      : path.endsWith(".js")
      ? "text/javascript"
      : "application/octet-stream";
    const page = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${html}`;
    return new Response(body ?? page, { headers: { "content-type": type } });
  });
  return Object.assign(server, { url: `http://127.0.0.1:${server.addr.port}/` });
}

/** Calls a method of `remote` in the page. */
export type Call = <T = number[]>(method: string, argument?: unknown) => Promise<T>;

/** Runs the manual's lines with a folder as `baked/`, then `run`. The page must log no error. */
export async function withEngine(
  chromium: Chromium,
  { setup, code, folder, view }: { setup: Setup; code: string; folder: string; view: View },
  run: (call: Call) => Promise<void>,
): Promise<void> {
  await using server = servePage(
    "<body>",
    (path) =>
      path === "/entry.js"
        ? code
        : Deno.readFile(folder + path.replace("/baked", "")).catch(() => undefined),
  );
  const { page, errors } = await chromium.open(server.url);
  try {
    type Remote = { default: Record<string, CallableFunction> };
    const module = await page.evaluateHandle<Remote>(`import("/entry.js")`);
    const call: Call = async (method, argument) => {
      const result = await module.evaluate((m, [name, it]) => m.default[name as string](it), [
        method,
        argument,
      ]);
      assertEquals(errors, []);
      return result;
    };
    assertEquals(await call<string>("open", view), setup.backEnd);
    await run(call);
  } finally {
    await page.close();
  }
}
