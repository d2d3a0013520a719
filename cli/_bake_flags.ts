import type { Vec3 } from "../geometry/mesh.ts";
import { BAKE_LIMITS } from "../lighting/check_bake_options.ts";
import { MAX_BANDS } from "../lighting/sh_arrays.ts";
import { UsageError } from "./_command.ts";
import {
  choice,
  type Flags,
  type FlagType,
  integer,
  number,
  numbers,
  parseFlags,
  repeated,
  text,
} from "./_flags.ts";
import { LIGHT_FLAGS, LIGHT_HELP } from "./_light_flags.ts";
import { LOAD_FLAGS, LOAD_HELP, TEXTURE_FLAGS, TEXTURE_HELP } from "./_load_flags.ts";
import { ENGINES, shEngine } from "./_probe_outputs.ts";
import { RUN_FLAGS, RUN_HELP } from "./_run_flags.ts";

export const BAKE_HELP = `Usage: cubelight bake INPUT [OPTIONS]

Bakes the light of a scene, a panorama or a cube map, given by path or URL, into
cubemap.ktx2, probes.json and preview.png. Several probes also go into probes.bin.
A page loads reflections.json and reflection-N.chdr, and bake.json names it all.

Where
  --at x,y,z        The probe's position. Repeat it for more probes, which up to 16
                    also get a cube map; with a grid, only that. Default: the first
                    viewpoint, else open air
  --at-file FILE    Positions of probes, one to a line
  --rooms           Find the rooms, and bake reflections for each
  --grid nx,ny,nz   A probe at the centre of each cell, in and around the scene
  --spacing S       A grid whose cells measure at most S
  --bounds x,y,z,X,Y,Z  The grid's lowest and highest corner

Light
${LIGHT_HELP}
  --bounces N       Reflections; 0 sees only emission and sky (default 64)
  --direct          Add the direct light of point, spot and directional lights
  --matte           Treat every surface as matte, and glass as alpha

Quality
  --size N          Texels along a face's edge (default 128)
  --samples N       Paths a texel (default 64)
  --directions N    Paths a probe, with a grid, several positions or --sh-only
  --noise X         Go on until the relative error is X, such as 0.01
  --caustic-blur X  Radians by which mirrors blur small lights (default 0.15; 0 is exact)
  --denoise         Denoise the cube map; 16 samples then do for most scenes
  --seed N          Picks the random sequence (default 0)
${TEXTURE_HELP}

Output
  --format F        ktx2, ktx, dds, chdr, hdr, exr or png (default ktx2)
  --sh-only         Write only probes.json
  --prefilter       Add GGX mip levels, an irradiance map and the BRDF table
  --roughness a,b,… Each level's roughness (default 0 to 1 in even steps)
  --window          Soften the SH just enough that no light is negative
  --engine E        Also write the SH and the cube map as three, babylon,
                    playcanvas, model-viewer or filament loads them
  --bands N         Also write sh.json with 1 to 16 bands (images only)

Running
${RUN_HELP}
  --backend B       auto, gpu or cpu (default auto: a hardware GPU, else cpu)
  --threads N       Threads of the cpu back end (default: one a core)
  --range A-B       Bake only probes A to B, for "cubelight merge" to join
${LOAD_HELP}

Examples:
  deno task bake room.glb --at 0,1.6,0
  deno task bake street.x3d --sky sunset.hdr --size 256 --prefilter
  deno task bake house.gltf --grid 8,4,8 --noise 0.02 --sh-only
  deno task bake studio.hdr --prefilter --format dds`;

const range: FlagType<{ first: number; end: number }> = {
  expected: "the first and the last probe, such as 0-99",
  parse(text) {
    const [, first, last] = text.match(/^(\d+)-(\d+)$/)?.map(Number) ?? [];
    return first <= last ? { first, end: last + 1 } : undefined;
  },
};

const TYPES = {
  at: repeated(numbers<Vec3>("a position x,y,z", (values) => values.length === 3)),
  "at-file": text("a file"),
  rooms: true,
  grid: numbers<Vec3>(
    `three counts nx,ny,nz of at most ${BAKE_LIMITS.probes} probes in all`,
    (counts) =>
      counts.length === 3 && counts.every((count) => Number.isInteger(count) && count > 0) &&
      counts[0] * counts[1] * counts[2] <= BAKE_LIMITS.probes,
  ),
  spacing: number("a length above 0", (value) => value > 0),
  bounds: numbers(
    "the lowest and then the highest corner, x,y,z,X,Y,Z",
    (values) => values.length === 6 && [0, 1, 2].every((axis) => values[axis] < values[axis + 3]),
  ),
  ...LIGHT_FLAGS,
  bounces: integer(0, BAKE_LIMITS.bounces),
  direct: true,
  matte: true,
  size: integer(1, BAKE_LIMITS.size),
  samples: integer(1, BAKE_LIMITS.samples),
  directions: integer(1, BAKE_LIMITS.directions),
  noise: number("a share between 0 and 1, such as 0.01", (value) => value > 0 && value < 1),
  "caustic-blur": number("an angle from 0 to 1 radian", (value) => value >= 0 && value <= 1),
  denoise: true,
  seed: integer(0, BAKE_LIMITS.seed),
  format: choice("ktx2", "ktx", "dds", "chdr", "hdr", "exr", "png"),
  "sh-only": true,
  prefilter: true,
  roughness: numbers(
    "numbers above 0 and up to 1, of which the first may be 0, such as 0,0.3,1",
    (values) => values.every((value, level) => value <= 1 && (level ? value > 0 : value >= 0)),
  ),
  window: true,
  engine: choice(...ENGINES),
  bands: integer(1, MAX_BANDS),
  backend: choice("auto", "gpu", "cpu"),
  threads: integer(1, BAKE_LIMITS.threads),
  range,
  ...RUN_FLAGS,
  ...LOAD_FLAGS,
  ...TEXTURE_FLAGS,
} as const;

