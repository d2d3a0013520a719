// Makes the npm tarball: that of `deno pack`, with what that has no way to declare.
//
//     deno task pack [FILE]
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { create, extract } from "npm:tar@7.5.24";
import manifest from "../deno.json" with { type: "json" };

const ROOT = join(import.meta.dirname!, "..");
const BIN = `#!/usr/bin/env node
import { runCli } from "./mod.js";

process.exit(await runCli(process.argv.slice(2)));
`;

async function denoPack(file: string): Promise<void> {
  const args = ["pack", "--allow-dirty", "--no-source-maps", "--output", file];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).output();
  // It says this of every file that no exported type refers to, and those need none.
  const said = new TextDecoder().decode(stderr).replace(/^.*Could not generate types.*\n/gm, "");
  if (!success) throw new Error(said);
}

/** Lets types that speak of `using` compile for any target. JSR forbids this line in the source. */
function referToDisposable(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const types = name.endsWith(".d.ts") ? Deno.readTextFileSync(join(folder, name)) : "";
    if (!/Disposable\b|Symbol\.(async)?dispose/i.test(types)) continue;
    Deno.writeTextFileSync(
      join(folder, name),
      `/// <reference lib="esnext.disposable" />\n${types}`,
    );
  }
}

function addCommand(folder: string): void {
  const path = join(folder, "package.json"), fields = JSON.parse(Deno.readTextFileSync(path));
  // The versions are those that the source pins and the tests ran with.
  const pinned = Object.entries<string>(fields.dependencies ?? {})
    .map(([name, range]) => [name, range.replace(/^\^/, "")]);
  const added = {
    bin: { cubelight: "cli/bin.js" },
    engines: { node: ">=20.16" },
    dependencies: Object.fromEntries(pinned),
  };
  Deno.writeTextFileSync(path, `${JSON.stringify({ ...fields, ...added }, null, 2)}\n`);
  Deno.writeTextFileSync(join(folder, added.bin.cubelight), BIN, { mode: 0o755 });
}

const [name = `${manifest.name.slice(1).replace("/", "-")}-${manifest.version}.tgz`] = Deno.args;
const file = resolve(Deno.env.get("INIT_CWD") ?? ".", name), cwd = Deno.makeTempDirSync();
try {
  await denoPack(join(cwd, "plain.tgz"));
  extract({ file: join(cwd, "plain.tgz"), cwd, sync: true });
  addCommand(join(cwd, "package"));
  referToDisposable(join(cwd, "package"));
  create({ file, cwd, gzip: true, portable: true, mtime: new Date(0), sync: true }, ["package"]);
  console.log(file);
} finally {
  Deno.removeSync(cwd, { recursive: true });
}
