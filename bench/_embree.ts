// Compiles and drives _embree.c.
import type { Mesh } from "../geometry/mesh.ts";

/** Embree with one mesh and its rays, in a process that times itself. */
export interface Embree extends AsyncDisposable {
  run(job: "build" | "trace"): Promise<{ seconds: number; hits: number }>;
}

/**
 * Compiles the driver into `folder`, and gives the name of the newest Embree that it could, if any. It
 * looks in the system's folders, and under `EMBREE_PREFIX` or else `CONDA_PREFIX`.
 */
export function compileEmbree(folder: string): string | undefined {
  const prefix = Deno.env.get("EMBREE_PREFIX") ?? Deno.env.get("CONDA_PREFIX");
  const paths = prefix
    ? [`-I${prefix}/include`, `-L${prefix}/lib`, `-Wl,-rpath,${prefix}/lib`]
    : [];
  const files = ["-O2", `${import.meta.dirname}/_embree.c`, "-o", `${folder}/embree`];
  try {
    const version = [4, 3].find((version) => {
      const args = [...files, ...paths, `-DEMBREE=${version}`, `-lembree${version}`];
      return new Deno.Command("cc", { args }).outputSync().success;
    });
    return version ? `Embree ${version}` : undefined;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Starts the driver that is in `folder`. */
export function startEmbree(
  folder: string,
  { positions, indices }: Mesh,
  rays: Float32Array,
): Embree {
  const counts = Uint32Array.of(positions.length / 3, indices.length / 3, rays.length / 6);
  for (const [i, { buffer }] of [counts, positions, indices, rays].entries()) {
    Deno.writeFileSync(`${folder}/input`, new Uint8Array(buffer), { append: i > 0 });
  }
  const args = [`${folder}/input`];
  const child = new Deno.Command(`${folder}/embree`, { args, stdin: "piped", stdout: "piped" })
    .spawn();
  const jobs = child.stdin.getWriter(),
    answers = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  return {
    async run(job) {
      await jobs.write(new TextEncoder().encode(`${job}\n`));
      const { value } = await answers.read();
      if (!value) throw new Error("The Embree driver stopped");
      const [seconds, hits] = value.split(" ").map(Number);
      return { seconds, hits };
    },
    async [Symbol.asyncDispose]() {
      await jobs.close();
      await child.status;
    },
  };
}
