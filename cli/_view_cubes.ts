// The cube maps of a bake and its sky, as the page shows them.
import { convertImage } from "../images/convert_image.ts";
import { createImage } from "../images/create_image.ts";
import { decodeCubeMap } from "../images/decode_cube_map.ts";
import type { CubeMap, Image } from "../images/image.ts";
import { toHalves } from "../images/packed_floats.ts";
import { panoramaToCubeMap } from "../images/panorama_to_cube_map.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { fieldsOf, versionProblem } from "../lighting/probe_problems.ts";
import type { ViewFiles } from "./_view_files.ts";
import { type BakeFolder, ONE_RUN_MILLISECONDS } from "./_view_folder.ts";
import { inFolder } from "./_write_files.ts";
import type { HalfImage, ViewScene } from "./viewer/view_data.ts";

const CUBE_FILES = ["ktx2", "ktx", "dds", "chdr", "hdr", "exr", "png"].map((type) =>
  `cubemap.${type}`
);
const LARGEST_CUBE = 512, SKY_SIZE = 256, MOST_HALF = 65504;

/** A cube map and the roughness of each of its levels. */
export interface BakedCube extends CubeMap<Image> {
  roughness: number[];
}

/** A cube with a mean near 1, which half floats hold whatever its units. */
export function halfCube({ size, levels }: CubeMap<Image>): HalfImage {
  const width = Math.min(size, LARGEST_CUBE);
  const fitted = levels.map((faces, level) => {
    const cube = resizeCubeMap({ size: faces.width, levels: [faces] }, {
      size: Math.max(width >> level, 1),
    });
    return cube.levels[0];
  });
  const { data } = convertImage(fitted[0], "rgb32f");
  const mean = data.reduce((sum, value) => sum + value) / data.length;
  const scale = mean > 0 && mean < Infinity ? 2 ** Math.round(Math.log2(mean)) : 1;
  const halves = fitted.map((faces) =>
    toHalves(convertImage(faces, "rgba32f").data.map((it) => Math.min(it / scale, MOST_HALF)))
  );
  return { width, height: width, levels: halves, scale };
}

/** Any kind of sky as a cube. */
export function halfSky(sky: NonNullable<ViewScene["sky"]>): HalfImage {
  if ("levels" in sky) return halfCube(resizeCubeMap(sky, { size: SKY_SIZE }));
  if (!Array.isArray(sky)) return halfCube(panoramaToCubeMap(sky, { size: SKY_SIZE }));
  // three.js takes nothing smaller for an environment.
  const faces = createImage({
    width: 16,
    height: 16,
    depth: 6,
    data: Array(1536).fill(sky).flat(),
  });
  return halfCube({ size: 16, levels: [faces] });
}

function prefilterProblem(manifest: unknown): string | undefined {
  const { version, levels } = fieldsOf(manifest);
  if (version !== 1) return versionProblem(version);
  const isLevel = ({ file, roughness }: Record<string, unknown>) =>
    typeof file === "string" && Number.isFinite(roughness);
  if (!Array.isArray(levels) || !levels.length || !levels.map(fieldsOf).every(isLevel)) {
    return "each level must have a file and a roughness";
  }
}

/** The folder's cube map, with the levels of `--prefilter` if it has them. */
export async function readCube(
  files: ViewFiles,
  { record }: BakeFolder,
): Promise<BakedCube | undefined> {
  const name = record?.cubeMap ?? CUBE_FILES.find((name) => files.find(name));
  if (!name) return undefined;
  const decode = async (name: string) =>
    decodeCubeMap(await files.read(name), {
      file: inFolder(files.folder, name),
      onWarning: files.onWarning,
    });
  const cube = await decode(name),
    sharp = { ...cube, levels: cube.levels.slice(0, 1), roughness: [0] };
  const file = files.find("prefilter.json");
  if (!file) return sharp;
  const { levels } = parseJsonFile<{ levels: { file: string; roughness: number }[] }>(
    await files.read("prefilter.json"),
    { file, what: "a list of prefiltered levels", problemOf: prefilterProblem },
  );
  const roughness = levels.map((level) => level.roughness);
  // The first release left this list behind when a later bake was not prefiltered.
  if (levels.every((level) => level.file === name)) {
    return cube.levels.length === levels.length ? { ...cube, roughness } : sharp;
  }
  const isLeft = record?.files
    ? !record.files["prefilter.json"]
    : files.timeOf("prefilter.json") < files.timeOf(name) - ONE_RUN_MILLISECONDS;
  if (isLeft || levels[0].file !== name) return sharp;
  const rest = await Promise.all(levels.slice(1).map((level) => decode(level.file)));
  return { ...cube, levels: [cube, ...rest].map(({ levels }) => levels[0]), roughness };
}
