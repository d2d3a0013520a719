// Tests that need something a fresh machine may lack are skipped there. CI fails on any skip.
import { delimiter, join } from "node:path";
import { existsSync } from "node:fs";
import { slow } from "./_slow.ts";

/** The path of a program on PATH, if it is installed. */
export function findProgram(name: string): string | undefined {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** A test that runs an outside program, such as a peer's reader. It counts as slow. */
export function programTest(
  name: string,
  { program, debianPackage }: { program: string; debianPackage: string },
  run: (path: string) => void | Promise<void>,
): void {
  const path = findProgram(program);
  slow(Deno.test)({
    name: path ? name : `${name} (needs: apt-get install ${debianPackage})`,
    ignore: !path,
    sanitizeOps: false,
    sanitizeResources: false,
    fn: () => run(path!),
  });
}
