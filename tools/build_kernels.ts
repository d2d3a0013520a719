// Compiles each `kernels/NAME.as.ts` to WebAssembly and embeds it in `kernels/NAME.generated.ts`.
//
//     deno task kernels [NAME...] [--check] [--names]
//
// `--check` writes nothing and fails if a generated module is stale. `--names` keeps function names
// for a profiler. The sources stay valid TypeScript syntax, so that `deno fmt` and `deno lint` read
// them: a line `// @inline` stands for the decorator, and imports keep their `.ts`. An entry with a
// line `// @shared` imports a shared memory, as the worker pool needs.
import asc from "npm:assemblyscript@0.28.20/asc";
import { Buffer } from "node:buffer";

const KERNELS = new URL("../kernels/", import.meta.url);

function readSource(file: string): string | null {
  try {
    return Deno.readTextFileSync(new URL(file, KERNELS))
      .replace(/^(\s*)\/\/ (@(?:inline|unmanaged|lazy|external\(.*\)))$/gm, "$1$2")
      .replaceAll('.as.ts"', '.as"');
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}

async function compile(name: string, keepNames: boolean): Promise<Uint8Array> {
  const entry = `${name}.as.ts`;
  const shared = /^\/\/ @shared$/m.test(readSource(entry) ?? "");
  const flags = "-O3 --converge --noAssert --runtime stub --use abort= --importMemory " +
    "--noExportMemory --enable simd --outFile out.wasm" +
    (shared ? " --enable threads --sharedMemory --maximumMemory 65536" : "") +
    (keepNames ? " --debug" : "");
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...flags.split(" ")], {
    readFile: readSource,
    writeFile: (_file: string, contents: string | Uint8Array) => {
      if (typeof contents !== "string") binary = contents;
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(`${entry} does not compile:\n${stderr}`);
  return binary;
}

function embed(name: string, binary: Uint8Array): string {
  return `// Generated from ${name}.as.ts by \`deno task kernels\`. Do not edit.
import { type Kernel, lazyKernel } from "./lazy_kernel.ts";

export const kernel: Kernel = /* @__PURE__ */ lazyKernel(
  "${Buffer.from(binary).toString("base64")}",
);
`;
}

const named = Deno.args.filter((arg) => !arg.startsWith("--"));
const all = [...Deno.readDirSync(KERNELS)].flatMap(({ name }) =>
  name.match(/^([a-z]\w*)\.as\.ts$/)?.[1] ?? []
);
for (const name of named.length ? named : all.sort()) {
  const binary = await compile(name, Deno.args.includes("--names"));
  const target = new URL(`${name}.generated.ts`, KERNELS);
  if (!Deno.args.includes("--check")) {
    await Deno.writeTextFile(target, embed(name, binary));
    console.log(`${name}: ${binary.length} bytes`);
  } else if (await Deno.readTextFile(target).catch(() => "") !== embed(name, binary)) {
    console.error(`kernels/${name}.generated.ts is stale: run \`deno task kernels\``);
    Deno.exitCode = 1;
  }
}
