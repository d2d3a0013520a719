import type { Vec3 } from "../geometry/mesh.ts";
import { prefilterRoughness } from "../lighting/prefilter_roughness.ts";
import type { PartTable } from "../lighting/probe_table.ts";
import { originOf } from "../loaders/scene_origin.ts";
import type { Scene } from "../scene/scene.ts";
import {
  BAKE_HELP,
  type BakeFlags,
  checkFlagsFor,
  DEFAULT_SIZE,
  hasManyProbes,
  parseBakeFlags,
  partName,
} from "./_bake_flags.ts";
import { type BakeRecord, bakeRecord } from "./_bake_record.ts";
import type { Command } from "./_command.ts";
import { lightSource } from "./_light_flags.ts";
import { listFile } from "./_list_json.ts";
import { openInput } from "./_open_input.ts";
import { OutputFolder } from "./_output_folder.ts";
import { environmentName, fieldsOfPart, shEngine } from "./_probe_outputs.ts";
import { report } from "./_report.ts";
import { Stamp } from "./_stamp.ts";
import { attempt, system } from "./_system.ts";
import { findUnlistedBake } from "./_unlisted_bake.ts";
import { type Files, removeFile } from "./_write_files.ts";

/** The SH of a larger image takes hardly longer than its digest would, so it gets no stamp. */
const LARGE_IMAGE = 2 ** 23;

/** What a bake has made. */
export interface Baked {
  files: Files;
  /** The probes, where only some were asked for. They are then not among the files. */
  part?: PartTable;
  /** What was baked, and on which back end. */
  summary: string;
  /** Where in a scene the cube map was taken. */
  position?: Vec3;
  /** Files to remove once the results are written. */
  checkpoints?: string[];
}

/** The names of the files that the flags ask for. */
function plannedNames(flags: BakeFlags): string[] {
  const { format, bands, prefilter, size = DEFAULT_SIZE } = flags, engine = shEngine(flags);
  if (partName(flags)) return [`${partName(flags)}.part.json`];
  const names = ["probes.json", engine && `probes.${engine}.json`, bands && "sh.json"];
  if (!flags["sh-only"]) {
    names.push(
      `cubemap.${format}`,
      "preview.png",
      environmentName(flags),
      "bake.json",
      "reflections.json",
      "reflection-0.chdr",
      hasManyProbes(flags) ? "probes.bin" : undefined,
    );
  }
  if (prefilter) {
    names.push("prefilter.json", `irradiance.${format}`, `brdf.${format}`);
    const levels = /^(ktx2?|dds|chdr)$/.test(format)
      ? 1
      : flags.roughness?.length ?? prefilterRoughness(size).length;
    for (let level = 1; level < levels; level++) names.push(`cubemap.${level}.${format}`);
  }
  return names.filter((name) => typeof name === "string");
}

/** The file of a run that bakes only some of the probes. */
async function partFile(
  baked: Baked,
  record: BakeRecord | undefined,
  flags: BakeFlags,
): Promise<Files> {
  const { packCargo } = await import("./_shard_part.ts"), { shard } = flags;
  const cargo = shard && { shard: packCargo({ ...flags, shard }, { files: baked.files, record }) };
  return { [`${partName(flags)}.part.json`]: listFile({ ...fieldsOfPart(baked.part!), ...cargo }) };
}

export const command: Command = {
  help: BAKE_HELP,
  async run(args) {
    const { input: file, flags } = parseBakeFlags(args), part = partName(flags);
    const { files: skyFiles, ...light } = await lightSource(flags);
    const inputs = [file, ...skyFiles].concat(flags["at-file"] ?? []);
    const manifest = part || flags["sh-only"] ? undefined : "bake.json";
    const stamp = new Stamp(flags.out, { flags, inputs, manifest, job: part });
    const kept = await stamp.unchanged();
    if (kept) return report({ files: kept, skipped: true }, flags);

    // Whatever can be refused is refused before a long load rather than after it.
    const out = new OutputFolder(flags.out, {
      manifest: "bake.json",
      force: flags.force,
      adds: !!part,
      findUnlisted: findUnlistedBake,
    });
    out.inputs.push(...inputs);
    await out.check(plannedNames(flags));
    if (flags.backend === "gpu") {
      (await (await import("../gpu/request_device.ts")).requestGpuDevice()).destroy();
    }
    const input = await openInput(file, { stallSeconds: flags.timeout }), { kind } = input;
    checkFlagsFor(kind, flags);
    async function onLoaded(scene: Scene): Promise<void> {
      for (const path of originOf(scene)!.localFiles) out.inputs.push(path);
      await out.check(plannedNames(flags));
      await stamp.read(scene);
    }
    const isQuick = flags["sh-only"] && attempt(() => system.statSync(file).size > LARGE_IMAGE);
    if (kind === "image" && !isQuick) await stamp.read();
    const baked = input.kind === "scene"
      ? await (await import("./_bake_scene.ts")).bakeScene(input, { flags, onLoaded })
      : await (await import("./_bake_environment.ts")).bakeEnvironment(input, flags);

    const { position, summary, checkpoints = [] } = baked;
    const source = { input: file, ...light, up: flags.up, kind, position, stamp: stamp.record() };
    const record = flags["sh-only"] ? undefined : bakeRecord(source, flags);
    const files = part ? await partFile(baked, record, flags) : baked.files;
    const paths = await out.write(files, manifest && record);
    if (!manifest) await stamp.keep(files);
    checkpoints.forEach(removeFile);
    return report({ summary: `Baked ${summary}`, files: paths }, flags);
  },
};
