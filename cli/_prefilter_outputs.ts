import { type BackendOptions, chooseDevice } from "../gpu/choose_device.ts";
import { convertImage } from "../images/convert_image.ts";
import { cubeMapToPanorama } from "../images/cube_map_to_panorama.ts";
import { encodeCubeMap } from "../images/encode_cube_map.ts";
import { encodeImage } from "../images/encode_image.ts";
import type { CubeMap, FloatImage } from "../images/image.ts";
import { filterCube } from "../lighting/filter_cube.ts";
import { ggxLevels, irradianceLevels } from "../lighting/filter_plan.ts";
import { brdfTable } from "../lighting/brdf_table.ts";
import type { PrefilterGgxOptions } from "../lighting/prefilter_ggx.ts";
import { prefilterRoughness } from "../lighting/prefilter_roughness.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import { listJson } from "./_probe_outputs.ts";
import { progressBar, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

/** The formats that hold a whole mip chain. The others get a panorama for each level. */
const CONTAINERS = ["ktx2", "ktx", "dds", "chdr"];

/** What image-based lighting needs. */
interface Filtered {
  glossy: CubeMap;
  diffuse: CubeMap;
  brdf: FloatImage;
}

/** Both maps come from one pass, which builds the cube's light tree once. */
async function filterOnCpu(
  { size, levels: [faces] }: CubeMap,
  options: PrefilterGgxOptions & { threads?: number },
): Promise<Filtered> {
  const plan = [...ggxLevels(size, options), ...irradianceLevels({})];
  const [levels, brdf] = await Promise.all([filterCube(faces, plan, options), brdfTable()]);
  const irradiance = levels.pop()!;
  const diffuse = { size: irradiance.width, levels: [irradiance] };
  return { glossy: { size, levels }, diffuse, brdf };
}

/** The same on a device. */
async function filterOnGpu(
  cubeMap: CubeMap,
  options: PrefilterGgxOptions & { device: GPUDevice },
): Promise<Filtered> {
  const { prefilterGgxGpu } = await import("../gpu/prefilter_ggx_gpu.ts");
  const { irradianceMapGpu } = await import("../gpu/irradiance_map_gpu.ts");
  const { brdfTableGpu } = await import("../gpu/brdf_table_gpu.ts");
  const { device } = options;
  return {
    glossy: await prefilterGgxGpu(cubeMap, options),
    diffuse: await irradianceMapGpu(cubeMap, { device }),
    brdf: await brdfTableGpu({ device }),
  };
}

/** Filters on the back end that the flags choose. */
async function filter(cubeMap: CubeMap, flags: BakeFlags & BackendOptions): Promise<Filtered> {
  const { roughness, threads } = flags, { device } = await chooseDevice(flags);
  const options = { roughness, onWarning: warn, onProgress: progressBar("Prefiltering") };
  if (!device) return await filterOnCpu(cubeMap, { ...options, threads });
  try {
    return await filterOnGpu(cubeMap, { ...options, device });
  } finally {
    if (device !== flags.device) device.destroy();
  }
}

/** A blurred level as a panorama. Enlarging it first keeps its texels from showing at the poles. */
async function smoothPanorama(faces: FloatImage): Promise<FloatImage> {
  const { resizeCubeMap } = await import("../images/resize_cube_map.ts");
  const size = faces.width, enlarged = Math.max(size, Math.min(8 * size, 128));
  const cube = resizeCubeMap({ size, levels: [faces] }, { size: enlarged });
  return cubeMapToPanorama(cube, { width: 4 * size });
}

/** The files of `--prefilter`, and `prefilter.json`, which says what is in each. */
export async function prefilterOutputs(
  cubeMap: CubeMap,
  flags: BakeFlags & BackendOptions,
): Promise<{ files: Files; glossy: CubeMap }> {
  const { format, roughness = prefilterRoughness(cubeMap.size) } = flags;
  const { glossy, diffuse, brdf } = await filter(cubeMap, flags);
  const whole = CONTAINERS.includes(format), files: Files = {};
  const options = (file: string) => ({
    format,
    onWarning: (text: string) => warn(`${file}: ${text}`),
  });
  const levels = glossy.levels.map(({ width: size }, level) => ({
    file: whole || level === 0 ? `cubemap.${format}` : `cubemap.${level}.${format}`,
    size,
    roughness: roughness[level],
  }));
  const encodeLevel = async (faces: FloatImage, file: string) =>
    whole
      ? await encodeCubeMap({ size: faces.width, levels: [faces] }, options(file))
      : await encodeImage(await smoothPanorama(faces), options(file));
  const first = whole ? glossy : { ...glossy, levels: glossy.levels.slice(0, 1) };
  files[levels[0].file] = await encodeCubeMap(first, options(levels[0].file));
  for (const [level, { file }] of levels.entries()) {
    files[file] ??= await encodeLevel(glossy.levels[level], file);
  }
  const names = { irradiance: `irradiance.${format}`, brdf: `brdf.${format}` };
  files[names.irradiance] = await encodeLevel(diffuse.levels[0], names.irradiance);
  // The table is no colour, so its bytes must not pass through the sRGB curve.
  const table = format === "png" ? convertImage(brdf, "rgb8") : brdf;
  files[names.brdf] = await encodeImage(table, options(names.brdf));
  files["prefilter.json"] = listJson({ version: 1, levels, ...names });
  return { files, glossy };
}
