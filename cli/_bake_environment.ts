// Much is imported on demand here: the SH of a Radiance file takes less time than loading it all.
import { chooseDevice } from "../gpu/choose_device.ts";
import type { CubeMap } from "../images/image.ts";
import { toTriples } from "../lighting/triples.ts";
import type { Sh } from "../lighting/sh.ts";
import { windowSh } from "../lighting/window_sh.ts";
import { BufferedReader } from "../streams/buffered_reader.ts";
import { readAll } from "../streams/read_all.ts";
import type { Baked } from "./_bake.ts";
import { type BakeFlags, DEFAULT_SIZE } from "./_bake_flags.ts";
import { UsageError } from "./_command.ts";
import type { ImageInput } from "./_open_input.ts";
import { listJson, probeOutputs } from "./_probe_outputs.ts";
import { canStream, type RadianceJob, streamRadiance } from "./_stream_radiance.ts";
import { note, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** Flags of the path tracer. A script may pass them to every input, so they are no error. */
const TRACING_FLAGS = [
  "bounces",
  "direct",
  "matte",
  "caustic-blur",
  "samples",
  "directions",
  "noise",
  "seed",
] as const;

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

/** Decodes any environment whole, and projects it on the device if there is one. */
async function decodeWhole(
  stream: ReadableStream<Uint8Array>,
  { file, bands, size, device }: RadianceJob & { device?: GPUDevice },
): Promise<{ sh: Sh; cubeMap?: CubeMap }> {
  const { decodeEnvironment } = await import("../images/decode_environment.ts");
  const light = await decodeEnvironment(await readAll(stream, { file }), { file, onWarning: warn });
  const sh = device
    ? await (await import("../gpu/project_sh_gpu.ts")).projectShGpu(light, { device, bands })
    : (await import("../lighting/project_sh.ts")).projectSh(light, { bands });
  if (!size) return { sh };
  const cubeMap = "levels" in light
    ? (await import("../images/resize_cube_map.ts")).resizeCubeMap(light, { size })
    : (await import("../images/panorama_to_cube_map.ts")).panoramaToCubeMap(light, { size });
  return { sh, cubeMap };
}

/** Bakes a panorama or a cube map. */
export async function bakeEnvironment(input: ImageInput, flags: BakeFlags): Promise<Baked> {
  if ((flags.at?.length ?? 0) > 1) throw new UsageError("an image gives one probe: pass --at once");
  const unused = TRACING_FLAGS.filter((name) => name in flags).map((name) => `--${name}`);
  if (unused.length) warn(`an image is not traced, so this has no effect: ${unused.join(", ")}`);

  const size = flags["sh-only"] ? undefined : flags.size ?? DEFAULT_SIZE;
  const job = { file: input.file, bands: Math.max(3, flags.bands ?? 3), size };
  const reader = new BufferedReader(input.stream);
  const streams = input.type === "hdr" && flags.backend !== "gpu" && await canStream(reader, job);
  // A stream is projected as it is read, which leaves a device nothing to do but the filters.
  const { device, reason } = await chooseDevice(
    streams && !flags.prefilter ? { backend: "cpu" } : flags,
  );
  if (reason) note(`Using the cpu back end. ${reason}`);
  try {
    const { sh, cubeMap } = streams
      ? await streamRadiance(reader.rest(), job)
      : await decodeWhole(reader.rest(), { ...job, device });
    const files = shOutputs(sh, flags), backend = device ? "gpu" : "cpu";
    if (!cubeMap) return { files, summary: `1 probe on ${backend}` };
    const { cubeOutputs } = await import("./_cube_outputs.ts");
    const baked = { cubeMap, sh: firstBands(sh, 3) };
    return {
      files: { ...await cubeOutputs(baked, { ...flags, backend, device }), ...files },
      summary: `a ${size} × ${size} cube map on ${backend}`,
    };
  } finally {
    device?.destroy();
  }
}
