// The page's script: our own modules as they are, with their types taken out, and three.js. Nothing
// is built ahead, so the page runs the same `engines/` and tracer as the command that serves it.
import { builtinModule, isDeno } from "../streams/runtime.ts";
import { system } from "./_system.ts";
import type { SiteFiles } from "./_view_data.ts";
import { pageMarkup } from "./viewer/markup.ts";
// Never run here. Named so, the page and three.js are part of the published packages, and yet no
// other command downloads them.
import type {} from "./viewer/main.ts";
import { PAGE_STYLE } from "./viewer/style.ts";

const THREE = "npm:three@0.187.0", SUCRASE = "npm:sucrase@3.35.1";

/** The npm package holds JavaScript. */
const EXTENSION = /\.js$/.test(new URL(import.meta.url).pathname) ? ".js" : ".ts";

/** What three.js's loaders fetch for compressed glTF. */
const DECODERS = [
  "draco/gltf/draco_wasm_wrapper.js",
  "draco/gltf/draco_decoder.wasm",
  "basis/basis_transcoder.js",
  "basis/basis_transcoder.wasm",
];

/** A comment that starts a line, or else a specifier with what comes before it. */
const SPECIFIER =
  /^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)|(\bfrom\s*|\bimport\s+|\bimport\(\s*|\bnew Worker\(\s*new URL\()(["'])([^"'\n]+)\2/gm;

function importPackage<T>(specifier: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

/** The folder of three.js. Deno downloads it when one of its files is first imported. */
async function findThree(): Promise<URL> {
  const name = isDeno() ? THREE : "three";
  await importPackage(`${name}/src/constants.js`);
  return new URL("..", import.meta.resolve(name));
}

async function readModule(url: URL): Promise<string> {
  if (url.protocol === "file:") return new TextDecoder().decode(system.readFileSync(url));
  // As an import it comes from Deno's cache, where there is one. Older versions cannot do that.
  const imported = await import(url.href, { with: { type: "text" } }).catch(() => undefined);
  if (imported) return imported.default;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: status ${response.status}`);
  return await response.text();
}

/** TypeScript as JavaScript, for a runtime that cannot do that itself. */
export async function stripWithSucrase(source: string): Promise<string> {
  const { transform } = await importPackage<
    { transform(code: string, options: object): { code: string } }
  >(SUCRASE);
  return transform(source, { transforms: ["typescript"], disableESTransforms: true }).code;
}

async function stripTypes(source: string): Promise<string> {
  type Stripper = { stripTypeScriptTypes?(code: string, options: object): string };
  const strip = builtinModule<Stripper>("node:module")?.stripTypeScriptTypes;
  return strip ? strip(source, { mode: "transform" }) : await stripWithSucrase(source);
}

/** The page, its style and all its modules. */
export async function pageFiles(): Promise<SiteFiles> {
  const root = new URL("..", import.meta.url), three = await findThree();
  const files: SiteFiles = new Map(), seen = new Set<string>(), eager = new Map<string, string[]>();

  // One flat folder: some hosts hide whatever starts with an underscore.
  function nameOf({ href }: URL): string {
    const path = href.startsWith(three.href)
      ? `three/${href.slice(three.href.length)}`
      : href.slice(root.href.length);
    return path.replaceAll("/", ".").replace(/\.ts$/, ".js");
  }

  /** Nothing for a package that the page never comes to import. */
  function resolve(specifier: string, from: URL): URL | undefined {
    if (specifier.startsWith(".")) return new URL(specifier.replace(/\.ts$/, EXTENSION), from);
    const [, below] = specifier.match(/^(?:npm:)?three(?:@[\d.]+)?(?:\/(.+)|$)/) ?? [, null];
    return below === null ? undefined : new URL(below ?? "build/three.module.js", three);
  }

  async function add(url: URL): Promise<void> {
    const name = nameOf(url), needed: URL[] = [], atOnce: string[] = [];
    if (seen.has(name)) return;
    seen.add(name);
    const source = (await readModule(url)).replace(/^\/\/# sourceMappingURL=.*/m, "");
    const script = url.pathname.endsWith(".ts") ? await stripTypes(source) : source;
    const code = script.replace(SPECIFIER, (whole, before?: string, _?: string, specifier = "") => {
      const target = before && resolve(specifier, url);
      if (!target) return whole;
      needed.push(target);
      if (!before.includes("(") || target.pathname.endsWith("three.module.js")) {
        atOnce.push(nameOf(target));
      }
      return `${before}"./${nameOf(target)}"`;
    });
    files.set(`code/${name}`, () => code);
    eager.set(name, atOnce);
    await Promise.all(needed.map(add));
  }

  const entry = new URL(`viewer/main${EXTENSION}`, import.meta.url),
    preloaded = new Set([nameOf(entry)]);
  await add(entry);
  for (const name of preloaded) for (const next of eager.get(name)!) preloaded.add(next);
  const copy = (name: string, path: string) =>
    files.set(`code/${name}`, () => system.readFileSync(new URL(path, three)));
  for (const path of DECODERS) copy(path.split("/").at(-1)!, `examples/jsm/libs/${path}`);
  copy("three.LICENSE.txt", "LICENSE");
  return files
    .set("viewer.css", () => PAGE_STYLE)
    .set("index.html", () => pageMarkup([...preloaded].map((name) => `code/${name}`)));
}
