import type { Mesh } from "../geometry/mesh.ts";
import { fitRange, FLOAT_RANGE, HALF_RANGE } from "../images/fit_range.ts";
import { toHalves } from "../images/packed_floats.ts";
import { convertImage } from "../images/convert_image.ts";
import { createImage } from "../images/create_image.ts";
import type { Image } from "../images/image.ts";
import { isFloatImage } from "../images/image_format.ts";
import type { Geometry } from "../scene/geometry.ts";
import type { Texture } from "../scene/material.ts";
import type { Shape } from "../scene/shape.ts";
import { cached } from "../tracer/gpu_job.ts";
import { ATTRIBUTE_SIZES, type AttributeName, rasterLayouts } from "./_raster_pipelines.ts";

const ADDRESS_MODES = {
  repeat: "repeat",
  clamp: "clamp-to-edge",
  mirror: "mirror-repeat",
} as const;

/** A mesh on the device. */
export interface UploadedMesh {
  source: Mesh;
  attributes: AttributeName[];
  /** One for each attribute. */
  buffers: GPUBuffer[];
  indices: GPUBuffer;
}

/** The texels of an image in a format that the device can filter. */
function texelsOf(device: GPUDevice, image: Image): [GPUTextureFormat, ArrayBufferView] {
  if (!isFloatImage(image)) return ["rgba8unorm-srgb", convertImage(image, "rgba8").data];
  const full = device.features.has("float32-filterable"), { data } = convertImage(image, "rgba32f");
  const [floats] = fitRange([data], full ? FLOAT_RANGE : HALF_RANGE, {});
  return full ? ["rgba32float", floats] : ["rgba16float", toHalves(floats)];
}

/**
 * What a scene keeps on a device between captures. It is made inside a capture's callback, so the
 * device's errors become that capture's.
 */
export class RasterResources {
  readonly device: GPUDevice;
  #meshes = new Map<Geometry, UploadedMesh>();
  #images = new Map<Image, { texture: GPUTexture; id: number }>();
  #groups = new Map<string, GPUBindGroup>();
  #nextId = 0;
  #white: Texture = {
    image: createImage({ width: 1, height: 1, format: "gray8", data: [255] }),
  };

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /** The buffers of a shape's mesh, uploaded anew if its geometry has changed. */
  mesh(shape: Shape): UploadedMesh {
    const source = shape.mesh(), known = this.#meshes.get(shape.geometry), { device } = this;
    if (known?.source === source) return known;
    const attributes = (Object.keys(ATTRIBUTE_SIZES) as AttributeName[]).filter((n) => source[n]);
    const arrays = [source.indices, ...attributes.map((name) => source[name]!)];
    const bytes = Math.max(...arrays.map((array) => array.byteLength));
    if (bytes > device.limits.maxBufferSize) {
      throw new RangeError(
        `${shape.label} needs a buffer of ${bytes} bytes, past this device's limit of ` +
          device.limits.maxBufferSize,
      );
    }
    const [indices, ...buffers] = arrays.map((array, i) => {
      const usage = GPUBufferUsage[i === 0 ? "INDEX" : "VERTEX"] | GPUBufferUsage.COPY_DST;
      const buffer = device.createBuffer({ size: array.byteLength, usage });
      device.queue.writeBuffer(buffer, 0, array as Float32Array<ArrayBuffer>);
      return buffer;
    });
    this.#dropMesh(shape.geometry);
    const uploaded = { source, attributes, buffers, indices };
    this.#meshes.set(shape.geometry, uploaded);
    return uploaded;
  }

  /** The bind group of a base and an emissive texture. White stands in for one that is missing. */
  textures(base?: Texture, emissive?: Texture): GPUBindGroup {
    const { device } = this;
    const pair = [base, emissive].map((given) => {
      const texture = given?.image.data.length ? given : this.#white;
      const { wrapU = "repeat", wrapV = "repeat", filter = "linear" } = texture;
      const sampling = `sampler ${wrapU} ${wrapV} ${filter}`;
      return { ...this.#image(texture), wrapU, wrapV, filter, sampling };
    });
    const key = pair.map(({ id, sampling }) => `${id} ${sampling}`).join();
    let group = this.#groups.get(key);
    if (group) return group;
    const entries = pair.flatMap(({ texture, wrapU, wrapV, filter, sampling }) => [
      texture.createView(),
      cached(device, sampling, () =>
        device.createSampler({
          addressModeU: ADDRESS_MODES[wrapU],
          addressModeV: ADDRESS_MODES[wrapV],
          magFilter: filter,
          minFilter: filter,
        })),
    ]).map((resource, binding) => ({ binding, resource }));
    group = device.createBindGroup({ layout: rasterLayouts(device)[1], entries });
    this.#groups.set(key, group);
    return group;
  }

  /** Destroys whatever belongs neither to these shapes nor to the sky. */
  keepOnly(shapes: Shape[], sky?: Image): void {
    const used = new Set<Geometry | Image | undefined>([sky, this.#white.image]);
    for (const { geometry, material } of shapes) {
      used.add(geometry).add(material.baseTexture?.image).add(material.emissiveTexture?.image);
    }
    this.#sweep(used);
  }

  /** Destroys everything. */
  clear(): void {
    this.#sweep(new Set());
  }

  #sweep(used: Set<unknown>): void {
    for (const geometry of this.#meshes.keys()) if (!used.has(geometry)) this.#dropMesh(geometry);
    for (const [image, { texture }] of this.#images) {
      if (used.has(image)) continue;
      texture.destroy();
      this.#images.delete(image);
      this.#groups.clear();
    }
  }

  #dropMesh(geometry: Geometry): void {
    const mesh = this.#meshes.get(geometry);
    for (const buffer of mesh ? [mesh.indices, ...mesh.buffers] : []) buffer.destroy();
    this.#meshes.delete(geometry);
  }

  #image({ image, name }: Texture): { texture: GPUTexture; id: number } {
    const known = this.#images.get(image);
    if (known) return known;
    const { device } = this, { width, height, depth } = image;
    const limit = device.limits.maxTextureDimension2D;
    if (width > limit || height > limit) {
      throw new RangeError(
        `The texture ${name ? `${name} ` : ""}of ${width}×${height} is past this device's limit ` +
          `of ${limit}×${limit}`,
      );
    }
    const [format, texels] = texelsOf(device, image), size = [width, height];
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const uploaded = { texture: device.createTexture({ size, format, usage }), id: this.#nextId++ };
    const layout = { bytesPerRow: texels.byteLength / height / depth };
    const bytes = texels as Uint8Array<ArrayBuffer>;
    device.queue.writeTexture({ texture: uploaded.texture }, bytes, layout, size);
    this.#images.set(image, uploaded);
    return uploaded;
  }
}
