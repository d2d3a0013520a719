import { wrapText } from "./wrap_text.ts";

/** What {@linkcode appendHelpSuffix} says about a program. */
export interface HelpSuffixOptions {
  /** The program's name. */
  name: string;
  /** Its version. */
  version: string;
  /** Text to follow, such as a licence or where the manual is. */
  notes?: string;
  /** The width at which the suffix wraps; `Infinity` for no wrapping. Default: 80. */
  width?: number;
}

/**
 * Gives the lines of a help text followed by a blank line and a wrapped suffix with the version.
 *
 * @example
 * ```ts
 * import { appendHelpSuffix } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(
 *   appendHelpSuffix(["Usage: bake FILE"], { name: "bake", version: "1.2", notes: "MIT licence." }),
 *   ["Usage: bake FILE", "", "bake version 1.2.", "MIT licence."],
 * );
 * ```
 */
export function appendHelpSuffix(lines: readonly string[], options: HelpSuffixOptions): string[] {
  const { name, version, notes, width } = options;
  const suffix = wrapText(`${name} version ${version}.${notes ? `\n${notes}` : ""}`, { width });
  return lines.at(-1) ? [...lines, "", ...suffix] : [...lines, ...suffix];
}
