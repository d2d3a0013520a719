import { element, type Gl, page } from "./_dom.ts";

/** The canvas's WebGL. */
export interface Context {
  gl: Gl;
  /** Whether the CPU stands in for a GPU, as in a virtual machine or a remote desktop. */
  isSoftware: boolean;
  /** Waits until more may be drawn. In software a frame can take seconds, and they would pile up. */
  finished(): Promise<void>;
}

function drawsInSoftware(): boolean {
  const gl = page.document.createElement("canvas").getContext("webgl2");
  const name = gl?.getParameter(
    gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
  );
  gl?.getExtension("WEBGL_lose_context")?.loseContext();
  return /swiftshader|llvmpipe|software|basic render/i.test(String(name));
}

export function openContext(): Context {
  const isSoftware = drawsInSoftware();
  const gl = element("canvas").getContext("webgl2", { antialias: !isSoftware, alpha: false });
  if (!gl) throw new Error("This browser has no WebGL 2, which the viewer needs.");
  const finished = async (): Promise<void> => {
    if (!isSoftware) return;
    const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (sync && gl.clientWaitSync(sync, 0, 0) === gl.TIMEOUT_EXPIRED) {
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    gl.deleteSync(sync);
  };
  return { gl, isSoftware, finished };
}
