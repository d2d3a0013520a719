// @internal Shared between modules; no part of the public API.
import { parseJson } from "../streams/parse_json.ts";
import { weighJson } from "../streams/weigh_json.ts";
import { InputError } from "../streams/input_error.ts";

/** Somewhat more than the JSON of the most probes that a bake can have weighs. */
const MOST_WEIGHT = 2.5e9;

/** Parses a JSON object that `problemOf` must accept. All that is wrong is an `InputError`. */
export function parseJsonFile<T>(
  bytes: Uint8Array,
  { file, what, problemOf }: {
    file?: string;
    /** What the file should be, such as "a file of probes". */
    what: string;
    problemOf: (value: unknown) => string | undefined;
  },
): T {
  // Windows shells and editors may save UTF-16, which they mark.
  const marks: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };
  const decoder = new TextDecoder(marks[`${bytes[0]},${bytes[1]}`] ?? "utf-8");
  if (!bytes.length) throw new InputError("the file is empty", { file });
  if (!/^\s*(\{|$)/.test(decoder.decode(bytes.subarray(0, 256)))) {
    throw new InputError(`this is not ${what}`, { file });
  }
  let text: string, weight = 0;
  try {
    text = decoder.decode(bytes);
  } catch (cause) {
    throw new InputError("the file is too long to read as JSON", { file, cause });
  }
  weighJson(text, (count) => {
    if ((weight += count) <= MOST_WEIGHT) return;
    throw new InputError(`it has more values than ${what} can have`, { file });
  });
  const value = parseJson(text, file);
  const problem = problemOf(value);
  if (problem) throw new InputError(problem, { file });
  return value as T;
}
