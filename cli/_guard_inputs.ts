import { UsageError } from "./_command.ts";
import { system } from "./_system.ts";

/** What tells a file from all others, by whatever name or link it is reached; nothing if none is there. */
function identityOf(location: string): string | undefined {
  try {
    const path = /^file:/i.test(location) ? new URL(location) : location;
    const { dev, ino, isFile } = system.statSync(path);
    // Some file systems do not number their files, and some do past what a double holds.
    const isNumbered = ino && Number.isSafeInteger(ino);
    return !isFile ? undefined : isNumbered ? `${dev} ${ino}` : system.realPathSync(path);
  } catch {
    return undefined;
  }
}

/** Gives a function that finds which of some inputs, paths or URLs, is the file at a path. */
export function inputFinder(inputs: string[]): (path: string) => string | undefined {
  const known = new Map(inputs.map((input) => [identityOf(input), input]));
  known.delete(undefined);
  return (path) => known.get(identityOf(path));
}

/** Refuses to go on if any output is one of the inputs. */
export function guardInputs(inputs: string[], outputs: string[]): void {
  const find = inputFinder(inputs);
  for (const output of outputs) {
    const input = find(output);
    if (input !== undefined) {
      throw new UsageError(`writing ${output} would overwrite the input ${input}`);
    }
  }
}
