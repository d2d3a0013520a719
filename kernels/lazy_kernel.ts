/**
 * Gives an embedded WebAssembly module. Every kernel imports its memory as `env.memory`. With
 * `change`, which may alter its bytes, the module is a new one.
 */
export type Kernel = (change?: (bytes: Uint8Array) => void) => WebAssembly.Module;

/** Wraps base64 WebAssembly so that it is compiled on first use, and only once. */
export function lazyKernel(base64: string): Kernel {
  let module: WebAssembly.Module | undefined;
  return (change) => {
    if (module && !change) return module;
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
    change?.(bytes);
    return change ? new WebAssembly.Module(bytes) : module = new WebAssembly.Module(bytes);
  };
}
