import type { Vec3 } from "../geometry/mesh.ts";
import { BAKE_HELP, checkFlagsFor, parseBakeFlags } from "./_bake_flags.ts";
import type { Command } from "./_command.ts";
import { openInput } from "./_open_input.ts";
import { duration, print, warn } from "./_terminal.ts";
import { type Files, inFolder, prepareFolder, removeFile, writeInto } from "./_write_files.ts";

/** What a bake has made. */
export interface Baked {
  files: Files;
  /** What was baked, and on which back end. */
  summary: string;
  /** Where in a scene the cube map was taken. */
  position?: Vec3;
  /** Files to remove once the results are written. */
  checkpoints?: string[];
}

/** Points out a file that an earlier bake left, and that no longer goes with the others. */
async function warnIfLeft(folder: string, name: string): Promise<void> {
  const path = inFolder(folder, name);
  if (await Deno.stat(path).catch(() => false)) warn(`${path} is still that of an earlier bake`);
}

export const command: Command = {
  help: BAKE_HELP,
  async run(args) {
    const { input: file, flags } = parseBakeFlags(args), start = performance.now();
    // A missing adapter is found before a long load rather than after it.
    if (flags.backend === "gpu") {
      (await (await import("../gpu/request_device.ts")).requestGpuDevice()).destroy();
    }
    const input = await openInput(file, {
      onWarning: warn,
      allowNetwork: flags["allow-network"],
      materials: flags.matte ? "matte" : "physical",
    });
    checkFlagsFor(input.kind, flags);
    prepareFolder(flags.out);
    const { files, summary, position, checkpoints = [] } = input.kind === "scene"
      ? await (await import("./_bake_scene.ts")).bakeScene(input, flags)
      : await (await import("./_bake_environment.ts")).bakeEnvironment(input, flags);
    if (!flags["sh-only"] && !flags.range) {
      const { bakeRecord } = await import("./_bake_record.ts");
      files["bake.json"] = `${JSON.stringify(bakeRecord({ ...input, position }, flags))}\n`;
    }
    const paths = writeInto(flags.out, files);
    checkpoints.forEach(removeFile);
    if (files["probes.json"] && !files["probes.bin"]) await warnIfLeft(flags.out, "probes.bin");
    print(`Baked ${summary} in ${duration((performance.now() - start) / 1000)}`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
