import { assert } from "@std/assert";
import { kernel } from "../../tracer/path_trace.generated.ts";

Deno.test("a thread that starts does not clear the tables that other threads are reading", () => {
  // In a memory without zeros, clearing would show in the shuffle that keeps no lane: it is never filled.
  const memory = new WebAssembly.Memory({ initial: 128, maximum: 128, shared: true });
  const first = new Uint8Array(memory.buffer, 0, 65536).fill(0xaa);
  new WebAssembly.Instance(kernel(), { env: { memory } });
  assert(!first.join().includes(new Uint8Array(16).join()));
});
