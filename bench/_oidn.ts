// Open Image Denoise through its C interface:
//
//     micromamba create -y -p DIR -c conda-forge openimagedenoise
//     OIDN_LIBRARY=DIR/lib/libOpenImageDenoise.so deno task bench denoise
import type { FloatImage } from "../images/image.ts";

const CPU = 1, FLOAT3 = 3;

/** Runs the `RTLightmap` filter on an RGB page. Gives nothing if the library is not there. */
export function oidnLightmap({ width, height, data }: FloatImage): Float32Array | undefined {
  let library;
  try {
    library = Deno.dlopen(Deno.env.get("OIDN_LIBRARY") ?? "libOpenImageDenoise.so.2", {
      oidnNewDevice: { parameters: ["i32"], result: "pointer" },
      oidnCommitDevice: { parameters: ["pointer"], result: "void" },
      oidnNewFilter: { parameters: ["pointer", "buffer"], result: "pointer" },
      oidnSetSharedFilterImage: {
        parameters: [
          "pointer",
          "buffer",
          "buffer",
          "i32",
          "usize",
          "usize",
          "usize",
          "usize",
          "usize",
        ],
        result: "void",
      },
      oidnCommitFilter: { parameters: ["pointer"], result: "void" },
      oidnExecuteFilter: { parameters: ["pointer"], result: "void" },
      oidnGetDeviceError: { parameters: ["pointer", "pointer"], result: "i32" },
      oidnReleaseFilter: { parameters: ["pointer"], result: "void" },
      oidnReleaseDevice: { parameters: ["pointer"], result: "void" },
    });
  } catch {
    return undefined;
  }
  const oidn = library.symbols, text = (words: string) => new TextEncoder().encode(`${words}\0`);
  const device = oidn.oidnNewDevice(CPU),
    color = data.slice(),
    output = new Float32Array(data.length);
  oidn.oidnCommitDevice(device);
  const filter = oidn.oidnNewFilter(device, text("RTLightmap"));
  for (const [name, pixels] of Object.entries({ color, output })) {
    oidn.oidnSetSharedFilterImage(
      filter,
      text(name),
      pixels,
      FLOAT3,
      BigInt(width),
      BigInt(height),
      0n,
      0n,
      0n,
    );
  }
  oidn.oidnCommitFilter(filter);
  oidn.oidnExecuteFilter(filter);
  const error = oidn.oidnGetDeviceError(device, null);
  oidn.oidnReleaseFilter(filter);
  oidn.oidnReleaseDevice(device);
  if (error) {
    throw new Error(`Open Image Denoise failed with error ${error} on ${color.length / 3} texels`);
  }
  return output;
}