/** The flags of `bake`, with the defaults that every kind of input shares. */
export type BakeFlags = Flags<typeof TYPES> & Required<Pick<Flags<typeof TYPES>, "out" | "format">>;

type Name = keyof typeof TYPES;

const EXCLUSIVE: Name[][] = [
  ["range", "shard"],
  ["at-file", "grid", "spacing"],
  ["rooms", "sh-only"],
  ["rooms", "range"],
  ["prefilter", "sh-only"],
  ["prefilter", "range"],
  ["window", "range"],
  ["engine", "range"],
];

/** Flags that ask for what only one kind of input can give. */
const ONLY_FOR: Record<"scene" | "image", Name[]> = {
  scene: ["at-file", "rooms", "grid", "spacing", "range", "shard", "sky", "sun", "up"],
  image: ["bands"],
};

/** The default of `--size`. */
export const DEFAULT_SIZE = 128;

/** Refuses flags that the kind of input cannot honour. */
export function checkFlagsFor(kind: "scene" | "image", flags: BakeFlags): void {
  const other = kind === "scene" ? "image" : "scene";
  const name = ONLY_FOR[other].find((name) => name in flags);
  const names = { scene: "a scene", image: "a panorama or a cube map" };
  if (name) throw new UsageError(`--${name} is for ${names[other]}, and INPUT is ${names[kind]}`);
}

/** Whether the flags ask for a grid or a list of probes. */
export function hasManyProbes(flags: Flags<typeof TYPES>): boolean {
  return !!(flags.grid || flags.spacing || flags["at-file"] || flags.at?.[1]);
}

/** What a run that bakes only some of the probes calls its part. */
export function partName({ range, shard }: BakeFlags): string | undefined {
  if (shard) return `probes-${shard.index}-of-${shard.count}`;
  return range && `probes-${range.first}-${range.end - 1}`;
}

/** Refuses a range that goes past the last of so many probes. */
export function checkRange({ range }: Pick<BakeFlags, "range">, total: number): void {
  if (!range || range.end <= total) return;
  throw new UsageError(`--range ends at probe ${range.end - 1}, but the last is ${total - 1}`);
}

/** Reads and checks the command line of `bake`. */
export function parseBakeFlags(args: string[]): { input: string; flags: BakeFlags } {
  const { flags, rest } = parseFlags(args, TYPES);
  if (rest.length !== 1) throw new UsageError(`bake needs one INPUT, not ${rest.length}`);
  for (const names of EXCLUSIVE) {
    const [one, other] = names.filter((name) => name in flags);
    if (other) throw new UsageError(`--${one} and --${other} do not go together`);
  }
  if (flags.engine && flags["sh-only"] && !shEngine(flags)) {
    throw new UsageError(`--engine ${flags.engine} writes a cube map, and --sh-only makes none`);
  }
  if (flags.bounds && !flags.grid && !flags.spacing) {
    throw new UsageError("--bounds needs --grid or --spacing");
  }
  const { grid, at } = flags;
  if ((grid || flags.spacing) && at && (flags["sh-only"] || flags.range)) {
    const other = flags.range ? "range" : "sh-only";
    throw new UsageError(`with a grid, --at places the cube map, and --${other} makes none`);
  }
  if ((grid || flags.spacing) && at && at.length > BAKE_LIMITS.reflections) {
    throw new UsageError(`with a grid, --at places at most ${BAKE_LIMITS.reflections} cube maps`);
  }
  if (flags.shard && !hasManyProbes(flags)) {
    throw new UsageError("--shard splits a grid or several positions, and there is one probe");
  }
  if (!flags.spacing && !flags["at-file"]) {
    checkRange(
      flags,
      grid?.reduce((a, b) => a * b) ?? at?.length ?? 1,
    );
  }
  const { roughness, size = DEFAULT_SIZE } = flags, mostLevels = 32 - Math.clz32(size);
  if (roughness && !flags.prefilter) throw new UsageError("--roughness needs --prefilter");
  if (roughness && roughness.length > mostLevels) {
    throw new UsageError(`--roughness takes at most ${mostLevels} numbers at --size ${size}`);
  }
  return { input: rest[0], flags: { out: "baked", format: "ktx2", ...flags } };
}
