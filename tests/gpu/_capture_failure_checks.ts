// Each failure must be a clear exception that leaves nothing behind, and the next capture must work.
import type { Vec3 } from "../../geometry/mesh.ts";
import * as gpu from "../../gpu/mod.ts";
import { createImage } from "../../images/create_image.ts";
import { Scene, Shape } from "../../scene/mod.ts";
import {
  type Checks,
  countAlive,
  cubeTexture,
  drawRoom,
  expect,
  expectClose,
  expectFailure,
  expectSame,
  EYE,
  spy,
} from "./_capture_tools.ts";

type Capture = (render: gpu.CaptureCallback, options?: object) => Promise<unknown>;

const sixImages = (width = 2) => Array.from({ length: 6 }, () => createImage({ width, height: 3 }));
const nothing = () => {};

/** Every kind of capture, by its callback and extra options. */
function allCaptures(device: GPUDevice): Capture[] {
  const one = { device, at: EYE, size: 2, texture: cubeTexture(device, 2), images: sixImages() };
  const many = { ...one, at: [EYE, EYE] };
  return [
    (render, options) => gpu.captureCubeTexture(render, { ...one, ...options }),
    (render, options) => gpu.captureCubeImages(render, { ...one, ...options }),
    (render, options) => gpu.captureCubeMap(render, { ...one, ...options }),
    (render, options) => gpu.captureSh(render, { ...one, ...options }),
    (render, options) => gpu.captureCubeMapMany(render, { ...many, ...options }),
    (render, options) => gpu.captureShMany(render, { ...many, ...options }),
  ];
}

