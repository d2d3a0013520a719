import { cached } from "../tracer/gpu_job.ts";

/** A triangle that covers the viewport. */
const COVER_WGSL = /* wgsl */ `
struct Covered {
  @builtin(position) position: vec4f,
  // From the top left corner of the viewport, 0 to 1.
  @location(0) uv: vec2f,
  @location(1) @interpolate(flat) instance: u32,
}

@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) instance: u32) -> Covered {
  let uv = vec2f(vec2u(corner & 1u, corner >> 1u) * 2u);
  return Covered(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0), uv, instance);
}`;

/** A fragment shader run over an attachment. */
export interface Painting {
  /** WGSL with a fragment entry that takes `Covered`, and an array texture at binding 0. */
  code: string;
  /** The array texture, which is read without a sampler. */
  source: GPUTextureView;
  target: GPUTextureView;
  format: GPUTextureFormat;
  /** The viewports to fill, as x, y, width and height, by the instance that the shader is told. */
  areas: Map<number, [number, number, number, number]>;
}

/** Records a pass that paints parts of an attachment and keeps the rest. */
export function paint(device: GPUDevice, encoder: GPUCommandEncoder, painting: Painting): void {
  const { code, source, target, format, areas } = painting;
  const layout = cached(device, "paint layout", () => {
    const texture = { sampleType: "unfilterable-float", viewDimension: "2d-array" } as const;
    const entries = [{ binding: 0, visibility: GPUShaderStage.FRAGMENT, texture }];
    return device.createBindGroupLayout({ entries });
  });
  const pipeline = cached(device, `paint ${format} ${code}`, () => {
    const module = device.createShaderModule({ code: COVER_WGSL + code });
    return device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    });
  });
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: target, loadOp: "load", storeOp: "store" }],
  });
  pass.setPipeline(pipeline);
  const entries = [{ binding: 0, resource: source }];
  pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
  for (const [instance, area] of areas) {
    pass.setViewport(...area, 0, 1);
    pass.setScissorRect(...area);
    pass.draw(3, 1, 0, instance);
  }
  pass.end();
}

/** One layer of one level of a texture, as an attachment. */
export function layerView(texture: GPUTexture, layer: number, level = 0): GPUTextureView {
  return texture.createView({
    dimension: "2d",
    baseArrayLayer: layer,
    arrayLayerCount: 1,
    baseMipLevel: level,
    mipLevelCount: 1,
  });
}
