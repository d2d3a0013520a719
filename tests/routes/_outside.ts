// A user's place: an empty folder far from the checkout, and a static server of the checkout.
import { assert } from "@std/assert";
import { join } from "node:path";

/** The checkout. */
export const ROOT = join(import.meta.dirname!, "../..");

/** An empty folder with an empty Deno cache of its own. */
export interface Outside {
  folder: string;
  /** Runs a program there, or in a folder below, and gives what it printed. It must succeed. */
  run(command: string[], options?: { cwd?: string }): Promise<string>;
  /** Runs Deno there. */
  deno(...args: string[]): Promise<string>;
  write(name: string, contents: string | Uint8Array): void;
  /** The npm packages that Deno has downloaded so far. */
  npmPackages(): string[];
}

/** The names in a folder, sorted; none if it does not exist. */
export function namesIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return [];
    throw error;
  }
}

/** Runs a test in a new folder. */
export async function outside(test: (place: Outside) => Promise<void>): Promise<void> {
  const home = Deno.makeTempDirSync(), folder = join(home, "user"), cache = join(home, "cache");
  Deno.mkdirSync(folder);
  const { INIT_CWD: _, ...inherited } = Deno.env.toObject();
  const env = { ...inherited, DENO_DIR: cache, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" };
  const run: Outside["run"] = async ([program, ...args], { cwd = folder } = {}) => {
    const output = await new Deno.Command(program, { args, cwd, env, clearEnv: true }).output();
    const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
    assert(output.success, `${program} ${args.join(" ")} failed:\n${stdout}${stderr}`);
    return stdout || stderr;
  };
  const registries = () => namesIn(join(cache, "npm")).map((name) => join(cache, "npm", name));
  try {
    await test({
      folder,
      run,
      deno: (...args) => run([Deno.execPath(), ...args]),
      write: (name, contents) =>
        typeof contents === "string"
          ? Deno.writeTextFileSync(join(folder, name), contents)
          : Deno.writeFileSync(join(folder, name), contents),
      npmPackages: () => registries().flatMap(namesIn),
    });
  } finally {
    Deno.removeSync(home, { recursive: true });
  }
}

/** Asserts that a folder holds what `bake` writes. */
export function assertBaked(folder: string): void {
  const names = namesIn(folder);
  for (const name of ["cubemap.ktx2", "preview.png", "probes.json"]) {
    assert(names.includes(name), `${name} is not among ${names}`);
  }
  const { probes } = JSON.parse(Deno.readTextFileSync(join(folder, "probes.json")));
  assert(probes[0].sh.length === 9 && probes[0].sh[0][0] > 0, "The probe holds no light");
}
