// The rasteriser's pipelines. Each leaves out, by constants, what its shapes do not use.
import { FLOAT_RANGE, HALF_RANGE } from "../images/fit_range.ts";
import { cached } from "../tracer/gpu_job.ts";
import { WGSL as LIGHTS_WGSL } from "../tracer/lights.generated.ts";
import { RASTER_WGSL } from "./_raster_wgsl.ts";
import type { CaptureCamera } from "./capture_options.ts";

/** The floats in each attribute of a mesh. Those that a mesh has are bound in this order. */
export const ATTRIBUTE_SIZES = { positions: 3, normals: 3, uvs: 2, uvs1: 2, colors: 4 };

export type AttributeName = keyof typeof ATTRIBUTE_SIZES;

/** What decides a pipeline, beside the camera. */
export interface RasterVariant {
  /** None for the sky. */
  attributes: AttributeName[];
  textured: boolean;
  unlit?: boolean;
  masked?: boolean;
  /** For a blended shape, which faces this draw leaves to the other. */
  blendCull?: "front" | "back";
}

/** The layouts of group 0, which a whole face shares, and of group 1, a material's textures. */
export function rasterLayouts(device: GPUDevice): GPUBindGroupLayout[] {
  return cached(device, "raster layouts", () => {
    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    const storage = { buffer: { type: "read-only-storage" } } as const;
    const sampled = [{ texture: {} }, { sampler: {} }];
    return [[{ buffer: {} }, storage, storage], [...sampled, ...sampled]].map((resources) => {
      const entries = resources.map((resource, binding) => ({ binding, visibility, ...resource }));
      return device.createBindGroupLayout({ entries });
    });
  });
}

/** The vertex entry for the attributes that a mesh has, with stand-ins for the rest. */
function vertexEntry(attributes: AttributeName[]): string {
  const inputs = attributes.map((name, i) =>
    `@location(${i}) ${name}: vec${ATTRIBUTE_SIZES[name]}f`
  );
  const either = (...names: AttributeName[]) => names.find((name) => attributes.includes(name));
  const values = [
    either("positions") ?? "vec3f()",
    either("normals") ?? "vec3f()",
    either("uvs", "uvs1") ?? "vec2f()",
    either("uvs1", "uvs") ?? "vec2f()",
    either("colors") ?? "vec4f(1.0)",
  ];
  return `@vertex fn project(@builtin(instance_index) index: u32, ${inputs.join(", ")}) -> Point {
    return place(index, ${values.join(", ")});
  }`;
}

/** Makes the pipeline of a variant. */
function createPipeline(
  device: GPUDevice,
  camera: CaptureCamera,
  variant: RasterVariant,
): GPURenderPipeline {
  const { attributes, textured, unlit = false, masked = false, blendCull } = variant;
  const { colorFormat: format, depthFormat, depthCompare, sampleCount, frontFace } = camera;
  const isSky = attributes.length === 0, fullFloats = format.endsWith("32float");
  if (!depthFormat) throw new TypeError("A scene cannot be drawn without a depthFormat");
  if (blendCull && fullFloats && !device.features.has("float32-blendable" as GPUFeatureName)) {
    throw new TypeError(`Blended shapes in ${format} need the device feature float32-blendable`);
  }
  const constants = Object.entries({
    TEXTURED: textured,
    UNLIT: unlit,
    MASKED: masked,
    BLENDED: !!blendCull,
    // Anything brighter might be stored as infinity.
    BRIGHTEST: (fullFloats ? FLOAT_RANGE : HALF_RANGE).max.toExponential(),
  }).map(([name, value]) => `const ${name} = ${value};`).join("\n");
  const code = constants + LIGHTS_WGSL + RASTER_WGSL + vertexEntry(attributes);
  const module = cached(device, code, () => device.createShaderModule({ code }));
  const buffers = attributes.map((name, shaderLocation) => {
    const size = ATTRIBUTE_SIZES[name], format = `float32x${size}` as GPUVertexFormat;
    return { arrayStride: 4 * size, attributes: [{ shaderLocation, format, offset: 0 }] };
  });
  const blend: GPUBlendState | undefined = blendCull && {
    color: { srcFactor: "src-alpha", dstFactor: "one-minus-src-alpha" },
    alpha: { srcFactor: "one", dstFactor: "one-minus-src-alpha" },
  };
  return device.createRenderPipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: rasterLayouts(device) }),
    vertex: { module, entryPoint: isSky ? "coverSky" : "project", buffers },
    fragment: { module, entryPoint: isSky ? "shadeSky" : "shade", targets: [{ format, blend }] },
    primitive: { frontFace, cullMode: blendCull ?? "none" },
    depthStencil: {
      format: depthFormat,
      depthWriteEnabled: !isSky && !blendCull,
      // The sky lies at the cleared depth, and a blended decal at that of its wall.
      depthCompare: isSky || blendCull ? `${depthCompare}-equal` : depthCompare,
    },
    multisample: { count: sampleCount },
  });
}

/** The pipeline of a variant, made once for each device and set of attachments. */
export function rasterPipeline(
  device: GPUDevice,
  camera: CaptureCamera,
  variant: RasterVariant,
): GPURenderPipeline {
  const { attributes, textured, unlit, masked, blendCull } = variant;
  const { colorFormat, depthFormat, depthCompare, sampleCount, frontFace } = camera;
  const key = `raster ${attributes} ${textured} ${unlit} ${masked} ${blendCull} ` +
    `${colorFormat} ${depthFormat} ${depthCompare} ${sampleCount} ${frontFace}`;
  return cached(device, key, () => createPipeline(device, camera, variant));
}
