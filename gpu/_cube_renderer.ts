import type { Vec3 } from "../geometry/mesh.ts";
import { checkCaptureOptions } from "./_check_capture.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { FacePasses } from "./_face_passes.ts";
import { faceProjection, faceView } from "./_face_view.ts";
import type { CaptureCallback, CaptureCamera, CaptureOptions } from "./capture_options.ts";

const FACE_NAMES = ["+X", "−X", "+Y", "−Y", "+Z", "−Z"];

/** Draws the six faces of a position into the cube of the texture that `slot` counts. */
export type CubeRenderer = (position: Vec3, place: { index: number; slot: number }) => void;

/** Calls the caller's code, and says where in the capture it failed. */
function callBack(
  render: CaptureCallback,
  pass: GPURenderPassEncoder,
  camera: CaptureCamera,
): void {
  let result: unknown;
  try {
    result = render(pass, camera);
  } catch (cause) {
    const place = `face ${FACE_NAMES[camera.face]} at ${camera.position.join(", ")}`;
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`The render callback threw on ${place}: ${reason}`, { cause });
  } finally {
    pass.end();
  }
  if (result instanceof Promise) {
    // It will go on to draw into a pass that has ended, and the error below explains that.
    result.catch(() => {});
    throw new TypeError("The render callback must not be async: its pass ends when it returns");
  }
}

/** Checks the options, and makes the attachments that drawing into level 0 of a texture needs. */
export function cubeRenderer(
  job: GpuJob,
  options: CaptureOptions & { render: CaptureCallback; texture: GPUTexture },
): CubeRenderer {
  const { render, texture, near = 0.01, far = Infinity, sampleCount = 1 } = options;
  const { reversedDepth = false, clearColor = [0, 0, 0] } = options;
  const { depthFormat: wanted = reversedDepth ? "depth32float" : "depth24plus" } = options;
  const { width, height, format: colorFormat } = texture, depthFormat = wanted ?? undefined;
  if (typeof render !== "function") throw new TypeError("The render callback must be a function");
  checkCaptureOptions({ near, far, sampleCount, clearColor, depthFormat });

  const passes = new FacePasses(job, {
    texture,
    depthFormat,
    reversedDepth,
    sampleCount,
    clearColor,
  });
  const projection = faceProjection(near, far, reversedDepth);
  return ([x, y, z], { index, slot }) => {
    const position: Vec3 = [x, y, z];
    job.watch(() => {
      for (let face = 0, layer = 6 * slot; face < 6; face++, layer++) {
        const encoder = job.device.createCommandEncoder();
        callBack(render, passes.begin(encoder, layer), {
          isCubeMapCapture: true,
          face,
          index,
          position,
          ...faceView(face, { position, projection, far }),
          near,
          far,
          width,
          height,
          colorFormat,
          depthFormat,
          depthCompare: reversedDepth ? "greater" : "less",
          sampleCount,
          frontFace: "cw",
        });
        passes.deliver(encoder, layer);
        // A write to the queue overtakes all that is not yet submitted. Were the faces submitted
        // together, a callback that rewrites one uniform buffer would draw the last face six times.
        job.device.queue.submit([encoder.finish()]);
      }
    });
  };
}
