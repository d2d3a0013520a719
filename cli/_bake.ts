import { BAKE_HELP, checkFlagsFor, parseBakeFlags } from "./_bake_flags.ts";
import type { Command } from "./_command.ts";
import { openInput } from "./_open_input.ts";
import { duration, print, warn } from "./_terminal.ts";
import { type Files, prepareFolder, removeFile, writeInto } from "./_write_files.ts";

/** What a bake has made. */
export interface Baked {
  files: Files;
  /** What was baked, and on which back end. */
  summary: string;
  /** Files to remove once the results are written. */
  checkpoints?: string[];
}

export const command: Command = {
  help: BAKE_HELP,
  async run(args) {
    const { input: file, flags } = parseBakeFlags(args), start = performance.now();
    const input = await openInput(file, { onWarning: warn, allowNetwork: flags["allow-network"] });
    checkFlagsFor(input.kind, flags);
    prepareFolder(flags.out);
    const { files, summary, checkpoints = [] } = input.kind === "scene"
      ? await (await import("./_bake_scene.ts")).bakeScene(input, flags)
      : await (await import("./_bake_environment.ts")).bakeEnvironment(input, flags);
    const paths = writeInto(flags.out, files);
    checkpoints.forEach(removeFile);
    print(`Baked ${summary} in ${duration((performance.now() - start) / 1000)}`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
