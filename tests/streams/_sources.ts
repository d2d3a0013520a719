export const utf8 = (text: string) => new TextEncoder().encode(text);

/** A stream of these chunks that records how it was used. `bytes` makes it a byte stream. */
export function streamOf(chunks: Iterable<Uint8Array>, { bytes = false, stall = false } = {}) {
  const iterator = chunks[Symbol.iterator]();
  const stream = new ReadableStream({
    type: bytes ? "bytes" : undefined,
    pull(controller: ReadableStreamDefaultController<Uint8Array>) {
      let next = iterator.next();
      while (bytes && next.value?.length === 0) next = iterator.next();
      if (!next.done) controller.enqueue(bytes ? next.value.slice() : next.value);
      else if (!stall) controller.close();
    },
    cancel: () => void (source.cancelled = true),
  } as UnderlyingDefaultSource<Uint8Array>, { highWaterMark: 0 });
  const source = Object.assign(stream, { cancelled: false });
  return source;
}

/** Every way to cut `bytes`, each with and without empty chunks between the pieces. */
export function* everyCut(bytes: Uint8Array): Generator<Uint8Array[]> {
  for (let mask = 0; mask < 2 ** Math.max(0, bytes.length - 1); mask++) {
    const chunks = [];
    for (let start = 0, end = 1; end <= bytes.length; end++) {
      if (end === bytes.length || mask >> (end - 1) & 1) {
        chunks.push(bytes.slice(start, start = end));
      }
    }
    yield chunks;
    yield [new Uint8Array(0), ...chunks.flatMap((chunk) => [chunk, new Uint8Array(0)])];
  }
}

/** One random way to cut `bytes`, with empty chunks. */
export function randomCut(bytes: Uint8Array, random: () => number): Uint8Array[] {
  const most = 2 + 2 ** (random() * 10);
  const chunks = [];
  for (let start = 0; start < bytes.length;) {
    chunks.push(bytes.slice(start, start += Math.floor(random() * most)));
  }
  return chunks;
}

/** Runs a test with the path of a file in a new folder. */
export async function withPath(run: (path: string) => Promise<void>): Promise<void> {
  const folder = await Deno.makeTempDir();
  try {
    await run(`${folder}/a file.bin`);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs a script, with the module as `s`, in a process of its own, and gives what it printed. */
export async function runScript(script: string, { input = "", flags = [] as string[] } = {}) {
  const module = import.meta.resolve("../../streams/mod.ts");
  const file = await Deno.makeTempFile({ suffix: ".js" });
  await Deno.writeTextFile(file, `import * as s from "${module}";\n${script}`);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-q", "--no-prompt", ...flags, file],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await new Blob([input]).stream().pipeTo(child.stdin);
  const { stdout, stderr } = await child.output();
  await Deno.remove(file);
  return { stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}
