// Runs libwebp and libavif, as WebAssembly from their npm packages, under Deno and Node.
import { builtinModule, isDeno } from "../streams/runtime.ts";
import type { CODEC_PACKAGES } from "./_codec_packages.ts";

/** The name of a codec, and of its package. */
export type CodecName = keyof typeof CODEC_PACKAGES;

/** Pixels of four bytes. */
export interface Rgba {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer> | Uint8Array<ArrayBuffer>;
}

/** Decodes a file, or gives null if it is damaged. */
export type Codec = (bytes: Uint8Array) => Rgba | null;

/** Emscripten's function that makes an instance. */
type Factory = (settings: object) => Promise<{ decode(...args: unknown[]): Rgba | null }>;

const VERSIONS: Record<CodecName, string> = { webp: "1.5.0", avif: "2.1.1" };

const loaded: Partial<Record<CodecName, Promise<[Factory, WebAssembly.Module]>>> = {};

/** An instance's memory never shrinks, so it is used again only until it is collected. */
const idle: Partial<Record<CodecName, WeakRef<Codec>>> = {};

/** Gives an instance of a codec. */
export async function startCodec(name: CodecName): Promise<Codec> {
  const earlier = idle[name]?.deref();
  if (earlier) return earlier;
  const [factory, module] = await (loaded[name] ??= load(name).catch((error) => {
    delete loaded[name];
    throw error;
  }));
  const instance = await withGlobals(() =>
    factory({
      print() {},
      printErr() {},
      instantiateWasm(imports: WebAssembly.Imports, done: (ready: WebAssembly.Instance) => void) {
        const ready = new WebAssembly.Instance(module, imports);
        done(ready);
        return ready.exports;
      },
    })
  );
  const bits = name === "avif" ? [8] : [];
  const codec: Codec = (bytes) => {
    // One that has failed may be in any state.
    delete idle[name];
    const pixels = withGlobals(() => instance.decode(bytes, ...bits));
    if (pixels) idle[name] = new WeakRef(codec);
    return pixels;
  };
  return codec;
}

/** Imports a codec's script, and compiles its WebAssembly. */
async function load(name: CodecName): Promise<[Factory, WebAssembly.Module]> {
  const from = isDeno() ? `npm:@jsquash/${name}@${VERSIONS[name]}` : `@jsquash/${name}`;
  const path = `${from}/codec/dec/${name}_dec`;
  const factory = await importDefault<Factory>(`${path}.js`);
  // Deno needs no permission for an import of the source. To Node 20 that is a syntax error.
  const source = `data:text/javascript,import source m from "${path}.wasm"; export default m`;
  const imported = isDeno() && await importDefault<WebAssembly.Module>(source).catch(() => {});
  if (imported) return [factory, imported];
  const files = builtinModule<{ readFileSync(url: URL): BufferSource }>("node:fs")!;
  const binary = files.readFileSync(new URL(import.meta.resolve(`${path}.wasm`)));
  return [factory, new WebAssembly.Module(binary)];
}

async function importDefault<T>(specifier: string): Promise<T> {
  return (await import(/* @vite-ignore */ /* webpackIgnore: true */ specifier)).default;
}

/** Lends the packages the globals that they would otherwise invent and leave behind. */
function withGlobals<T>(run: () => T): T {
  const lent = {
    location: { href: "" },
    ImageData: class {
      constructor(readonly data: Rgba["data"], readonly width: number, readonly height: number) {}
    },
  };
  const restores = Object.entries(lent).filter(([key]) => !Reflect.get(globalThis, key))
    .map(([key, value]) => {
      const existed = key in globalThis;
      Reflect.set(globalThis, key, value);
      return () =>
        existed ? Reflect.set(globalThis, key, undefined) : Reflect.deleteProperty(globalThis, key);
    });
  try {
    return run();
  } finally {
    for (const restore of restores) restore();
  }
}
