// The flags that add light to a scene: --sky and --sun.
import type { Vec3 } from "../geometry/mesh.ts";
import type { CubeMap, FloatImage } from "../images/image.ts";
import type { Light } from "../scene/light.ts";
import { UsageError } from "./_command.ts";
import { type Flags, type FlagType, numbers } from "./_flags.ts";
import { readFile } from "./_open_input.ts";
import { parseColour } from "./_parse_colour.ts";
import { attempt, system } from "./_system.ts";
import { note, warn } from "./_terminal.ts";

/** The word that asks for a computed sky. */
export const DAYLIGHT = "daylight";

/** Their lines of help. */
export const LIGHT_HELP =
  `  --sky SKY         A panorama or a cube map; "daylight"; a linear colour r,g,b; or a
                    CSS colour, such as skyblue or '#87ceeb'
  --sun AZ,EL,LUX   Add a sun: degrees clockwise from north (-Z), degrees above the
                    horizon, and lux. Without LUX, as bright as on a clear day`;

const colour = numbers<Vec3>("", (rgb) => rgb.length === 3 && rgb.every((value) => value >= 0));

/** Text of only digits, signs and commas is meant as a colour, and is no file's name. */
const sky: FlagType<Vec3 | string> = {
  expected: `a file, "daylight", or a colour: r,g,b not below 0, a name, or '#rrggbb' in quotes`,
  parse: (text) => /^[\d\s.,+e-]*$/.test(text) ? colour.parse(text) : text,
};

/** Whether numbers are an azimuth, an elevation and perhaps an illuminance. */
export function isSun([azimuth, elevation, lux = 0, ...more]: number[]): boolean {
  return [azimuth, elevation, lux].every(Number.isFinite) && elevation >= 0 && elevation <= 90 &&
    lux >= 0 && more.length === 0;
}

export const LIGHT_FLAGS = {
  sky,
  sun: numbers("azimuth,elevation,lux, with an elevation from 0 to 90, such as 135,40,3", isSun),
} as const;

/** What light was asked for. */
export interface LightSource {
  /** A linear colour, `"daylight"`, a path or a URL. */
  sky?: Vec3 | string;
  /** Azimuth, elevation and lux. */
  sun?: number[];
}

/** The light itself. The sun is to be added to the scene. */
export interface AddedLight {
  sky?: Vec3 | FloatImage | CubeMap;
  sun?: Light;
}

/** Tells what `--sky` means. A file goes before a colour or daylight of the same name. */
export async function lightSource(
  { sky, sun }: Flags<typeof LIGHT_FLAGS>,
): Promise<LightSource & { files: string[] }> {
  if (typeof sky !== "string") return { sky, sun, files: [] };
  const isThere = attempt(() => !system.statSync(sky).isDirectory);
  if (!isThere && sky.toLowerCase() === DAYLIGHT) return { sky: DAYLIGHT, sun, files: [] };
  const named = isThere ? undefined : await parseColour(sky);
  if (named) return { sky: named, sun, files: [] };
  if (!isThere && /^(#|rgb\()/i.test(sky)) {
    throw new UsageError(`--sky needs ${LIGHT_FLAGS.sky.expected}, not "${sky}"`);
  }
  const file = sky === DAYLIGHT ? `./${sky}` : sky;
  return { sky: file, sun, files: [file] };
}

/** Makes or reads the light that was asked for. */
export async function makeLight(
  { sky, sun }: LightSource,
  { stallSeconds, onWarning = warn }: {
    stallSeconds?: number;
    onWarning?: (message: string) => void;
  } = {},
): Promise<AddedLight> {
  const [azimuth, elevation, lux] = sun ?? [], light: AddedLight = {};
  if (sky === DAYLIGHT || (sun && lux === undefined)) {
    const day = (await import("../lighting/daylight.ts")).daylight({ azimuth, elevation, lux });
    if (sky === DAYLIGHT) return day;
    light.sun = day.sun;
  } else if (sun) {
    const { sunLight } = await import("../lighting/sun_light.ts");
    light.sun = sunLight({ azimuth, elevation }, { lux });
  }
  if (typeof sky !== "string") return { ...light, sky };
  const { decodeEnvironment } = await import("../images/decode_environment.ts");
  const bytes = await readFile(sky, { stallSeconds });
  return { ...light, sky: await decodeEnvironment(bytes, { file: sky, onWarning }) };
}

/** The light that the flags ask for, the files that it was read from, and how to record it. */
export async function readLight(
  flags: Flags<typeof LIGHT_FLAGS> & { timeout?: number },
): Promise<AddedLight & { files: string[]; source: LightSource }> {
  const { files, ...source } = await lightSource(flags);
  const light = await makeLight(source, { stallSeconds: flags.timeout });
  if (light.sun && flags.sun?.[2] === undefined) {
    const place = flags.sun ?? [135, 45];
    note(
      `The sun gives ${+light.sun.intensity.toPrecision(2)} lux, as a real one does; ` +
        `--sun ${place},3 suits an exposure of 1`,
    );
  }
  return { ...light, files, source };
}
