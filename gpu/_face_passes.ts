import type { GpuJob } from "../tracer/gpu_job.ts";
import { layerView, paint, type Painting } from "./_paint.ts";

const COPY_WGSL = /* wgsl */ `
@group(0) @binding(0) var resolved: texture_2d_array<f32>;

@fragment
fn main(at: Covered) -> @location(0) vec4f {
  return textureLoad(resolved, vec2u(at.position.xy), 0, 0);
}`;

/** What the passes of a capture draw into, and how they start. */
export interface FacePassOptions {
  texture: GPUTexture;
  depthFormat: GPUTextureFormat | undefined;
  reversedDepth: boolean;
  sampleCount: number;
  clearColor: number[];
}

/** Opens cleared passes on the layers of a texture. The other attachments belong to the job. */
export class FacePasses {
  #device: GPUDevice;
  #texture: GPUTexture;
  #layers: GPUTextureView[] = [];
  #clear: { loadOp: "clear"; clearValue: GPUColor };
  #depth: GPURenderPassDepthStencilAttachment | undefined;
  #multisampled: { color: GPURenderPassColorAttachment; resolved: GPUTextureView } | undefined;

  constructor(job: GpuJob, options: FacePassOptions) {
    const { texture, depthFormat, reversedDepth, sampleCount, clearColor: [r, g, b, a = 1] } =
      options;
    const { width, height, format } = texture;
    const { RENDER_ATTACHMENT: usage, TEXTURE_BINDING } = GPUTextureUsage;
    const attachment = (format: GPUTextureFormat): GPUTextureView =>
      job.texture({ width, height, format, sampleCount, usage }).createView();
    this.#device = job.device;
    this.#texture = texture;
    this.#clear = { loadOp: "clear", clearValue: { r, g, b, a } };
    job.watch(() => {
      this.#depth = depthFormat && {
        view: attachment(depthFormat),
        depthClearValue: reversedDepth ? 0 : 1,
        depthLoadOp: "clear",
        depthStoreOp: "discard",
        ...depthFormat.includes("stencil") && { stencilLoadOp: "clear", stencilStoreOp: "discard" },
      };
      if (sampleCount === 1) return;
      // Mesa 22's software adapter resolves to no layer but the first, so a face is resolved aside.
      const aside = job.texture({ width, height, format, usage: usage | TEXTURE_BINDING });
      const resolveTarget = aside.createView();
      this.#multisampled = {
        color: { ...this.#clear, view: attachment(format), resolveTarget, storeOp: "discard" },
        resolved: aside.createView({ dimension: "2d-array" }),
      };
    });
  }

  /** Opens the pass for a layer. */
  begin(encoder: GPUCommandEncoder, layer: number): GPURenderPassEncoder {
    const color = this.#multisampled?.color ??
      { ...this.#clear, view: this.#layer(layer), storeOp: "store" };
    return encoder.beginRenderPass({
      label: "cube map capture",
      colorAttachments: [color],
      depthStencilAttachment: this.#depth,
    });
  }

  /** Once the pass has ended, moves what it drew to its layer, if it is not there yet. */
  deliver(encoder: GPUCommandEncoder, layer: number): void {
    if (!this.#multisampled) return;
    const { width, height, format } = this.#texture, source = this.#multisampled.resolved;
    const areas: Painting["areas"] = new Map([[0, [0, 0, width, height]]]);
    paint(this.#device, encoder, {
      code: COPY_WGSL,
      source,
      target: this.#layer(layer),
      format,
      areas,
    });
  }

  #layer(layer: number): GPUTextureView {
    return this.#layers[layer] ??= layerView(this.#texture, layer);
  }
}
