// What the checks of captures share. They also run in a browser, so nothing here needs Node or Deno.
import type { Vec3 } from "../../geometry/mesh.ts";
import type { CaptureCallback } from "../../gpu/capture_options.ts";

/** Named checks, each of which gets a device of its own. */
export type Checks = Record<string, (device: GPUDevice) => Promise<void>>;

export function expect(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

export function expectSame(actual: unknown, expected: unknown): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  expect(found === wanted, `Expected ${wanted}, got ${found}`);
}

export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  message = "",
): void {
  expectSame(actual.length, expected.length);
  const at = Array.from(expected).findIndex((value, i) =>
    !(Math.abs(actual[i] - value) <= tolerance)
  );
  expect(at < 0, `${message}: element ${at} is ${actual[at]}, not ${expected[at]}`);
}

export async function expectFailure(
  run: () => unknown,
  type: ErrorConstructor,
  includes: string,
): Promise<Error> {
  try {
    await run();
  } catch (error) {
    const fits = error instanceof type && error.message.includes(includes);
    expect(fits, `Expected a ${type.name} with "${includes}", got ${error}`);
    return error;
  }
  throw new Error(`Expected a ${type.name} with "${includes}", got no error`);
}

/** The corners of a room, and of a block in it. */
const ROOM = [[-3, -2, -5], [4, 6, 2]], BLOCK = [[1.5, 1, -3], [3, 2.5, -1]];

/** A place in the room, on no axis of it. */
export const EYE: Vec3 = [0.5, -0.25, -1.5];

/** The distances at which a ray enters and leaves a box. */
function crossBox([min, max]: number[][], eye: Vec3, direction: Vec3): number[] {
  const slabs = eye.map((from, i) => [min, max].map((side) => (side[i] - from) / direction[i]));
  const enters = slabs.map((slab) => Math.min(...slab));
  return [Math.max(...enters), Math.min(...slabs.map((slab) => Math.max(...slab)))];
}

/** What `drawRoom` shows in a direction: a wall has the colour (p + 5) / 12, and the block 1 more. */
export function roomColor(direction: Vec3, eye = EYE): number[] {
  const [enter, leave] = crossBox(BLOCK, eye, direction), blocked = enter > 0 && enter < leave;
  const distance = blocked ? enter : crossBox(ROOM, eye, direction)[1];
  return eye.map((from, i) => (from + distance * direction[i] + 5) / 12 + Number(blocked));
}

const ROOM_WGSL = /* wgsl */ `
@group(0) @binding(0) var<uniform> toClip: mat4x4f;
struct Out { @builtin(position) clip: vec4f, @location(0) color: vec3f }

@vertex fn place(@builtin(vertex_index) i: u32, @builtin(instance_index) isRoom: u32) -> Out {
  let high = (i / 6u) % 2u;
  let corner = array(vec2f(0, 0), vec2f(1, 0), vec2f(1, 1), vec2f(0, 0), vec2f(1, 1), vec2f(0, 1));
  // Counter-clockwise from outside the block, and from inside the room.
  let side = vec3f(select(corner[i % 6u].yx, corner[i % 6u], high != isRoom), f32(high));
  let unit = array(side, side.zxy, side.yzx)[i / 12u];
  let block = mix(vec3f(${BLOCK[0]}), vec3f(${BLOCK[1]}), unit);
  let p = select(block, mix(vec3f(${ROOM[0]}), vec3f(${ROOM[1]}), unit), isRoom == 1u);
  return Out(toClip * vec4f(p, 1), (p + 5) / 12 + f32(1u - isRoom));
}
@fragment fn shade(in: Out) -> @location(0) vec4f { return vec4f(in.color, 0.5); }`;

/** Draws the block and then the room. It culls back faces, and rewrites one buffer for each face. */
export function drawRoom(device: GPUDevice): CaptureCallback {
  const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: 64, usage });
  const module = device.createShaderModule({ code: ROOM_WGSL });
  const made = new Map<string, [GPURenderPipeline, GPUBindGroup]>();
  return (pass, camera) => {
    const { colorFormat, depthFormat: format, depthCompare, sampleCount, frontFace } = camera;
    const key = [colorFormat, format, depthCompare, sampleCount].join();
    if (!made.has(key)) {
      const pipeline = device.createRenderPipeline({
        layout: "auto",
        vertex: { module },
        fragment: { module, targets: [{ format: colorFormat }] },
        primitive: { frontFace, cullMode: "back" },
        depthStencil: format && { format, depthCompare, depthWriteEnabled: true },
        multisample: { count: sampleCount },
      });
      const layout = pipeline.getBindGroupLayout(0),
        entries = [{ binding: 0, resource: { buffer } }];
      made.set(key, [pipeline, device.createBindGroup({ layout, entries })]);
    }
    const [pipeline, group] = made.get(key)!;
    device.queue.writeBuffer(buffer, 0, camera.viewProjectionMatrix);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.draw(36, 2);
  };
}

/** A cube texture that can be drawn into, sampled and copied. */
export function cubeTexture(
  device: GPUDevice,
  size: number,
  options: Partial<GPUTextureDescriptor> = {},
): GPUTexture {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
  const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST;
  return device.createTexture({ size: [size, size, 6], format: "rgba16float", usage, ...options });
}

/** Counts the calls of a method from now on, and keeps what they returned. */
export function spy<T = unknown>(target: object, method: string): T[] {
  const results: T[] = [], original = Reflect.get(target, method);
  const value = (...args: unknown[]) => results[results.length] = original.apply(target, args);
  Object.defineProperty(target, method, { value, configurable: true });
  return results;
}

/** Watches a device from now on, and gives the number of its buffers and textures that are alive. */
export function countAlive(device: GPUDevice): () => number {
  const made: unknown[][] = [];
  for (const method of ["createBuffer", "createTexture"]) {
    const create = Reflect.get(device, method).bind(device);
    const value = (descriptor: unknown) => {
      const resource = create(descriptor);
      made.push(spy(resource, "destroy"));
      return resource;
    };
    Object.defineProperty(device, method, { value, configurable: true });
  }
  return () => made.filter((destroyed) => destroyed.length === 0).length;
}
