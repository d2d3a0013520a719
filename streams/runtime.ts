// @internal Shared between modules; no part of the public API.
// What differs between Deno, Node and browsers is looked up at the moment of use, so that a bundler
// sees no import of it.

interface NodeProcess {
  getBuiltinModule?(name: string): unknown;
}

/** Whether this is Deno. */
export function isDeno(): boolean {
  return typeof Deno !== "undefined";
}

/** One of Node's own modules, which Deno has too; `undefined` in a browser. */
export function builtinModule<Module>(name: string): Module | undefined {
  const { process } = globalThis as { process?: NodeProcess };
  return process?.getBuiltinModule?.(name) as Module | undefined;
}

/** The message of anything thrown, on one line. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0];
}
