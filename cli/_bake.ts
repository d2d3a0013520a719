import type { Vec3 } from "../geometry/mesh.ts";
import { prefilterRoughness } from "../lighting/prefilter_roughness.ts";
import {
  BAKE_HELP,
  type BakeFlags,
  checkFlagsFor,
  DEFAULT_SIZE,
  parseBakeFlags,
} from "./_bake_flags.ts";
import type { Command } from "./_command.ts";
import { openInput } from "./_open_input.ts";
import { OutputFolder } from "./_output_folder.ts";
import { duration, print } from "./_terminal.ts";
import { findUnlistedBake } from "./_unlisted_bake.ts";
import { type Files, prepareFolder, removeFile } from "./_write_files.ts";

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

/** The names of the files that the flags ask for. */
function plannedNames(flags: BakeFlags): string[] {
  const { range, format, engine, bands, prefilter, size = DEFAULT_SIZE } = flags;
  if (range) return [`probes-${range.first}-${range.end - 1}.part.json`];
  const names = ["probes.json", engine && `probes.${engine}.json`, bands && "sh.json"];
  if (!flags["sh-only"]) {
    const many = flags.grid || flags.spacing || flags["at-file"] || flags.at?.[1];
    names.push(`cubemap.${format}`, "preview.png", "bake.json", many && "probes.bin");
  }
  if (prefilter) {
    names.push("prefilter.json", `irradiance.${format}`, `brdf.${format}`);
    const levels = /^(ktx2?|dds)$/.test(format)
      ? 1
      : flags.roughness?.length ?? prefilterRoughness(size).length;
    for (let level = 1; level < levels; level++) names.push(`cubemap.${level}.${format}`);
  }
  return names.filter((name) => typeof name === "string");
}

export const command: Command = {
  help: BAKE_HELP,
  async run(args) {
    const { input: file, flags } = parseBakeFlags(args), start = performance.now();
    // Whatever can be refused is refused before a long load rather than after it.
    const out = new OutputFolder(flags.out, {
      manifest: "bake.json",
      force: flags.force,
      adds: !!flags.range,
      findUnlisted: findUnlistedBake,
    });
    out.inputs.push(
      ...[file, flags.sky, flags["at-file"]].filter((one) => typeof one === "string"),
    );
    const check = () => out.check(plannedNames(flags));
    await check();
    if (flags.backend === "gpu") {
      (await (await import("../gpu/request_device.ts")).requestGpuDevice()).destroy();
    }
    const input = await openInput(file, { stallSeconds: flags.timeout });
    checkFlagsFor(input.kind, flags);
    const onFiles = (named: string[]): Promise<void> => {
      for (const path of named) out.inputs.push(path);
      return check();
    };
    const { files, summary, position, checkpoints = [] } = input.kind === "scene"
      ? await (await import("./_bake_scene.ts")).bakeScene(input, { flags, onFiles })
      : await (await import("./_bake_environment.ts")).bakeEnvironment(input, flags);
    prepareFolder(flags.out);
    const record = flags["sh-only"] || flags.range
      ? undefined
      : (await import("./_bake_record.ts")).bakeRecord({ file, kind: input.kind, position }, flags);
    const paths = await out.write(files, record);
    checkpoints.forEach(removeFile);
    print(`Baked ${summary} in ${duration((performance.now() - start) / 1000)}`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
