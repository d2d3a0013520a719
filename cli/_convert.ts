import { levelOf } from "../images/cube.ts";
import { guessGrid } from "../images/cube_grids.ts";
import { asSurroundings, decodeSurroundings, isPanoramic } from "../images/decode_surroundings.ts";
import { decodeTexture } from "../images/decode_texture.ts";
import { badImage } from "../images/decoding.ts";
import { encodeTexture, isContainer } from "../images/encode_texture.ts";
import { describeSize } from "../images/pixels.ts";
import type { Texture } from "../images/texture.ts";
import { repairLevels } from "../images/to_light.ts";
import { convertImage } from "../images/convert_image.ts";
import { cubeMapToFaces } from "../images/cube_faces.ts";
import { encodeCubeMap } from "../images/encode_cube_map.ts";
import { encodeImage } from "../images/encode_image.ts";
import type { CubeMap, Image } from "../images/image.ts";
import { scaleImageColors } from "../images/image_arithmetic.ts";
import { isFloatImage } from "../images/image_format.ts";
import { panoramaToCubeMap } from "../images/panorama_to_cube_map.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import { toLinearImage } from "../images/srgb.ts";
import { toneMap } from "../images/tone_map.ts";
import type { Command } from "./_command.ts";
import { type Conversion, FACE, FLAGS, HELP, parseConversion } from "./_convert_flags.ts";
import { parseFlags } from "./_flags.ts";
import { guardInputs } from "./_guard_inputs.ts";
import { LOAD_FLAGS } from "./_load_flags.ts";
import { readFile } from "./_open_input.ts";
import { print, warn } from "./_terminal.ts";
import { type Files, prepareFolder, writeFiles } from "./_write_files.ts";

/** The six names that a name with a placeholder stands for. */
function faceNames(name: string): string[] {
  return ["px", "nx", "py", "ny", "pz", "nz"].map((face) => name.replaceAll(FACE, face));
}

/** Decodes the input, and says whether it is to be taken as the light around a point. */
async function read(job: Conversion): Promise<Texture & { surrounds: boolean }> {
  const { input: file, from } = job;
  const options = { file, layout: from === "picture" ? undefined : from, onWarning: warn };
  if (file.includes(FACE)) {
    const files = [];
    for (const name of faceNames(file)) files.push(await readFile(name));
    return { ...await decodeSurroundings(files, options), surrounds: true };
  }
  const texture = await decodeTexture(await readFile(file), options), [image] = texture.levels;
  const shaped = isPanoramic(image) || guessGrid(image) !== undefined;
  const surrounds = texture.cube || job.needsCube ||
    (from ? from !== "picture" : texture.turn !== undefined || job.container && shaped);
  if (!surrounds && image.depth > 1) {
    throw badImage(`a volume of ${describeSize(image)} cannot be converted`, options);
  }
  return { ...surrounds ? asSurroundings(texture, options) : texture, surrounds };
}

/** The levels that were asked for, as finite floats or sRGB bytes. */
function chooseLevels(texture: Texture, { input: file, level }: Conversion): Image[] {
  const { levels } = texture;
  const chosen = level === undefined ? levels : [levelOf({ size: levels[0].width, levels }, level)];
  if (texture.linearBytes) return chosen.map((image) => convertImage(image, "rgba32f"));
  if (!texture.finite) repairLevels(chosen.filter(isFloatImage), { file, onWarning: warn });
  return chosen;
}

/** Applies the exposure and the tone curve. */
function develop(image: Image, { exposure, "tone-map": curve }: Conversion): Image {
  if (curve) return toneMap(image, { exposure, curve });
  return exposure ? scaleImageColors(toLinearImage(image), exposure) : image;
}

/** Makes a cube map of the size and levels that were asked for, resampling only if it must. */
function toCubeMap(levels: Image[], job: Conversion): CubeMap<Image> {
  const { size, mipmaps } = job;
  const cube = levels[0].depth === 6
    ? { size: levels[0].width, levels }
    : panoramaToCubeMap(levels[0], { size });
  if (!mipmaps && (size ?? cube.size) === cube.size) return cube;
  return resizeCubeMap(cube, { size, mipmaps: mipmaps || (job.container && levels.length > 1) });
}

/** Encodes a picture with its mip levels, as far as the format holds them. */
async function encodePicture(levels: Image[], job: Conversion): Promise<Uint8Array> {
  const { format, encoding } = job, options = { format, encoding, onWarning: warn };
  if (isContainer(format)) return encodeTexture(levels, format, options);
  return await encodeImage(levels[0], options);
}

/** Encodes a cube map as one file or six. */
async function encodeCube(cube: CubeMap<Image>, job: Conversion): Promise<Files> {
  const { output, format, encoding, layout } = job;
  if (!output.includes(FACE)) {
    return { [output]: await encodeCubeMap(cube, { format, encoding, layout, onWarning: warn }) };
  }
  const files: Files = {};
  for (const [face, name] of faceNames(output).entries()) {
    files[name] = await encodePicture(
      cube.levels.map((_, i) => cubeMapToFaces(cube, i)[face]),
      job,
    );
  }
  return files;
}

/** Converts a picture, a panorama or a cube map. */
async function convertImages(job: Conversion): Promise<Files> {
  const texture = await read(job);
  let levels = chooseLevels(texture, job);
  // Resampling gives floats, but what came as bytes needs no more than bytes.
  if (job.container && job.format !== "chdr" && !isFloatImage(levels[0]) && !job.exposure) {
    job = { ...job, encoding: job.encoding ?? "byte" };
  }
  if (!job.container && levels.length > 1) {
    warn(`.${job.format} holds one mip level of the ${levels.length}; choose it with --level`);
    levels = [levels[0]];
  }
  const staysPanorama = !texture.cube && !job.container && !job.size &&
    !job.output.includes(FACE) && (job.layout ?? "panorama") === "panorama";
  const cube = texture.surrounds && !staysPanorama ? toCubeMap(levels, job) : undefined;
  levels = (cube?.levels ?? levels).map((level) => develop(level, job));
  return cube
    ? await encodeCube({ size: cube.size, levels }, job)
    : { [job.output]: await encodePicture(levels, job) };
}

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags, rest } = parseFlags(args, { ...FLAGS, ...LOAD_FLAGS });
    const [inputs, outputs] = rest.map((name) => name.includes(FACE) ? faceNames(name) : [name]);
    if (rest.length === 2) guardInputs(inputs, outputs);
    const files = rest.length === 2 && /\.(json|bin)$/i.test(rest[1])
      ? await (await import("./_convert_probes.ts")).convertProbes(rest, flags)
      : rest.length === 2 && /\.gl(b|tf)$/i.test(rest[1])
      ? await (await import("./_convert_scene.ts")).convertScene(rest, flags)
      : await convertImages(parseConversion(args));
    const paths = Object.keys(files);
    for (const path of paths) prepareFolder(path.replace(/[^\\/]*$/, "") || ".");
    writeFiles(files);
    for (const path of paths) print(path);
    return 0;
  },
};
