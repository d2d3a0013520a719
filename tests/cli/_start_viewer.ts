import { assert } from "@std/assert";
import { readLines } from "../../streams/mod.ts";

/** The checkout. */
export const ROOT = new URL("../../", import.meta.url);

/** A running `view`. */
export interface RunningViewer extends AsyncDisposable {
  url: string;
  stop(): Promise<void>;
}

/** Starts the viewer with no more permissions than serving needs. */
export async function startViewer(
  cwd: string,
  { line = "--port 0", root = ROOT } = {},
): Promise<RunningViewer> {
  const deno = ["run", "-q", "--no-config", "--unstable-lazy-dynamic-imports", "-RN"];
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      ...deno,
      ...root === ROOT ? [] : [`--reload=${root}`],
      `${root}cli/mod.ts`,
      "view",
      ...line.split(" "),
    ],
    cwd,
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const lines = readLines(child.stdout), { value: url } = await lines.next();
  const stop = async () => {
    await child[Symbol.asyncDispose]();
    await lines.return?.();
  };
  assert(url?.startsWith("http://127.0.0.1:"), "The viewer did not start");
  return { url, stop, [Symbol.asyncDispose]: stop };
}

/** Fetches every module that a page may come to import, and gives their names. */
export async function fetchModules(url: string): Promise<string[]> {
  const html = await (await fetch(url)).text();
  const names = new Set([html.match(/src="code\/(.+?)"/)![1]]);
  for (const name of names) {
    const response = await fetch(`${url}code/${name}`), code = await response.text();
    assert(response.ok, `${name} is not served`);
    for (const [, next] of code.matchAll(/(?:from|import|URL)[ (]*"\.\/([\w.]+\.js)"/g)) {
      names.add(next);
    }
  }
  return [...names];
}
