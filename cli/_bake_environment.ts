// Much is imported on demand here: the SH of a Radiance file takes less time than loading it all.
import { chooseDevice } from "../gpu/_choose_device.ts";
import { parseRadianceHeader } from "../images/_radiance_header.ts";
import type { CubeMap, FloatImage } from "../images/image.ts";
import { toTriples } from "../lighting/_triples.ts";
import { projectRadianceSh } from "../lighting/project_radiance_sh.ts";
import type { Sh } from "../lighting/sh.ts";
import { windowSh } from "../lighting/window_sh.ts";
import { BufferedReader } from "../streams/buffered_reader.ts";
import { readAll } from "../streams/read_all.ts";
import type { Baked } from "./_bake.ts";
import { type BakeFlags, DEFAULT_SIZE } from "./_bake_flags.ts";
import { UsageError } from "./_command.ts";
import type { ImageInput } from "./_open_input.ts";
import { listJson, probeOutputs } from "./_probe_outputs.ts";
import { note, progressBar, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** Flags of the path tracer. A script may pass them to every input, so they are no error. */
const TRACING_FLAGS = ["bounces", "direct", "samples", "directions", "noise", "seed"] as const;

/** Enough for any header but one full of comments, whose file is then decoded whole. */
const HEADER_BYTES = 16384;

/** The first bands of RGB coefficients. */
function firstBands({ data }: Sh, bands: number): Sh {
  return { bands, channels: 3, data: data.subarray(0, 3 * bands * bands) };
}

/** `probes.json`, and whatever else the flags ask to be made of the coefficients. */
function shOutputs(sh: Sh, flags: BakeFlags): Files {
  const { bands, at: [position] = [[0, 0, 0]] } = flags;
  const probe = { position, valid: true, sh: toTriples(firstBands(sh, 3).data) };
  const files = probeOutputs({ version: 1, probes: [probe] }, flags);
  if (!bands) return files;
  const { data } = flags.window ? windowSh(firstBands(sh, bands)) : firstBands(sh, bands);
  return { ...files, "sh.json": listJson({ version: 1, bands, sh: toTriples(data) }) };
}

/** Whether a Radiance file is a panorama, rather than a cross or a strip of faces. */
async function holdsPanorama(reader: BufferedReader, file: string): Promise<boolean> {
  const header = parseRadianceHeader(await reader.peek(HEADER_BYTES), { file, maxPixels: 2 ** 32 });
  return !!header && Math.abs(header.width - 2 * header.height) <= 1 && header.height > 1;
}

/** An environment as a cube map of a given size. */
async function toCubeMap(light: FloatImage | CubeMap, size: number): Promise<CubeMap> {
  return "levels" in light
    ? (await import("../images/resize_cube_map.ts")).resizeCubeMap(light, { size })
    : (await import("../images/panorama_to_cube_map.ts")).panoramaToCubeMap(light, { size });
}

/** Bakes a decoded environment, on the device if there is one. */
async function bakeLight(
  light: FloatImage | CubeMap,
  flags: BakeFlags & { device?: GPUDevice },
): Promise<Baked> {
  const { size = DEFAULT_SIZE, device } = flags, bands = Math.max(3, flags.bands ?? 3);
  const backend = device ? "gpu" : "cpu";
  const sh = device
    ? await (await import("../gpu/project_sh_gpu.ts")).projectShGpu(light, { device, bands })
    : (await import("../lighting/project_sh.ts")).projectSh(light, { bands });
  const files = shOutputs(sh, flags);
  if (flags["sh-only"]) return { files, summary: `1 probe on ${backend}` };
  const { cubeOutputs } = await import("./_cube_outputs.ts");
  const baked = { cubeMap: await toCubeMap(light, size), sh: firstBands(sh, 3) };
  return {
    files: { ...await cubeOutputs(baked, { ...flags, backend }), ...files },
    summary: `a ${size} × ${size} cube map on ${backend}`,
  };
}

/** Bakes a panorama or a cube map. */
export async function bakeEnvironment(input: ImageInput, flags: BakeFlags): Promise<Baked> {
  const { file, type } = input;
  if ((flags.at?.length ?? 0) > 1) throw new UsageError("an image gives one probe: pass --at once");
  const unused = TRACING_FLAGS.filter((name) => name in flags).map((name) => `--${name}`);
  if (unused.length) warn(`an image is not traced, so this has no effect: ${unused.join(", ")}`);

  let { stream } = input;
  // Reading is most of this job, so a GPU is used for it only on request.
  if (type === "hdr" && flags["sh-only"] && flags.backend !== "gpu") {
    const reader = new BufferedReader(stream), streams = await holdsPanorama(reader, file);
    stream = reader.rest();
    if (streams) {
      const bands = Math.max(3, flags.bands ?? 3), onProgress = progressBar("Projecting");
      const sh = await projectRadianceSh(stream, { file, bands, onProgress, onWarning: warn });
      return { files: shOutputs(sh, flags), summary: "1 probe on cpu" };
    }
  }
  const { decodeEnvironment } = await import("../images/decode_environment.ts");
  const light = await decodeEnvironment(await readAll(stream, { file }), { file, onWarning: warn });
  const { device, reason } = await chooseDevice(flags);
  if (reason) note(`Using the cpu back end. ${reason}`);
  try {
    return await bakeLight(light, { ...flags, device });
  } finally {
    device?.destroy();
  }
}
