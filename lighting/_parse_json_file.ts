import { InputError } from "../streams/input_error.ts";

/** The line and column of a place in a text. */
function placeOf(text: string, index: number): { line: number; column: number } {
  let line = 1, start = 0;
  for (let end; (end = text.indexOf("\n", start)) >= 0 && end < index; start = end + 1) line++;
  return { line, column: index - start + 1 };
}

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
    // Engines word their messages as they like, and only some say where.
    const { message } = cause as Error, position = /at position (\d+)/.exec(message)?.[1];
    const index = /end of (JSON|data)/.test(message) ? text.length : Number(position);
    const reason = index >= text.length
      ? "the file is cut short"
      : `bad JSON: ${message.replace(/ in JSON at position.*/s, "").replace(/\s+/g, " ")}`;
    throw new InputError(reason, { file, cause, ...index >= 0 && placeOf(text, index) });
  }
  const problem = problemOf(value);
  if (problem) throw new InputError(problem, { file });
  return value as T;
}
