import process from "node:process";

/** The most bytes that this process has had resident. */
export function peakMemory(): number {
  // On Linux, a child's maxRSS starts from that of its parent.
  const kibibytes = Deno.build.os === "linux"
    ? Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)![1])
    : process.resourceUsage().maxRSS;
  return 1024 * kibibytes;
}

/** Runs some code in a new Deno, and gives that process's peak. */
export async function peakMemoryOf(code: string): Promise<number> {
  const args = ["eval", `${code}; console.log((${peakMemory})())`];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return Number(new TextDecoder().decode(stdout).trim().split("\n").at(-1));
}
