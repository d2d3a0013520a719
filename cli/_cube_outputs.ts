import type { BackendOptions } from "../gpu/choose_device.ts";
import { encodeCubeMap } from "../images/encode_cube_map.ts";
import { encodePng } from "../images/encode_png.ts";
import type { CubeBake } from "../lighting/bake_options.ts";
import { encodeReflections } from "../lighting/encode_reflections.ts";
import { previewLighting } from "../lighting/preview_lighting.ts";
import type { Reflection } from "../lighting/reflection.ts";
import { REFLECTION_SIZE, reflectionOf } from "../lighting/reflection_of.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import { environmentName } from "./_probe_outputs.ts";
import { warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/**
 * The cube map's file, its preview, all that `--prefilter` and `--engine` add, and the reflections
 * for a page: its own, and any `further` ones.
 */
export async function cubeOutputs(
  baked: Pick<CubeBake, "cubeMap" | "sh"> & Partial<Pick<CubeBake, "position" | "room">> & {
    further?: Reflection[];
  },
  flags: BakeFlags & BackendOptions,
): Promise<Files> {
  const { format, threads } = flags, { cubeMap, position, room: box, further = [] } = baked;
  const prefilter = flags.prefilter ? await import("./_prefilter_outputs.ts") : undefined;
  const [filtered, preview] = await Promise.all([
    prefilter?.prefilterOutputs(cubeMap, flags),
    // A timer lets the filter's workers start first, and the preview is drawn while they run.
    new Promise((resolve) => setTimeout(resolve)).then(() => encodePng(previewLighting(baked))),
  ]);
  const files = filtered?.files ??
    { [`cubemap.${format}`]: await encodeCubeMap(cubeMap, { format, onWarning: warn }) };
  const name = environmentName(flags), { engine } = flags;
  if (name && engine && engine !== "filament") {
    const { engineOutputs } = await import("./_engine_outputs.ts");
    Object.assign(files, await engineOutputs(cubeMap, { name, engine, threads }));
  }
  const glossy = filtered && !flags.roughness && cubeMap.size <= REFLECTION_SIZE
    ? filtered.glossy
    : await reflectionOf(cubeMap, { threads });
  return {
    ...files,
    "preview.png": preview,
    ...encodeReflections([{ position, box, cubeMap: glossy }, ...further]),
  };
}
