import { finishLightmaps } from "../lightmaps/finish_lightmaps.ts";
import type { LightmapLayout } from "../lightmaps/lightmap_layout.ts";
import type {
  Lightmaps,
  TracedLightmaps,
  TraceLightmapsOptions,
} from "../lightmaps/lightmap_options.ts";
import { traceLightmaps } from "../lightmaps/trace_lightmaps.ts";
import { unwrapScene } from "../lightmaps/unwrap_scene.ts";
import { originOf } from "../loaders/scene_origin.ts";
import type { Scene } from "../scene/scene.ts";
import { InputError } from "../streams/input_error.ts";
import { tracking } from "./_checkpoint_file.ts";
import type { Command } from "./_command.ts";
import { lightSource, readLight } from "./_light_flags.ts";
import { LIGHTMAP_HELP, type LightmapFlags, parseLightmapFlags } from "./_lightmap_flags.ts";
import { layoutOutputs, lightmapNames, lightmapOutputs } from "./_lightmap_outputs.ts";
import { packPart, readShards } from "./_lightmap_part.ts";
import { loadOptions } from "./_load_flags.ts";
import { openInput } from "./_open_input.ts";
import { OutputFolder } from "./_output_folder.ts";
import { type Outcome, report } from "./_report.ts";
import { sourceRecord } from "./_source_record.ts";
import { Stamp } from "./_stamp.ts";
import { note, progressBar, warn } from "./_terminal.ts";
import { inFolder, prepareFolder, removeFile } from "./_write_files.ts";

const MANIFEST = "lightmaps.json";

async function load(file: string, flags: LightmapFlags): Promise<Scene> {
  const input = await openInput(file, { stallSeconds: flags.timeout });
  if (input.kind === "image") {
    await input.stream.cancel();
    throw new InputError("it is an image, and lightmap needs a scene; an image can be its --sky", {
      file: input.file,
    });
  }
  // What is written keeps its full materials, whatever the bake takes them for.
  return await input.load({ ...loadOptions(flags), materials: "full", keepDocument: true });
}

function traceOptionsOf(flags: LightmapFlags): Omit<TraceLightmapsOptions, "layout"> {
  const { samples, noise, bounces, seed, indirect, backend, threads, shard, checkpoint = 5 } =
    flags;
  return {
    ...{ samples, noise, bounces, seed, indirect, backend, threads, shard },
    materials: flags.matte ? "matte" : "full",
    denoise: !flags["no-denoise"],
    occlusion: flags["ao-distance"] ?? flags.ao,
    checkpointSeconds: checkpoint,
    onNote: note,
  };
}

function describeLayout({ pages, density }: LightmapLayout): string {
  const [{ width, height }] = pages,
    count = pages.length > 1 ? `${pages.length} pages of up to` : "a page of";
  return `${count} ${width} × ${height} at ${+density.toPrecision(3)} texels a unit`;
}

function describeTrace({ samples, noise, missed }: TracedLightmaps, flags: LightmapFlags): string {
  const percent = (share: number): string => `${share < 1e-6 ? 0 : +(share * 100).toPrecision(2)}%`;
  if (missed > 0.001) {
    warn(
      `the most samples allowed left ${percent(missed)} of the texels above a noise of ${
        percent(flags.noise!)
      }; raise --samples`,
    );
  }
  return `${samples} samples, noise ${percent(noise)}${
    flags["no-denoise"] ? "" : " before denoising"
  }`;
}

