// How a manifest says what was baked. Paths are relative to its folder, with forward slashes.
import { fieldsOf, tripleProblem } from "../lighting/probe_problems.ts";
import { sourceName } from "../streams/open_raw.ts";
import { type AddedLight, DAYLIGHT, isSun, type LightSource, makeLight } from "./_light_flags.ts";
import { realPath, relativePath, resolvePath } from "./_paths.ts";

/** A scene or an image, and the light that was added to it. */
export interface SourceRecord extends LightSource {
  /** A path or a URL. */
  input: string;
  /** The axis that is up in the file, if not y. */
  up?: "y" | "z";
}

/** Whether a location is a URL. A single letter before the colon is a drive. */
export function isUrl(location: string): boolean {
  return /^(https?|file|data|blob):/i.test(location);
}

/** A location as a record in `folder` spells it. A URL loses its password. */
export function fromFolder(location: string, folder: string): string {
  if (isUrl(location)) return sourceName(location)!;
  // The file itself may be a link, and the files that it names are found beside the link.
  const [, parent, name] = location.match(/^(.*[\\/])?(.*)$/s)!;
  const path = relativePath(realPath(folder), resolvePath(realPath(parent ?? "."), name));
  return path.replace(/^(?=\w\w+:|daylight$)/, "./");
}

/** Where a location of the record in `folder` is. */
export function locate(location: string, folder: string): string {
  return isUrl(location) ? location : resolvePath(realPath(folder), location);
}

/** A record with each of its locations changed. */
export function mapLocations<T extends SourceRecord>(
  record: T,
  change: (from: string) => string,
): T {
  const { input, sky } = record, isFile = typeof sky === "string" && sky !== DAYLIGHT;
  return { ...record, input: change(input), ...isFile && { sky: change(sky) } };
}

/** The record in `folder` of a source as the command line named it. */
export function sourceRecord({ input, sky, sun, up }: SourceRecord, folder: string): SourceRecord {
  const source = { input, ...sky && { sky }, ...sun && { sun }, ...up === "z" && { up } };
  return mapLocations(source, (location) => fromFolder(location, folder));
}

/** The light that a record speaks of. `reach` gives the place to read a location of it from. */
export function lightOfRecord(
  record: SourceRecord,
  reach: (location: string) => string,
  onWarning?: (message: string) => void,
): Promise<AddedLight> {
  const { sky, sun } = record, isFile = typeof sky === "string" && sky !== DAYLIGHT;
  return makeLight({ sky: isFile ? reach(sky) : sky, sun }, { onWarning });
}

/** What is wrong with a record of a source, if anything. */
export function sourceProblem(record: unknown): string | undefined {
  const { input, sky = "", sun = [0, 0], up = "y" } = fieldsOf(record);
  if (typeof input !== "string") return "input must be a path or a URL";
  if (up !== "y" && up !== "z") return 'up must be "y" or "z"';
  if (!Array.isArray(sun) || !isSun(sun)) return "sun must be an azimuth, an elevation and lux";
  return typeof sky === "string" ? undefined : tripleProblem("sky", sky);
}
