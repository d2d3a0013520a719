// Captures a hand-written WebGPU pipeline: to files, to a texture with mipmaps, and to SH.
//
//     deno run --allow-write examples/capture_pipeline.ts [FOLDER]
import {
  type CaptureCallback,
  captureCubeMap,
  captureCubeTexture,
  captureShMany,
  generateCubeMipmaps,
  requestGpuDevice,
} from "../gpu/mod.ts";
import { cubeMapToImage, encodeCubeMap, encodePng, toneMap } from "../images/mod.ts";

// A chequered floor, and a ring of twelve panels in all hues that face its middle.
const code = /* wgsl */ `
@group(0) @binding(0) var<uniform> viewProjection: mat4x4f;
struct Point { @builtin(position) clip: vec4f, @location(0) world: vec3f }

@vertex
fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) panel: u32) -> Point {
  let xy = vec2f(vec2u(corner & 1u, corner >> 1u)) * 2 - 1;
  let angle = radians(30 * f32(panel));
  let outwards = vec3f(cos(angle), 0, sin(angle));
  let upright = 5 * outwards + xy.x * cross(outwards, vec3f(0, 1, 0)) + vec3f(0, 2 + 2 * xy.y, 0);
  let world = select(upright, 8 * vec3f(xy.x, 0, -xy.y), panel == 12);
  return Point(viewProjection * vec4f(world, 1), world);
}

@fragment
fn shade(point: Point) -> @location(0) vec4f {
  let square = vec2i(floor(point.world.xz));
  let hue = 1 + cos(atan2(point.world.z, point.world.x) - radians(vec3f(0, 120, 240)));
  let ground = vec3f(0.05 + 0.3 * f32((square.x + square.y) & 1));
  return vec4f(select(hue * hue / 4, ground, point.world.y <= 0), 1);
}`;

const device = await requestGpuDevice();
const module = device.createShaderModule({ code });
const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
const buffer = device.createBuffer({ size: 64, usage });
let pipeline: GPURenderPipeline | undefined, group: GPUBindGroup | undefined;

const render: CaptureCallback = (pass, camera) => {
  // The camera says what the pipeline must declare. Faces are mirrored, hence its `frontFace`.
  const { colorFormat, depthFormat, depthCompare, frontFace } = camera;
  pipeline ??= device.createRenderPipeline({
    layout: "auto",
    vertex: { module },
    fragment: { module, targets: [{ format: colorFormat }] },
    primitive: { topology: "triangle-strip", cullMode: "back", frontFace },
    depthStencil: { format: depthFormat!, depthCompare, depthWriteEnabled: true },
  });
  group ??= device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer } }],
  });
  device.queue.writeBuffer(buffer, 0, camera.viewProjectionMatrix);
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  pass.draw(4, 13);
};

const folder = Deno.args[0] ?? ".";
const cube = await captureCubeMap(render, { device, at: [0, 1.5, 0], clearColor: [0.2, 0.3, 0.5] });
const cross = toneMap(cubeMapToImage(cube, { layout: "horizontal-cross" }));
await Deno.writeFile(`${folder}/ring.ktx2`, await encodeCubeMap(cube, { format: "ktx2" }));
await Deno.writeFile(`${folder}/ring.png`, await encodePng(cross));
console.log(`Wrote ring.ktx2 and ring.png in ${folder}`);

// For reflections that change from frame to frame, nothing needs to leave the device.
const texture = device.createTexture({
  size: [128, 128, 6],
  mipLevelCount: 8,
  format: "rgba16float",
  usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING,
});
await captureCubeTexture(render, { device, texture, at: [0, 1.5, 0] });
await generateCubeMipmaps(texture, { device });

// The red panel is at +X, so the light turns redder along that axis.
const steps = [-4, 0, 4];
const probes = await captureShMany(render, { device, at: steps.map((x) => [x, 1.5, 0]) });
for (const [i, { data }] of probes.entries()) {
  const mean = [...data.subarray(0, 3)].map((value) => (value / Math.sqrt(4 * Math.PI)).toFixed(2));
  console.log(`Mean radiance at x = ${steps[i]}: ${mean.join(" ")}`);
}
device.destroy();
