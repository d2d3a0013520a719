// Compiles each `NAME.as.ts` of `kernels/` and `tracer/` to WebAssembly and embeds it in
// `NAME.generated.ts` beside it. `tracer/shading.as.ts` is no file: it is compiled from WGSL, which
// is also embedded for the GPU.
//
//     deno task kernels [NAME...] [--check] [--names]
//
// `--check` writes nothing and fails if a generated module is stale. `--names` keeps function names
// for a profiler. The sources stay valid TypeScript syntax, so that `deno fmt` and `deno lint` read
// them: a line `// @inline` stands for the decorator, and imports keep their `.ts`. An entry with a
// line `// @shared` imports a shared memory, as the worker pool needs. A file with a line
// `// @internal` is no entry.
import asc from "npm:assemblyscript@0.28.20/asc";
import { Buffer } from "node:buffer";
import { shadingForCpu, shadingForGpu } from "./wgsl/shading.ts";

const ROOT = new URL("../", import.meta.url);

function readSource(file: string): string | null {
  try {
    const source = file === "tracer/shading.as.ts"
      ? shadingForCpu()
      : Deno.readTextFileSync(new URL(file, ROOT));
    return source.replace(/^(\s*)\/\/ (@(?:inline|unmanaged|lazy|external\(.*\)))$/gm, "$1$2")
      .replaceAll('.as.ts"', '.as"');
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}

async function compile(entry: string, keepNames: boolean): Promise<Uint8Array> {
  const shared = /^\/\/ @shared$/m.test(readSource(entry) ?? "");
  // Each thread that starts writes the constants of a shared kernel again, while others read them. With
  // `--zeroFilledMemory` it does not first clear the tables that the kernel fills.
  const flags = "-O3 --converge --noAssert --runtime stub --use abort= --importMemory " +
    "--noExportMemory --enable simd --outFile out.wasm" +
    (shared ? " --enable threads --sharedMemory --maximumMemory 65536 --zeroFilledMemory" : "") +
    // An engine checks a load's constant offset apart, unless it is within the least memory.
    (entry.startsWith("tracer/") ? " --initialMemory 128" : "") +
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

function embed(folder: string, name: string, binary: Uint8Array): string {
  return `// Generated from ${name}.as.ts by \`deno task kernels\`. Do not edit.
import { type Kernel, lazyKernel } from "${
    folder === "kernels" ? "." : "../kernels"
  }/lazy_kernel.ts";

export const kernel: Kernel = /* @__PURE__ */ lazyKernel(
  "${Buffer.from(binary).toString("base64")}",
);
`;
}

async function write(file: string, text: string): Promise<void> {
  const target = new URL(file, ROOT);
  if (!Deno.args.includes("--check")) {
    await Deno.writeTextFile(target, text);
    console.log(`${file}: ${text.length} bytes`);
  } else if (await Deno.readTextFile(target).catch(() => "") !== text) {
    console.error(`${file} is stale: run \`deno task kernels\``);
    Deno.exitCode = 1;
  }
}

const named = Deno.args.filter((arg) => !arg.startsWith("--"));
const unknown = new Set(named);
for (const folder of ["kernels", "tracer"]) {
  for (const file of [...Deno.readDirSync(new URL(folder, ROOT))].map(({ name }) => name).sort()) {
    const name = file.match(/^([a-z]\w*)\.as\.ts$/)?.[1], entry = `${folder}/${file}`;
    if (!name || named.length && !unknown.delete(name)) continue;
    if (/^\/\/ @internal/m.test(readSource(entry)!)) continue;
    const binary = await compile(entry, Deno.args.includes("--names"));
    await write(`${folder}/${name}.generated.ts`, embed(folder, name, binary));
    if (folder !== "tracer") continue;
    for (const [file, text] of Object.entries(shadingForGpu())) await write(`tracer/${file}`, text);
  }
}
if (unknown.size) throw new Error(`There is no kernel ${[...unknown].join(" or ")}`);
