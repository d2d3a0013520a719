/**
 * The `cubelight` command: `bake`, `lightmap`, `merge`, `info`, `convert` and `view`.
 *
 * @module
 */
import { type Command, UsageError } from "./_command.ts";
import { isMain, system } from "./_system.ts";
import { helpText, print, printError } from "./_terminal.ts";

/** Commands load on demand, so that each starts as quickly as it can. */
const COMMANDS: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  bake: {
    summary: "Bake a cube map and light probes from a scene or a panorama",
    load: () => import("./_bake.ts"),
  },
  lightmap: {
    summary: "Bake the light on a scene's surfaces, and write it as glTF",
    load: () => import("./_lightmap.ts"),
  },
  merge: { summary: "Join the parts of a bake", load: () => import("./_merge.ts") },
  info: { summary: "Report on scenes and images", load: () => import("./_info.ts") },
  convert: {
    summary: "Convert pictures, panoramas and cube maps, or a scene to glTF",
    load: () => import("./_convert.ts"),
  },
  view: { summary: "Show a bake in a browser", load: () => import("./_view.ts") },
};

function overview(): string {
  return helpText([
    "Usage: cubelight COMMAND [OPTIONS]",
    "",
    ...Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`),
    "",
    "Each command takes --help.",
  ]);
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  // `deno task` runs in the project's folder, and passes on the caller's in this way.
  if (name === "--cwd" && args.length) {
    system.chdir(args[0]);
    return await dispatch(args.slice(1));
  }
  if (name === "--help" || name === "-h" || name === "--version") {
    print(name === "--version" ? helpText([]) : overview());
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const problem = name === undefined ? "no command was given" : `there is no command "${name}"`;
    throw new UsageError(`${problem}; choose from ${Object.keys(COMMANDS).join(", ")}`);
  }
  const { command } = await COMMANDS[name].load();
  if (!args.includes("--help") && !args.includes("-h")) return await command.run(args);
  print(helpText([command.help]));
  return 0;
}

/**
 * Runs a command line, and gives its exit code: 0 for success, 1 for bad input, 2 for bad usage.
 *
 * @example
 * ```ts
 * import { runCli } from "@cubelight/std/cli";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await runCli(["--version"]), 0);
 * ```
 */
export async function runCli(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    const isUsage = error instanceof UsageError;
    printError(error, isUsage ? " (see --help)" : "");
    return isUsage ? 2 : 1;
  }
}

if (isMain(import.meta)) system.exit(await runCli(system.args));
