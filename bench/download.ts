// What a first import by URL downloads, for each module and for the files of some functions.
import manifest from "../deno.json" with { type: "json" };
import { serveCheckout } from "../tests/_serve_checkout.ts";

const FILES = [
  "streams/read_lines.ts",
  "images/decode_compact_hdr.ts",
  "images/encode_png.ts",
  "images/decode_image.ts",
  "geometry/triangulate_face.ts",
  "lighting/project_sh.ts",
  "lighting/probe_sampler.ts",
  "lighting/prefilter_ggx.ts",
];

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}

/** The bytes of all files below a folder. */
function bytesBelow(folder: string): number {
  return entriesOf(folder).reduce((sum, { name, isDirectory }) => {
    const path = `${folder}/${name}`;
    return sum + (isDirectory ? bytesBelow(path) : Deno.lstatSync(path).size);
  }, 0);
}

const kilobytes = (bytes: number) => `${Math.round(bytes / 1000)} kB`;

console.log("| entry | files | their size | npm packages, unpacked |\n| --- | --- | --- | --- |");
for (const path of [...Object.values(manifest.exports).map((path) => path.slice(2)), ...FILES]) {
  const cwd = Deno.makeTempDirSync(), sizes: number[] = [];
  await using server = serveCheckout((bytes) => sizes.push(bytes.length));
  try {
    Deno.writeTextFileSync(`${cwd}/main.js`, `import "${server.origin}/${path}";`);
    const args = ["run", "--quiet", "--allow-import=127.0.0.1", "main.js"];
    const command = new Deno.Command(Deno.execPath(), {
      args,
      cwd,
      env: { DENO_DIR: `${cwd}/cache` },
    });
    if (!(await command.spawn().status).success) throw new Error(`Cannot import ${path}`);
    const ours = kilobytes(sizes.reduce((sum, size) => sum + size, 0));
    const packages = bytesBelow(`${cwd}/cache/npm`);
    console.log(
      `| \`${path}\` | ${sizes.length} | ${ours} | ${packages ? kilobytes(packages) : "none"} |`,
    );
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}
