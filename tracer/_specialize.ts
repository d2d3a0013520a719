// Fits the CPU's kernel to a scene. With the scene's features as constants, the engine drops all the
// shading that it has no use for, as a GPU's compiler does.
import type { Kernel } from "../kernels/lazy_kernel.ts";
import { kernel } from "./path_trace.generated.ts";

/** `sceneFeatures` of `_lanes.as.ts`: i32.const 0x7ffffff0, i32.load. */
const PLACEHOLDER = [0x41, 0xf0, 0xff, 0xff, 0xff, 0x07, 0x28, 0x02, 0x00];
const NOP = 0x01;
/** So many modules are kept for later bakes. */
const KEPT = 16;

const modules = new Map<number, WebAssembly.Module>();

function fillIn(bytes: Uint8Array, features: number): void {
  // A constant may be spelt with more bytes than it needs, so nothing has to move.
  const digits = [0, 7, 14, 21].map((shift) => features >> shift & 0x7f | 0x80);
  for (let at = 0; (at = bytes.indexOf(PLACEHOLDER[1], at + 1)) > 0;) {
    if (PLACEHOLDER.every((byte, i) => bytes[at - 1 + i] === byte)) {
      bytes.set([...digits, 0, NOP, NOP, NOP], at);
    }
  }
}

/** The kernel for a scene with these `USES_` flags. */
export function kernelFor(features: number): Kernel {
  return () => {
    const module = modules.get(features) ?? kernel((bytes) => fillIn(bytes, features));
    modules.delete(features);
    if (modules.size >= KEPT) modules.delete(modules.keys().next().value!);
    return modules.set(features, module), module;
  };
}
