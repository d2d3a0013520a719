// A browser's own decoders need no download, and run off the page's thread.
import type { Rgba } from "./_start_codec.ts";

/** The members of WebGL 2 that are used here. Deno's types have none of it. */
type Gl =
  & Record<"TEXTURE_2D" | "RGBA" | "UNSIGNED_BYTE" | "FRAMEBUFFER" | "COLOR_ATTACHMENT0", number>
  & Record<
    `${"create" | "bind" | "delete"}${"Texture" | "Framebuffer"}`,
    (...args: unknown[]) => unknown
  >
  & Record<
    "texImage2D" | "framebufferTexture2D" | "readPixels" | "getError" | "isContextLost",
    (...args: unknown[]) => unknown
  >;

interface Context2d {
  drawImage(bitmap: ImageBitmap, x: number, y: number): void;
  getImageData(x: number, y: number, width: number, height: number): Rgba;
}

let sharedGl: Gl | null | undefined;

/** Decodes a file to its stored values, with no colour management. */
export async function decodeInBrowser(bytes: Uint8Array, hasAlpha: boolean): Promise<Rgba> {
  const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]), {
    premultiplyAlpha: "none",
    colorSpaceConversion: "none",
  });
  try {
    // A 2D canvas multiplies colours by alpha, and so loses those of clear pixels.
    return (hasAlpha ? readByWebGl(bitmap) : undefined) ?? readByCanvas(bitmap);
  } finally {
    bitmap.close();
  }
}

function contextOf<T>(kind: string, width: number, height: number): T | null {
  const canvas = new OffscreenCanvas(width, height) as { getContext(...args: unknown[]): unknown };
  return canvas.getContext(kind, { willReadFrequently: true }) as T | null;
}

function readByCanvas(bitmap: ImageBitmap): Rgba {
  const { width, height } = bitmap, context = contextOf<Context2d>("2d", width, height)!;
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** Gives undefined where there is no WebGL 2, or the picture is too large for it. */
function readByWebGl(bitmap: ImageBitmap): Rgba | undefined {
  // A page may hold only a few contexts, and each new one evicts the oldest.
  if (!sharedGl || sharedGl.isContextLost()) sharedGl = contextOf<Gl>("webgl2", 1, 1);
  const gl = sharedGl;
  if (!gl) return;
  const { width, height } = bitmap, data = new Uint8Array(4 * width * height);
  const texture = gl.createTexture(), target = gl.createFramebuffer();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
  gl.bindFramebuffer(gl.FRAMEBUFFER, target);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  gl.deleteFramebuffer(target);
  gl.deleteTexture(texture);
  let failed = false;
  while (gl.getError()) failed = true;
  return failed ? undefined : { width, height, data };
}
