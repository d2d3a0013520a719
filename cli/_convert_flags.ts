import { isContainer } from "../images/encode_texture.ts";
import { UsageError } from "./_command.ts";
import { choice, type Flags, integer, number, parseFlags } from "./_flags.ts";
import { LOAD_HELP } from "./_load_flags.ts";

export const HELP = `Usage: cubelight convert IN OUT [OPTIONS]

Converts a picture, a panorama or a cube map. IN is a path or URL of a .hdr, .exr, .pfm, .png,
.ktx2, .ktx, .dds or .chdr file, and so is OUT. IN may also be JPEG, WebP, AVIF, GIF, BMP or TGA.
{face} in a name stands for six files: px, nx, py, ny, pz and nz.

When OUT is .json or .bin, IN is probes in either form. When OUT is .glb or .gltf, IN is a scene
of any format, and OUT holds its textures. The options are then only these:

${LOAD_HELP}

A panorama, cross or strip becomes a cube map when OUT is .ktx2, .ktx, .dds or .chdr.

  --layout LAYOUT   How OUT shows a cube map in one picture: panorama (default),
                    horizontal-cross, vertical-cross, horizontal-strip or vertical-strip
  --from LAYOUT     What IN shows, where its shape would mislead; "picture" for no cube at all
  --size N          The width of a face
  --mipmaps         Make every mip level
  --level N         Take this mip level alone
  --encoding NAME   half, float, byte or rgb9e5, where OUT has the choice
  --exposure X      Multiply the light
  --tone-map CURVE  Fit the light to a screen: soft, reinhard or clamp

Examples:
  deno task convert sky.exr sky.ktx2 --size 512 --mipmaps
  deno task convert sky_{face}.png sky.hdr
  deno task convert baked/probes.json baked/probes.bin`;

const LAYOUTS = [
  "panorama",
  "horizontal-cross",
  "vertical-cross",
  "horizontal-strip",
  "vertical-strip",
] as const;
const ALL_ENCODINGS = ["half", "float", "byte", "rgb9e5"] as const;

/** The formats that can be written, with the encodings of each. */
const ENCODINGS = {
  hdr: [],
  exr: ["half", "float"],
  pfm: ["float"],
  png: ["byte"],
  ktx2: ALL_ENCODINGS,
  ktx: ALL_ENCODINGS,
  dds: ALL_ENCODINGS,
  chdr: [],
};

export const FLAGS = {
  layout: choice(...LAYOUTS),
  from: choice(...LAYOUTS, "picture"),
  size: integer(1, 4096),
  mipmaps: true,
  level: integer(0, 31),
  encoding: choice(...ALL_ENCODINGS),
  exposure: number("a number above 0", (value) => value > 0),
  "tone-map": choice("soft", "reinhard", "clamp"),
} as const;

/** What a name has in the place of a face's. */
export const FACE = "{face}";

/** A conversion, as the command line asks for it. */
export interface Conversion extends Flags<typeof FLAGS> {
  input: string;
  output: string;
  format: keyof typeof ENCODINGS;
  /** Whether the format holds faces and mip levels. */
  container: boolean;
  /** Whether something asked for makes sense only for a cube map. */
  needsCube: boolean;
}

/** Parses the command line, and refuses options that do not go together. */
export function parseConversion(args: string[]): Conversion {
  const { flags, rest } = parseFlags(args, FLAGS), [input, output] = rest;
  if (rest.length !== 2) throw new UsageError("convert needs IN and OUT");
  const format = /\.(\w+)$/.exec(output)?.[1].toLowerCase() as keyof typeof ENCODINGS;
  if (!Object.hasOwn(ENCODINGS, format)) {
    throw new UsageError(
      `OUT must end in one of .${Object.keys(ENCODINGS).join(", .")}, .json, .bin`,
    );
  }
  const { layout, from, size, mipmaps, encoding } = flags;
  const container = isContainer(format), toFaces = output.includes(FACE);
  if (encoding && !(ENCODINGS[format] as readonly string[]).includes(encoding)) {
    throw new UsageError(`.${format} has no encoding "${encoding}"`);
  }
  if (layout && (container || toFaces)) {
    throw new UsageError("--layout needs OUT to be one picture");
  }
  if (mipmaps && (!container || toFaces)) {
    throw new UsageError("--mipmaps needs OUT to be one .ktx2, .ktx, .dds or .chdr file");
  }
  const needsCube = !!(layout || size || mipmaps) || toFaces || input.includes(FACE);
  if (from === "picture" && needsCube) {
    throw new UsageError(`--from picture does not go with ${FACE}, --layout, --size or --mipmaps`);
  }
  return { ...flags, input, output, format, container, needsCube };
}
