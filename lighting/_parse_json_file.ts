import { jsonFault } from "../streams/_json_fault.ts";
import { InputError } from "../streams/input_error.ts";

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
  let text = "", value: unknown;
  try {
    value = JSON.parse(text = decoder.decode(bytes));
  } catch (cause) {
    if (!text) throw new InputError("the file is too long to read as JSON", { file, cause });
    const { reason, ...place } = jsonFault(text);
    throw new InputError(reason, { file, cause, ...place });
  }
  const problem = problemOf(value);
  if (problem) throw new InputError(problem, { file });
  return value as T;
}
