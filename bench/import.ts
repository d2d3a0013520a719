// What importing the library adds to a warm start of Deno, from a URL and from the disk.
import { pathToFileURL } from "node:url";
import { serveCheckout } from "../tests/_serve_checkout.ts";
import { race } from "./_harness.ts";

await using server = serveCheckout();
const folder = Deno.makeTempDirSync();

/** Starts a program outside the checkout that does nothing but import a module. */
function start(specifier: string | undefined, number: number): () => Promise<void> {
  Deno.writeTextFileSync(`${folder}/${number}.js`, specifier ? `import "${specifier}";` : "");
  const args = ["run", "--quiet", "--allow-import=127.0.0.1", `${number}.js`];
  const env = { DENO_DIR: `${folder}/cache` };
  return async () => {
    const command = new Deno.Command(Deno.execPath(), { args, env, cwd: folder });
    if (!(await command.spawn().status).success) throw new Error(`Cannot import ${specifier}`);
  };
}

const cases = {
  "the root module, by URL": `${server.origin}/mod.ts`,
  "the root module, from the disk": pathToFileURL(`${import.meta.dirname}/../mod.ts`).href,
  "geometry, by URL": `${server.origin}/geometry/mod.ts`,
  "streams, by URL": `${server.origin}/streams/mod.ts`,
};
try {
  // The least of the rounds is a warm one.
  const [empty, ...seconds] = await race([undefined, ...Object.values(cases)].map(start), 10);
  console.log(`An empty program: ${(1000 * empty).toFixed(0)} ms`);
  Object.keys(cases).forEach((title, i) =>
    console.log(`Importing ${title}: ${(1000 * (seconds[i] - empty)).toFixed(0)} ms more`)
  );
} finally {
  Deno.removeSync(folder, { recursive: true });
}
