// Runs the project's tasks as a user does, from a folder of their own.
import { tmpdir } from "node:os";

const CACHE = `${tmpdir()}/cubelight-tests`;
const CONFIG = `${import.meta.dirname}/../../deno.json`;

/** Starts a task in a folder. */
function startTask(folder, args, env = {}) {
  return new Deno.Command(Deno.execPath(), {
    args: ["task", "-q", "--config", CONFIG, ...args],
    cwd: folder,
    env: {
      INIT_CWD: folder,
      XDG_RUNTIME_DIR: folder,
      XDG_CACHE_HOME: CACHE,
      NO_COLOR: "1",
      ...env,
    },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Runs a task to its end. */
export async function runTask(folder, args, env) {
  const { code, stdout, stderr } = await startTask(folder, args, env).output();
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

/** A test with a temporary folder that holds the given text files. */
export function folderTest(name, files, run, test = Deno.test) {
  test(name, async () => {
    const folder = await Deno.makeTempDir();
    try {
      for (const [file, text] of Object.entries(files)) {
        await Deno.writeTextFile(`${folder}/${file}`, text);
      }
      await run(folder);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

/** The names in a folder, sorted. */
export function listing(folder) {
  return [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
}
