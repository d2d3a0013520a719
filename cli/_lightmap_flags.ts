import { BAKE_LIMITS } from "../lighting/check_bake_options.ts";
import { UsageError } from "./_command.ts";
import { choice, type Flags, integer, number, parseFlags } from "./_flags.ts";
import { LIGHT_FLAGS, LIGHT_HELP } from "./_light_flags.ts";
import { LOAD_FLAGS, LOAD_HELP, TEXTURE_FLAGS, TEXTURE_HELP } from "./_load_flags.ts";
import { RUN_FLAGS, RUN_HELP } from "./_run_flags.ts";

export const LIGHTMAP_HELP = `Usage: cubelight lightmap SCENE [OPTIONS]

Unwraps a scene and bakes the light on its surfaces. Writes scene.glb with a second
set of texture coordinates, lightmap-0.exr and further pages, their compact forms,
preview.png and lightmaps.json.

Layout
  --size N          The most texels along a page's side (default 1024)
  --density N       Texels a unit, on as many pages as that takes. Default: the
                    most that fit one page
  --padding N       Texels between charts (default 2)
  --keep-uv         Reuse a second set of coordinates where it is valid
  --uv-only         Write only scene.glb and lightmaps.json

Light
${LIGHT_HELP}
  --bounces N       Reflections; 0 is direct light only (default 64)
  --indirect        Leave the direct light of point, spot and directional lights
                    to the engine
  --matte           Treat every surface as matte, and glass as alpha

For any viewer, with no code
  --ao              Bake ambient occlusion, in place of light, into occlusionTexture
  --ao-distance D   How far away things still occlude (default: by the scene's size)
  --unlit           Bake colour × light into KHR_materials_unlit
  --exposure X      With --unlit, multiply the light (default 1, unless that would
                    leave the scene nearly black or white)

Quality
  --samples N       Paths a texel (default 16 to 256 on average: more for smaller
                    maps, and where the noise is)
  --noise X         Go on until the error before denoising is X, such as 0.05
  --no-denoise      Keep the unbiased, noisy light; four times the default samples
  --seed N          Picks the random sequence (default 0)

Running
${RUN_HELP}
  --backend B       auto, gpu or cpu (default auto: a hardware GPU, else cpu)
  --threads N       Default: one a core

Loading
${LOAD_HELP}
${TEXTURE_HELP}

Examples:
  deno task lightmap room.glb --sky sunset.hdr --size 2048
  deno task lightmap house.obj --sky daylight --sun 135,40,3 --density 32
  deno task lightmap chair.glb --ao`;

const positive = number("a number above 0", (value) => value > 0);

const TYPES = {
  size: integer(4, 8192),
  density: positive,
  padding: integer(0, 64),
  "keep-uv": true,
  "uv-only": true,
  ...LIGHT_FLAGS,
  bounces: integer(0, BAKE_LIMITS.bounces),
  indirect: true,
  matte: true,
  ao: true,
  "ao-distance": positive,
  unlit: true,
  exposure: positive,
  samples: integer(1, BAKE_LIMITS.samples),
  noise: number("a share between 0 and 1, such as 0.05", (value) => value > 0 && value < 1),
  "no-denoise": true,
  seed: integer(0, BAKE_LIMITS.seed),
  backend: choice("auto", "gpu", "cpu"),
  threads: integer(1, BAKE_LIMITS.threads),
  ...RUN_FLAGS,
  ...LOAD_FLAGS,
  ...TEXTURE_FLAGS,
} as const;

/** The flags of `lightmap`. */
export type LightmapFlags = Flags<typeof TYPES> & { out: string };

type Name = keyof typeof TYPES;

const EXCLUSIVE: Name[][] = [["uv-only", "ao", "unlit"], ["uv-only", "shard"], [
  "unlit",
  "indirect",
]];
const NEEDS: [Name, Name][] = [["ao-distance", "ao"], ["exposure", "unlit"]];

/** Reads and checks the command line of `lightmap`. */
export function parseLightmapFlags(args: string[]): { input: string; flags: LightmapFlags } {
  const { flags, rest } = parseFlags(args, TYPES);
  if (rest.length !== 1) throw new UsageError(`lightmap needs one SCENE, not ${rest.length}`);
  for (const names of EXCLUSIVE) {
    const [one, other] = names.filter((name) => name in flags);
    if (other) throw new UsageError(`--${one} and --${other} do not go together`);
  }
  for (const [name, needed] of NEEDS) {
    if (name in flags && !(needed in flags)) throw new UsageError(`--${name} needs --${needed}`);
  }
  return { input: rest[0], flags: { out: "baked", ...flags } };
}
