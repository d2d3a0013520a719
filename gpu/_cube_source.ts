// Cube texels for a shader to read, whether they are in a texture, in a buffer or still in memory.
import type { CubeMap, FloatImage } from "../images/image.ts";
import { cubeFaces, finiteFaces } from "../lighting/cube_faces.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";

/** One or more cubes on the device. */
export interface CubeSource {
  /**
   * A texture of six layers for each cube, of which level 0 is read; or a storage buffer with a
   * `vec4f` for each texel, x varying fastest, then y, then the face, then the cube.
   */
  texels: GPUTexture | GPUBuffer;
  /** The width of a face. */
  size: number;
}

/** A source as binding 0 of a shader. */
export interface BoundCubes {
  resource: GPUBuffer | GPUTextureView;
  /** Declares the binding and `loadTexel(texel: vec2u, layer: u32, size: u32) -> vec3f`. */
  wgsl: string;
}

/** Binds a source. A texture of one channel is read as grey. */
export function bindCubes({ texels }: CubeSource): BoundCubes {
  const signature = "fn loadTexel(texel: vec2u, layer: u32, size: u32) -> vec3f";
  if (texels instanceof GPUBuffer) {
    return {
      resource: texels,
      wgsl: `@group(0) @binding(0) var<storage> texels: array<vec4f>;
        ${signature} { return texels[(layer * size + texel.y) * size + texel.x].rgb; }`,
    };
  }
  const swizzle = /^r\d/.test(texels.format) ? "rrr" : "rgb";
  return {
    resource: texels.createView({ dimension: "2d-array", mipLevelCount: 1 }),
    wgsl: `@group(0) @binding(0) var texels: texture_2d_array<f32>;
      ${signature} { return textureLoad(texels, texel, layer, 0).${swizzle}; }`,
  };
}

/** Checks that a caller's texture is one cube of colours that a shader may read. */
export function textureSource(texture: GPUTexture): CubeSource {
  const { width, height, depthOrArrayLayers: layers, dimension, format } = texture;
  if (dimension !== "2d" || width !== height || layers !== 6) {
    throw new RangeError(
      `A cube texture has six square 2d layers, not ${width}×${height}×${layers} (${dimension})`,
    );
  }
  if (!(texture.usage & GPUTextureUsage.TEXTURE_BINDING)) {
    throw new TypeError("The cube texture needs the usage TEXTURE_BINDING");
  }
  if (/int$|^depth|^stencil/.test(format)) {
    throw new TypeError(`The cube texture must hold colours, and ${format} does not`);
  }
  return { texels: texture, size: width };
}

/** Copies six faces into a texture that the job owns. */
export function uploadCube(job: GpuJob, { width: size, data }: FloatImage): CubeSource {
  const texels = job.texture({
    width: size,
    height: size,
    layers: 6,
    format: "rgba32float",
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  const count = size * size, stride = data.length / (6 * count), step = stride === 1 ? 0 : 1;
  const rgba = new Float32Array(4 * count);
  for (let face = 0; face < 6; face++) {
    for (let to = 0, from = face * count * stride; to < rgba.length; to += 4, from += stride) {
      rgba[to] = data[from];
      rgba[to + 1] = data[from + step];
      rgba[to + 2] = data[from + 2 * step];
    }
    const target = { texture: texels, origin: [0, 0, face] };
    const layout = { bytesPerRow: 16 * size };
    job.watch(() => job.device.queue.writeTexture(target, rgba, layout, [size, size]));
  }
  return { texels, size };
}

/** What a filter reads: the caller's texture, or a copy of a cube map with bad texels reported. */
export function filterSource(
  job: GpuJob,
  source: GPUTexture | CubeMap,
  onWarning?: (message: string) => void,
): CubeSource {
  if ("createView" in source) return textureSource(source);
  return uploadCube(job, finiteFaces(cubeFaces(source), onWarning));
}
