import type { BackendOptions } from "../gpu/choose_device.ts";
import { encodeCubeMap } from "../images/encode_cube_map.ts";
import { encodePng } from "../images/encode_png.ts";
import type { CubeMap } from "../images/image.ts";
import { previewLighting } from "../lighting/preview_lighting.ts";
import type { Sh } from "../lighting/sh.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import { environmentName } from "./_probe_outputs.ts";
import { warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** The cube map's file, its preview, and all that `--prefilter` and `--engine` add. */
export async function cubeOutputs(
  baked: { cubeMap: CubeMap; sh: Sh },
  flags: BakeFlags & BackendOptions,
): Promise<Files> {
  const { format } = flags;
  const files = flags.prefilter
    ? await (await import("./_prefilter_outputs.ts")).prefilterOutputs(baked.cubeMap, flags)
    : { [`cubemap.${format}`]: await encodeCubeMap(baked.cubeMap, { format, onWarning: warn }) };
  const name = environmentName(flags), { engine, threads } = flags;
  if (name && engine && engine !== "filament") {
    const { engineOutputs } = await import("./_engine_outputs.ts");
    Object.assign(files, await engineOutputs(baked.cubeMap, { name, engine, threads }));
  }
  return { ...files, "preview.png": await encodePng(previewLighting(baked)) };
}
