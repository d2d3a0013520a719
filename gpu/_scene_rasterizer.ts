import { multiplyMatrices } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import { packLights } from "../tracer/pack_lights.ts";
import { type DrawList, listDraws, recordDraws } from "./_raster_draws.ts";
import { rasterLayouts, rasterPipeline } from "./_raster_pipelines.ts";
import { RasterResources } from "./_raster_resources.ts";
import type { CaptureCamera } from "./capture_options.ts";

/** The bindings of group 0. */
const VIEW = 0, SHAPES = 1, LIGHT_LIST = 2;
/** Room for one element of any of them. */
const LEAST_BYTES = 256;

/** The scene as it stood when the first face of a position was drawn. */
interface Frame extends DrawList {
  /** The camera's own array, which the six faces of one position share. */
  position: Vec3;
  /** `View` in the shader. */
  view: Float32Array<ArrayBuffer>;
  group: GPUBindGroup;
  sky?: { pipeline: GPURenderPipeline; textures: GPUBindGroup };
}

/** Whether a shape gives light of its own. */
function glows({ material }: Shape): boolean {
  return !!(material.unlit || material.emissive?.some((value) => value > 0));
}

/** Draws a scene into the faces of captures. */
export class SceneRasterizer {
  #scene: Scene;
  #ambient: Vec3 | undefined;
  #resources: RasterResources;
  #buffers: GPUBuffer[] = [];
  #group: GPUBindGroup | undefined;
  #frame: Frame | undefined;

  constructor(device: GPUDevice, scene: Scene, ambient?: Vec3) {
    this.#scene = scene;
    this.#ambient = ambient;
    this.#resources = new RasterResources(device);
  }

  /** Draws one face: opaque shapes, the sky wherever they left room, then blended shapes. */
  draw(pass: GPURenderPassEncoder, camera: CaptureCamera): void {
    if (this.#frame?.position !== camera.position) this.#frame = this.#readScene(camera);
    const { view, group, opaque, sky, blended } = this.#frame;
    view.set(multiplyMatrices(camera.projectionMatrix, camera.viewMatrix.slice().fill(0, 12, 15)));
    this.#write(VIEW, view);
    pass.setBindGroup(0, group);
    recordDraws(pass, opaque, camera);
    if (sky) {
      pass.setPipeline(sky.pipeline);
      pass.setBindGroup(1, sky.textures);
      pass.draw(3);
    }
    recordDraws(pass, blended, camera);
  }

  /** Destroys all that is on the device. The next draw would upload it again. */
  release(): void {
    this.#resources.clear();
    for (const buffer of this.#buffers.splice(0)) buffer.destroy();
    this.#frame = this.#group = undefined;
  }

  /** Brings the device up to date with the scene, as seen from the camera's position. */
  #readScene(camera: CaptureCamera): Frame {
    const scene = this.#scene, resources = this.#resources, { device } = resources;
    const { background } = scene, { position } = camera;
    const panorama = Array.isArray(background) ? undefined : background;
    this.#frame = undefined;
    resources.keepOnly(scene.shapes(), panorama);
    const shapes = scene.shapes({ active: true, visible: true })
      .filter((shape) => shape.triangleCount() > 0);
    const draws = listDraws(resources, { shapes, camera });

    const { placed: { length: lightCount }, rows } = packLights(scene.lights(), position);

    const hasLight = background || lightCount > 0 || shapes.some(glows);
    const ambient = this.#ambient ?? (hasLight ? [0, 0, 0] : [1, 1, 1]);
    const view = new Float32Array(24);
    if (Array.isArray(background)) view.set(background, 16);
    view.set([camera.depthCompare === "less" ? 1 : 0, ...ambient], 19);
    new Uint32Array(view.buffer)[23] = lightCount;
    this.#write(VIEW, view);
    this.#write(SHAPES, draws.records);
    this.#write(LIGHT_LIST, rows.reals.slice());
    const group = this.#group ??= device.createBindGroup({
      layout: rasterLayouts(device)[0],
      entries: this.#buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
    const sky = background && {
      pipeline: rasterPipeline(device, camera, { attributes: [], textured: !!panorama }),
      textures: resources.textures(panorama && { image: panorama, name: "sky", wrapV: "clamp" }),
    };
    return { ...draws, position, view, group, sky };
  }

  /** Fills a buffer of group 0, and replaces it first if it is too small. */
  #write(binding: number, data: Float32Array<ArrayBuffer>): void {
    const { device } = this.#resources, size = Math.max(data.byteLength, LEAST_BYTES);
    const limit = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
    if (size > limit) {
      const what = binding === SHAPES ? "shapes" : "lights";
      throw new RangeError(`The ${what} need ${size} bytes, past this device's limit of ${limit}`);
    }
    if (!(this.#buffers[binding]?.size >= size)) {
      const usage = GPUBufferUsage[binding === VIEW ? "UNIFORM" : "STORAGE"] |
        GPUBufferUsage.COPY_DST;
      this.#buffers[binding]?.destroy();
      this.#buffers[binding] = device.createBuffer({ size, usage });
      this.#group = undefined;
    }
    // Deno panics on an empty write.
    if (data.length > 0) device.queue.writeBuffer(this.#buffers[binding], 0, data);
  }
}
