// Captures of a hand-written pipeline, against the closed form of what it draws.
import { classifySphere, transformPoint, type Vec3 } from "../../geometry/mod.ts";
import { runJob } from "../../tracer/gpu_job.ts";
import { readRgb } from "../../gpu/_read_rgb.ts";
import * as gpu from "../../gpu/mod.ts";
import * as images from "../../images/mod.ts";
import { toHalves } from "../../images/packed_floats.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import { seededRandom } from "../_random.ts";
import {
  type Checks,
  cubeTexture,
  drawRoom,
  expect,
  expectClose,
  expectSame,
  EYE,
  roomColor,
  spy,
} from "./_capture_tools.ts";

const SAMPLE_WGSL = /* wgsl */ `
@group(0) @binding(0) var cube: texture_cube<f32>;
@group(0) @binding(1) var nearest: sampler;
@group(0) @binding(2) var<storage, read_write> rays: array<vec4f>;
@compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
  rays[id.x] = textureSampleLevel(cube, nearest, rays[id.x].xyz, 0.0);
}`;

/** Samples a cube texture in a shader along random directions, and expects to find the room. */
async function expectRoomIn(
  device: GPUDevice,
  texture: GPUTexture,
  message: string,
): Promise<void> {
  const random = seededRandom(8), directions: Vec3[] = [];
  while (directions.length < 1000) {
    const direction = [0, 0, 0].map(() => 2 * random() - 1) as Vec3;
    // A texel on the block's outline may show either side of it.
    const around = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
      roomColor(direction.map((value, i) => value + (corner >> i & 1 ? 0.02 : -0.02)) as Vec3)[0] >
        1
    );
    if (new Set(around).size === 1 && Math.hypot(...direction) > 0.5) directions.push(direction);
  }
  const found = await runJob(device, async (job) => {
    const rays = job.upload(Float32Array.from(directions.flatMap((d) => [...d, 0])));
    const bindings = [texture.createView({ dimension: "cube" }), device.createSampler(), rays];
    job.submit((encoder) =>
      job.dispatch(encoder, { code: SAMPLE_WGSL, bindings, workgroups: 1000 })
    );
    return new Float32Array(await job.read(rays));
  });
  expect(directions.filter((d) => roomColor(d)[0] > 1).length > 10, "Few rays meet the block");
  const expected = directions.flatMap((direction) => roomColor(direction));
  expectClose(found.filter((_, i) => i % 4 < 3), expected, 0.04, message);
}

/** The room at the middle of each texel of faces that need not be square, as RGB. */
function roomFaces(width: number, height: number, eye = EYE): number[] {
  return Array.from({ length: 6 * width * height }, (_, i) => {
    const s = (2 * (i % width) + 1) / width - 1;
    const t = (2 * (Math.floor(i / width) % height) + 1) / height - 1;
    const faces = [[1, -t, -s], [-1, -t, s], [s, 1, t], [s, -1, -t], [s, -t, 1], [-s, -t, -1]];
    return roomColor(faces[Math.floor(i / width / height)] as Vec3, eye);
  }).flat();
}

/** All but the few values on the block's outline must be close. */
function expectMostlyClose(actual: ArrayLike<number>, expected: ArrayLike<number>, limit: number) {
  expectSame(actual.length, expected.length);
  const off = Array.from(expected).filter((value, i) => !(Math.abs(actual[i] - value) <= limit));
  expect(off.length <= expected.length / 500, `${off.length} of ${expected.length} values are off`);
}

const positions = (count: number): Vec3[] =>
  Array.from({ length: count }, (_, i) => [-2.03 + 3 * i / count, Math.sin(i), Math.cos(i) - 1.1]);

