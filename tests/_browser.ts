// Runs pages and bundled modules in headless Chromium, with WebGPU and WebGL 2 in software.
import { fileURLToPath } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "npm:playwright-core@1.64.1";
import { programTest } from "./_optional.ts";

const FLAGS = [
  "--enable-unsafe-webgpu",
  "--enable-unsafe-swiftshader",
  // Unless the compositor uses the same driver, drawing to a WebGPU canvas loses the device.
  "--use-angle=swiftshader",
  "--use-vulkan=swiftshader",
  "--enable-features=Vulkan",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The icon keeps the browser from asking for one. */
const BLANK_PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body>`;

/** An open page. */
export interface Tab {
  page: Page;
  /** What it has logged as an error or left uncaught so far, WebGPU's complaints included. */
  errors: string[];
}

/** A blank page that has imported a module. */
export interface ModuleTab extends Tab {
  /** Calls an export in the page. The arguments and the result are copied. */
  call<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
}

/** A running browser. Its pages and servers end with it. */
export interface Chromium {
  /** Opens a page, such as one that the test serves, perhaps as another device. */
  open(url: string | URL, device?: BrowserContextOptions): Promise<Tab>;
  /** Bundles a module and imports it into a blank page on loopback, not cross-origin isolated. */
  load(entry: string | URL): Promise<ModuleTab>;
}

/** A module and all that it imports, as one ES module for browsers. */
export async function bundle(entry: string | URL, { minify = false } = {}): Promise<string> {
  const path = String(entry).startsWith("file:") ? fileURLToPath(entry) : String(entry);
  const args = ["bundle", "--quiet", "--platform=browser", ...minify ? ["--minify"] : [], path];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(`Cannot bundle ${path}: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** Opens a page and listens for its errors. */
async function open(
  browser: Browser,
  url: string | URL,
  device?: BrowserContextOptions,
): Promise<Tab> {
  const page = await browser.newPage(device), errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
  page.on("console", (message) => {
    // Chromium logs a WebGPU or WebGL error that nobody caught as a mere warning.
    const fromGpu = /While (calling|encoding|validating)|Error while parsing WGSL|INVALID_[A-Z]+/;
    if (message.type() === "error" || fromGpu.test(message.text())) errors.push(message.text());
  });
  await page.goto(String(url));
  return { page, errors };
}

/** Serves a blank page and `/entry.js` on a free port of loopback. */
function serveModule(code: string): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [body, type] = url.endsWith("/entry.js") ? [code, "javascript"] : [BLANK_PAGE, "html"];
    return new Response(body, { headers: { "content-type": `text/${type}; charset=utf-8` } });
  });
}

/** Starts the Chromium at a path for the length of `run`. */
export async function withChromium<T>(
  executablePath: string,
  run: (chromium: Chromium) => T | Promise<T>,
): Promise<T> {
  const { chromium } = await import("npm:playwright-core@1.64.1");
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const servers: Deno.HttpServer[] = [];
  const load = async (entry: string | URL): Promise<ModuleTab> => {
    const server = serveModule(await bundle(entry)),
      origin = `http://127.0.0.1:${server.addr.port}`;
    servers.push(server);
    const tab = await open(browser, origin), module = `import("${origin}/entry.js")`;
    const exports = await tab.page.evaluateHandle<Record<string, CallableFunction>>(module);
    const call = <T>(name: string, ...args: unknown[]): Promise<T> =>
      exports.evaluate((all, { name, args }) => all[name](...args), { name, args });
    return { ...tab, call };
  };
  try {
    return await run({ open: (url, device) => open(browser, url, device), load });
  } finally {
    await browser.close();
    await Promise.all(servers.map((server) => server.shutdown()));
  }
}

/** A test that gets a browser of its own. It is skipped where Chromium is not installed. */
export function browserTest(
  name: string,
  run: (chromium: Chromium) => void | Promise<void>,
): void {
  const needs = { program: "chromium", debianPackage: "chromium" };
  programTest(name, needs, (path) => withChromium(path, run));
}
