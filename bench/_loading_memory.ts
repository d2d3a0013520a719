// The memory that loading a scene takes, measured in processes of its own.
import { peakMemoryOf } from "./_peak_memory.ts";

/** The peak bytes, above an idle Deno, of loading such a file and making its meshes. */
export async function loadingMemory(bytes: Uint8Array): Promise<number> {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeFile(path, bytes);
    const busy = await peakMemoryOf(`
      const { loadScene } = await import("${import.meta.resolve("../loaders/load_scene.ts")}");
      for (const shape of (await loadScene(${JSON.stringify(path)})).shapes()) shape.mesh()`);
    return busy - await peakMemoryOf("");
  } finally {
    await Deno.remove(path);
  }
}