/** Runs `lightmap`. With `merged`, the light comes from the parts of shards, and the sky from where it now is. */
async function run(
  file: string,
  { flags, merged }: {
    flags: LightmapFlags;
    merged?: { parts: Uint8Array[]; sky: LightmapFlags["sky"] };
  },
): Promise<Outcome> {
  const lightFlags = { ...flags, ...merged && { sky: merged.sky } }, { shard } = flags;
  const { files: skyFiles, ...lightRecord } = await lightSource(lightFlags),
    inputs = [file, ...skyFiles];
  const job = shard ? `lightmaps-${shard.index}-of-${shard.count}` : "lightmaps";
  const stamp = new Stamp(flags.out, {
    flags,
    inputs,
    ...shard ? { job } : { manifest: MANIFEST },
  });
  const kept = !merged && await stamp.unchanged();
  if (kept) return { files: kept, skipped: true };

  // Whatever can be refused is refused before long work rather than after it.
  const findUnlisted = () =>
    Promise.resolve({ stale: [], mayReplace: (name: string) => name.endsWith(".part") });
  const out = new OutputFolder(flags.out, {
    manifest: MANIFEST,
    force: flags.force,
    adds: !!shard,
    findUnlisted,
  });
  out.inputs.push(...inputs);
  await out.check(lightmapNames(flags));
  if (flags.backend === "gpu" && !merged && !flags["uv-only"]) {
    (await (await import("../gpu/request_device.ts")).requestGpuDevice()).destroy();
  }
  if (flags.ao && (flags.sky ?? flags.sun)) {
    note("Ambient occlusion does not depend on --sky or --sun");
  }
  const { sky, sun } = await readLight(lightFlags), scene = await load(file, flags);
  for (const path of originOf(scene)!.localFiles) out.inputs.push(path);
  await stamp.read(scene);
  if (sun) scene.add(sun);
  const { size, density, padding, threads, "keep-uv": keepUv } = flags;
  const layout = await unwrapScene(scene, {
    size,
    density,
    padding,
    threads,
    keepUv,
    onWarning: note,
    onProgress: progressBar("Unwrapping"),
  });
  await out.check(lightmapNames(flags, layout.pages.length));

  const given = { input: file, ...lightRecord, up: flags.up },
    source = sourceRecord(given, flags.out);
  if (flags["uv-only"]) {
    const { files, manifest } = await layoutOutputs(scene, { layout, flags });
    return {
      summary: `Unwrapped ${describeLayout(layout)}`,
      files: await out.write(files, { ...manifest, source, stamp: stamp.record() }),
    };
  }
  prepareFolder(flags.out);
  const checkpoint = inFolder(flags.out, `${job}.checkpoint`);
  const progress = merged ? { parts: merged.parts } : tracking("Lightmaps", checkpoint);
  const options = { ...traceOptionsOf(flags), ...progress, layout, sky };
  // The traced light is let go of before the files are made.
  const traced = await traceLightmaps(scene, options)
    .then<TracedLightmaps | Lightmaps>((traced) =>
      shard ? traced : finishLightmaps(traced, { threads })
    );
  const what = `${describeLayout(layout)} (${describeTrace(traced, flags)})`;
  let paths: string[];
  if (!("pages" in traced)) {
    const files = { [`${job}.part`]: packPart(traced.part!, { flags, source, given }) };
    paths = await out.write(files);
    await stamp.keep(files);
  } else {
    const { files, manifest } = await lightmapOutputs(scene, { baked: traced, flags });
    paths = await out.write(files, { ...manifest, source, stamp: stamp.record() });
  }
  removeFile(checkpoint);
  const share = shard ? `part ${shard.index} of ${shard.count} of ` : "";
  return {
    summary: merged ? `Merged ${what}` : `Baked ${share}${what} on ${traced.backend}`,
    files: paths,
  };
}

/** Joins the parts of `lightmap --shard` into the results of one whole run. */
export async function mergeLightmaps(
  files: string[],
  own: { out: string; force?: boolean },
): Promise<Outcome> {
  const { flags, source, parts } = await readShards(files);
  return await run(source.input, {
    flags: { ...flags, ...own },
    merged: { parts, sky: source.sky },
  });
}

export const command: Command = {
  help: LIGHTMAP_HELP,
  async run(args) {
    const { input, flags } = parseLightmapFlags(args);
    return report(await run(input, { flags }), flags);
  },
};
