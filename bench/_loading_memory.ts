// The memory that loading a scene takes, measured in processes of its own.

/** The peak resident bytes of a new Deno that runs some code. */
async function peakMemory(code: string): Promise<number> {
  // On Linux, a child's maxRSS starts from that of its parent.
  const kibibytes = Deno.build.os === "linux"
    ? 'Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\\s*(\\d+)/)[1]'
    : "String(process.resourceUsage().maxRSS)";
  const args = ["eval", `${code}; console.log(${kibibytes})`];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  return 1024 * Number(new TextDecoder().decode(stdout));
}

/** The peak bytes, above an idle Deno, of loading such a file and making its meshes. */
export async function loadingMemory(bytes: Uint8Array): Promise<number> {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeFile(path, bytes);
    const busy = await peakMemory(`
      const { loadScene } = await import("${import.meta.resolve("../loaders/load_scene.ts")}");
      for (const shape of (await loadScene(${JSON.stringify(path)})).shapes()) shape.mesh()`);
    return busy - await peakMemory("");
  } finally {
    await Deno.remove(path);
  }
}
