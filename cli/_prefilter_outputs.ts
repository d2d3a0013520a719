import { encodeCubeMap } from "../images/encode_cube_map.ts";
import type { CubeMap } from "../images/image.ts";
import { prefilterGgx } from "../lighting/prefilter_ggx.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import { progressBar, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** The files of `--prefilter`. */
export async function prefilterOutputs(
  cubeMap: CubeMap,
  { format, threads }: BakeFlags,
): Promise<Files> {
  const filtered = await prefilterGgx(cubeMap, {
    threads,
    onProgress: progressBar("Prefiltering"),
  });
  return { [`cubemap.${format}`]: await encodeCubeMap(filtered, { format, onWarning: warn }) };
}
