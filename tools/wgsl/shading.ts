// The tracer's shading, which has one source in `tracer/*.wgsl`, in the forms that its back ends take.
import * as constants from "../../tracer/constants.ts";
import { SCENE_RECORDS, WORK_RECORDS } from "../../tracer/records.ts";
import { compile } from "./compile.ts";
import { parse } from "./parse.ts";
import { constantsWgsl, recordConstants, recordsWgsl } from "./records.ts";

const TRACER = new URL("../../tracer/", import.meta.url);
const CPU_FILES = ["_cpu_stages.wgsl"], GPU_FILES = ["_traverse.wgsl", "_gpu_stages.wgsl"];
const NUMBERS = { ...constants, ...recordConstants({ ...SCENE_RECORDS, ...WORK_RECORDS }) };

function read(files: string[]): Record<string, string> {
  return Object.fromEntries(
    files.map((file) => [file, Deno.readTextFileSync(new URL(file, TRACER))]),
  );
}

/** What both back ends share, by file. */
export function sharedSources(): Record<string, string> {
  const files = [...Deno.readDirSync(TRACER)].map(({ name }) => name)
    .filter((name) => name.endsWith(".wgsl") && ![...CPU_FILES, ...GPU_FILES].includes(name));
  const records = recordsWgsl(SCENE_RECORDS, false) + recordsWgsl(WORK_RECORDS, true);
  return { records: constantsWgsl(NUMBERS) + records, ...read(files.sort()) };
}

/** AssemblyScript that exports the CPU's stages and all constants. */
export function shadingForCpu(): string {
  const stages = read(CPU_FILES);
  const entries = [
    ...Object.values(stages).join().matchAll(/^fn (\w+)\(job: u32, index: u32\) {/gm),
  ];
  const header = [
    'import { claimLanes, quotients, reverseLanes, SCENE_ADDRESS, sceneFeatures, spareRows } from "./_lanes.as.ts";',
    ...Object.entries(NUMBERS).map(([name, value]) => `export const ${name}: u32 = ${value};`),
  ].join("\n");
  return compile(parse({ ...sharedSources(), ...stages }), entries.map(([, name]) => name), header);
}

/** The declarations that `roots` need, without comments or indentation. */
function needed(sources: Record<string, string>, roots: string[]): string {
  const declarations = Object.values(sources).join("\n").replace(/\s*\/\/.*/g, "")
    .split(/\n(?=(?:const|struct|var|@)|(?<!\)\n)fn)/).map((text) => text.trim()).filter(Boolean);
  const nameOf = (text: string): string => text.match(/(?:const|struct|fn|var<.*?>) (\w+)/)![1];
  const byName = new Map(declarations.map((text) => [nameOf(text), text])), used = new Set(roots);
  for (const name of used) for (const word of byName.get(name)?.match(/\w+/g) ?? []) used.add(word);
  return declarations.filter((text) => used.has(nameOf(text))).join("\n").replace(/^ +/gm, "");
}

/** The modules that hold WGSL as text, by their names in `tracer/`. */
export function shadingForGpu(): Record<string, string> {
  const shared = sharedSources();
  const module = (summary: string, code: string): string =>
    `// Generated from the WGSL of this folder by \`deno task kernels\`. Do not edit.\n\n` +
    `/** ${summary} */\nexport const WGSL: string = \`\n${code}\n\`;\n`;
  return {
    "_stages.generated.ts": module(
      "The passes of `_gpu_stages.wgsl`.",
      needed({ ...shared, ...read(GPU_FILES) }, ["advance", "gather"]),
    ),
    "lights.generated.ts": module(
      "`illuminate`, `loadLight`, `LIGHT_ROWS`, `angleOf` and `PI`, for a shader that declares `row`.",
      needed(shared, ["illuminate", "loadLight", "LIGHT_ROWS", "angleOf", "PI"]),
    ),
  };
}