export const CAPTURE_CHECKS: Checks = {
  async "a captured cube texture shows what lies in each world direction"(device) {
    const render = drawRoom(device);
    const settings: Partial<gpu.CaptureOptions>[] = [
      {},
      { near: 0.5, far: 20, depthFormat: "depth24plus-stencil8" },
      { reversedDepth: true },
      { reversedDepth: true, far: 20, sampleCount: 4 },
    ];
    for (const options of settings) {
      const texture = cubeTexture(device, 128, { mipLevelCount: 2 });
      await gpu.captureCubeTexture(render, { ...options, device, texture, at: EYE });
      await expectRoomIn(device, texture, JSON.stringify(options));
    }
  },

  async "so does a cube map after a round trip through each container"(device) {
    const cube = await gpu.captureCubeMap(drawRoom(device), { device, at: EYE });
    for (const format of ["ktx2", "ktx", "dds"] as const) {
      const { size, levels } = await images.decodeCubeMap(
        await images.encodeCubeMap(cube, { format }),
      );
      const halves = toHalves(images.convertImage(levels[0], "rgba32f").data).slice();
      const texture = cubeTexture(device, size),
        layout = { bytesPerRow: 8 * size, rowsPerImage: size };
      device.queue.writeTexture({ texture }, halves, layout, [size, size, 6]);
      await expectRoomIn(device, texture, format);
    }
  },

  async "widths of 1, 63 and 100 read back right, from any colour format"(device) {
    const render = drawRoom(device);
    for (const size of [1, 63, 100]) {
      const expected = roomFaces(size, size);
      for (const colorFormat of ["rgba16float", "rgba32float", "bgra8unorm-srgb"] as const) {
        const { levels } = await gpu.captureCubeMap(render, { device, at: EYE, size, colorFormat });
        const most = colorFormat.includes("8") ? 1 : 9;
        // Corners snap to a fraction of a texel, which shows in a face of one.
        const limit = size === 1 ? 0.05 : most === 1 ? 0.008 : 0.003;
        expectMostlyClose(levels[0].data, expected.map((value) => Math.min(value, most)), limit);
      }
    }
  },

  async "six images that are not square are filled, each in its own format"(device) {
    const width = 100, height = 63, render = drawRoom(device), room = roomFaces(width, height);
    const formats = ["rgb32f", "rgba32f", "gray32f", "rgba8", "gray8", "grayAlpha8"] as const;
    for (const srgb of [true, false]) {
      const faces = formats.map((format) => images.createImage({ width, height, format }));
      await gpu.captureCubeImages(render, { device, at: EYE, images: faces, srgb });
      for (const [face, { format, data }] of faces.entries()) {
        const { colorChannels, hasAlpha, white } = images.imageFormatInfo(format), expected = [];
        for (let i = face * width * height; i < (face + 1) * width * height; i++) {
          const [r, g, b] = room.slice(3 * i, 3 * i + 3);
          for (
            const light of colorChannels === 1 ? [0.2126 * r + 0.7152 * g + 0.0722 * b] : [r, g, b]
          ) {
            const shown = Math.min(srgb ? images.linearToSrgb(light) : light, 1);
            expected.push(white === 1 ? light : 255 * shown);
          }
          if (hasAlpha) expected.push(white / 2);
        }
        expectMostlyClose(data, expected, white === 1 ? 0.003 : 1.5);
      }
    }
  },

  async "the camera describes its face, and its frustum is what it sees"(device) {
    const cameras: gpu.CaptureCamera[] = [];
    const at: Vec3[] = [EYE, [100, 200, 300]], options = { device, at, size: 2, near: 0.5 };
    await gpu.captureShMany((_, camera) => cameras.push(camera), { ...options, far: 9 });
    await gpu.captureShMany((_, camera) => cameras.push(camera), { ...options, depthFormat: null });
    expectSame(cameras.length, 24);
    for (const [i, camera] of cameras.entries()) {
      const { face, index, position, frustum, viewMatrix, far, depthFormat } = camera;
      expectSame([face, index, position], [i % 6, Math.floor(i / 6) % 2, at[index]]);
      expectSame([far, depthFormat], i < 12 ? [9, "depth24plus"] : [Infinity, undefined]);
      expectSame([camera.isCubeMapCapture, camera.width, camera.colorFormat], [
        true,
        2,
        "rgba16float",
      ]);
      const along = (side: number, distance: number) =>
        position.map((from, axis) =>
          from + (axis === side >> 1 ? distance * (-1) ** side : 0)
        ) as Vec3;
      const sees = (center: Vec3) => classifySphere(frustum, { center, radius: 0 }) === "inside";
      expectClose(transformPoint(viewMatrix, along(face, 3)), [0, 0, -3], 1e-5);
      expectSame([0, 1, 2, 3, 4, 5].filter((side) => sees(along(side, 3))), [face]);
      const seen = [0.49, 0.51, 8.9, 9.1, 1e12].map((distance) => sees(along(face, distance)));
      expectSame(seen, [false, true, true, i >= 12, i >= 12]);
    }
  },

  async "near and far clip, and an infinite far plane clips nothing"(device) {
    const render = drawRoom(device), clearColor: Vec3 = [7, 7, 7];
    const middles = async (options: Partial<gpu.CaptureOptions>) => {
      const all = { ...options, device, at: EYE, size: 3, clearColor };
      const { data } = (await gpu.captureCubeMap(render, all)).levels[0];
      return [0, 1, 2, 3, 4, 5].map((face) => Number(data[27 * face + 12] !== 7));
    };
    // The walls are 3.5, 3.5, 6.25, 1.75, 3.5 and 3.5 away.
    for (const reversedDepth of [false, true]) {
      expectSame(await middles({ reversedDepth, near: 2, far: 6 }), [1, 1, 0, 0, 1, 1]);
      expectSame(await middles({ reversedDepth, near: 4 }), [0, 0, 1, 0, 0, 0]);
    }
  },

  async "captured SH agree with the CPU's within 1e-4, in grey and scaled too"(device) {
    const render = drawRoom(device);
    const cases: gpu.CaptureShOptions[] = [{ device, size: 1 }, { device, size: 63, bands: 5 }, {
      device,
      size: 100,
      channels: 1,
      scale: 3,
    }];
    for (const options of cases) {
      const cube = await gpu.captureCubeMap(render, { ...options, at: EYE });
      const sh = await gpu.captureSh(render, { ...options, at: EYE });
      expectClose(sh.data, projectSh(cube, options).data, 1e-4, `size ${options.size}`);
    }
  },

  async "many positions keep their order, and cost one readback"(device) {
    const render = drawRoom(device), at = positions(100), progress: number[] = [];
    const options = { device, at, size: 12, onProgress: (done: number) => progress.push(done) };
    const buffers = spy<GPUBuffer>(device, "createBuffer");
    const cubes = await gpu.captureCubeMapMany(render, options);
    const probes = await gpu.captureShMany(render, options);
    expectSame(buffers.filter(({ usage }) => usage & GPUBufferUsage.MAP_READ).length, 2);
    expectSame(progress, [...at, ...at].map((_, i) => (i % 100 + 1) / 100));
    const texels = cubes.flatMap(({ levels }) => [...levels[0].data]);
    expectMostlyClose(texels, at.flatMap((eye) => roomFaces(12, 12, eye)), 0.015);
    cubes.forEach((cube, i) => expectClose(probes[i].data, projectSh(cube).data, 1e-4));
    expectSame(await gpu.captureShMany(render, { device, at: [] }), []);
    expectSame(await gpu.captureCubeMapMany(render, { device, at: [] }), []);
  },

  async "a preview shows the faces as a cross at its place, and keeps the rest"(device) {
    const render = drawRoom(device), options = { device, at: EYE, size: 5 };
    const cube = await gpu.captureCubeMap(render, options);
    const cross = images.cubeMapToImage(cube, { layout: "horizontal-cross" });
    for (const format of ["rgba8unorm", "rgba8unorm-srgb"] as const) {
      const texture = cubeTexture(device, 0, { size: [64, 40], format });
      const before = new Uint8Array(256 * 40).fill(9);
      device.queue.writeTexture({ texture }, before, { bytesPerRow: 256 }, [64, 40]);
      await gpu.captureSh(render, { ...options, preview: { texture, x: 7, y: 3, faceSize: 10 } });
      const after = await runJob(device, (job) =>
        job.download(before.length, (encoder, buffer) => {
          encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, [64, 40]);
        }));
      const expected = before.map((kept, i) => {
        const x = (i >> 2) % 64 - 7 >> 1,
          y = (i >> 8) - 3 >> 1,
          within = (v: number) => v >= 5 && v < 10;
        if (x < 0 || x >= 20 || y < 0 || y >= 15 || !(within(x) || within(y))) return kept;
        const light = i % 4 === 3 ? 1 : Math.min(cross.data[3 * (20 * y + x) + i % 4], 1);
        return Math.round(255 * images.linearToSrgb(light));
      });
      expectClose(new Uint8Array(after), expected, 1, format);
    }
  },

  async "mipmaps keep the light and its direction, and the prefilter takes the texture"(device) {
    const texture = cubeTexture(device, 63, { format: "rgba32float", mipLevelCount: 6 });
    const level = (mip: number) => runJob(device, (job) => readRgb(job, texture, mip));
    await gpu.captureCubeTexture(drawRoom(device), { device, texture, at: EYE });
    expect((await level(1)).data.every((value) => value === 0), "A capture wrote past level 0");
    await gpu.generateCubeMipmaps(texture, { device });
    const { data } = projectSh(await level(0));
    for (let mip = 1; mip < 6; mip++) {
      const found = projectSh(await level(mip)).data;
      expectClose(found.subarray(0, 3), data.subarray(0, 3), 0.01, `mean of level ${mip}`);
      if (mip < 4) expectClose(found, data, 0.02, `level ${mip}`);
    }
    const glossy = await gpu.prefilterGgxTexture(texture, { device });
    expectClose((await gpu.projectShGpu(glossy, { device })).data, data, 0.005, "prefiltered");
  },
};