export const FAILURE_CHECKS: Checks = {
  async "a callback that throws, is async or misuses its pass fails only that capture"(device) {
    const render = drawRoom(device), captures = allCaptures(device), alive = countAlive(device);
    const sound = () => gpu.captureSh(render, { device, at: EYE, size: 4 });
    const { data } = await sound(), cause = new Error("out of paint");
    const throws: gpu.CaptureCallback = (pass, camera) => {
      render(pass, camera);
      if (camera.face === 3) throw cause;
    };
    const wrongFormat: gpu.CaptureCallback = (pass, camera) =>
      render(pass, { ...camera, colorFormat: "r8unorm" });
    const late: gpu.CaptureCallback = () => Promise.reject(cause);
    for (const capture of captures) {
      const words = "face −Y at 0.5, -0.25, -1.5: out of paint";
      const error = await expectFailure(() => capture(throws), Error, words);
      expect(error.cause === cause, "The cause is lost");
      await expectFailure(() => capture(late), TypeError, "async");
      await expectFailure(() => capture((pass) => pass.end()), Error, "WebGPU failed");
      const [, beside] = await Promise.all([
        expectFailure(() => capture(wrongFormat), Error, "WebGPU failed"),
        sound(),
      ]);
      expectClose(beside.data, data, 0);
      await capture(render);
    }
    expectSame(alive(), 0);
  },

  async "options that make no sense are named"(device) {
    const refusals: [object, ErrorConstructor, string][] = [
      [{ near: 0 }, RangeError, "near 0"],
      [{ near: 2, far: 1 }, RangeError, "far 1"],
      [{ far: NaN }, RangeError, "far NaN"],
      [{ sampleCount: 2 }, RangeError, "sampleCount"],
      [{ clearColor: [1] }, RangeError, "clearColor"],
      [{ depthFormat: "r8unorm" }, TypeError, "depthFormat"],
      [{ at: [0, NaN, 0] }, RangeError, "three finite numbers"],
      [{ device: undefined }, TypeError, "GPUDevice"],
      [{ signal: AbortSignal.abort(new Error("enough")) }, Error, "enough"],
    ];
    for (const capture of allCaptures(device)) {
      for (const [options, type, words] of refusals) {
        await expectFailure(() => capture(nothing, options), type, words);
      }
      await expectFailure(() => capture(undefined!), TypeError, "function");
      await capture(nothing);
    }
  },

  async "sizes past the limits, and textures or images that do not fit, are named"(device) {
    const [toTexture, toImages, ...sized] = allCaptures(device);
    const huge = device.limits.maxTextureDimension2D + 1;
    const refuses = (capture: Capture, options: object, type: ErrorConstructor, words: string) =>
      expectFailure(() => capture(nothing, options), type, words);
    for (const capture of sized) {
      await refuses(capture, { size: huge }, RangeError, "this device's limit");
      await refuses(capture, { size: 1.5 }, RangeError, "whole number");
      await refuses(capture, { colorFormat: "rgba8uint" }, TypeError, "rgba8uint");
    }
    await refuses(toImages, { images: sixImages(huge) }, RangeError, "this device's limit");
    await refuses(toImages, { images: sixImages().slice(1) }, RangeError, "6 images, not 5");
    await refuses(
      toImages,
      { images: sixImages().with(4, sixImages(5)[0]) },
      RangeError,
      "4 is 5×3",
    );
    await refuses(toImages, { images: sixImages(0) }, RangeError, "not empty");

    const sampled = cubeTexture(device, 8, { usage: GPUTextureUsage.TEXTURE_BINDING });
    const drawn = cubeTexture(device, 8, { usage: GPUTextureUsage.RENDER_ATTACHMENT });
    const flat = cubeTexture(device, 0, { size: [8, 8] }), destroyed = cubeTexture(device, 8);
    destroyed.destroy();
    await refuses(toTexture, { texture: sampled }, TypeError, "RENDER_ATTACHMENT");
    await refuses(toTexture, { texture: flat }, RangeError, "8×8×1");
    await refuses(toTexture, { texture: destroyed }, Error, "estroyed");
    await refuses(sized[1], { preview: { texture: sampled } }, TypeError, "RENDER_ATTACHMENT");
    await refuses(sized[1], { preview: { texture: flat, x: 1 } }, RangeError, "8×6 at 1, 0");
    await expectFailure(
      () => gpu.generateCubeMipmaps(drawn, { device }),
      TypeError,
      "TEXTURE_BINDING",
    );
    await toTexture(nothing, { texture: drawn });

    const image = createImage({ width: huge, height: 1 });
    const material = { baseTexture: { image, name: "banner.png" } };
    const shape = new Shape({ geometry: { type: "sphere", radius: 9 }, material });
    const render = gpu.createSceneRenderer(new Scene().add(shape), { device });
    await expectFailure(() => toTexture(render), Error, `banner.png of ${huge}×1 is past`);
    shape.material = { alpha: 0.5 };
    const floats = { colorFormat: "rgba32float" };
    await expectFailure(() => toImages(render, floats), Error, "float32-blendable");
    await expectFailure(() => toTexture(render, { depthFormat: null }), Error, "depthFormat");
    await toTexture(render);
  },

  async "a signal stops many positions between two of them"(device) {
    const controller = new AbortController(), alive = countAlive(device);
    const options = { device, at: Array<Vec3>(100).fill(EYE), size: 2, signal: controller.signal };
    let faces = 0;
    const render = () => ++faces === 300 && controller.abort(new Error("enough"));
    await expectFailure(() => gpu.captureShMany(render, options), Error, "enough");
    expectSame([faces, alive()], [300, 0]);
  },

  async "a device that is lost, before or during a capture, says so"(device) {
    for (const capture of [0, 1, 2, 3, 4, 5]) {
      const doomed = await gpu.requestGpuDevice(), run = allCaptures(doomed)[capture];
      await expectFailure(
        () => run((_, { face }) => face === 2 && doomed.destroy()),
        Error,
        "was lost",
      );
      await expectFailure(() => run(nothing), Error, "was lost");
    }
    const unused = await gpu.requestGpuDevice();
    unused.destroy();
    await expectFailure(
      () => gpu.captureSh(nothing, { device: unused, at: EYE }),
      Error,
      "was lost",
    );
    await gpu.captureSh(nothing, { device, at: EYE });
  },

  async "1,000 captures in a row leave no resource, and compile nothing after the first"(device) {
    const shape = new Shape({ geometry: { type: "box", size: [9, 9, 9] } });
    const captures = allCaptures(device), alive = countAlive(device);
    const render = gpu.createSceneRenderer(new Scene().add(shape), { device });
    for (const capture of captures) await capture(render);
    const kept = alive();
    const compiled = ["createShaderModule", "createRenderPipeline", "createComputePipeline"]
      .map((method) => spy(device, method));
    // A readback takes milliseconds of waiting, so most of these do without.
    for (let i = 0; i < 1000; i++) await captures[i % 100 < 6 ? i % 100 : 0](render);
    expectSame([alive(), compiled.flat().length], [kept, 0]);
    render.dispose();
    expectSame(alive(), 0);
  },
};
