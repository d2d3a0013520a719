// Reads captures back as floats. A shader unpacks them, so that any format works and rows need no
// padding; they gather in one buffer, so that many cubes cost one round trip.
import { captureBatches, type CapturePlan } from "./_capture_batches.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { bindCubes } from "./_cube_source.ts";

/** The most bytes in a round trip: a storage binding holds this much on any device. */
const TRIP_BYTES = 1 << 27;
/** The most rows in a dispatch. */
const DISPATCH_ROWS = 1 << 15;

const UNPACK_WGSL = /* wgsl */ `
struct Rows { first: u32, count: u32, filled: u32, channels: u32 }
@group(0) @binding(1) var<storage, read_write> floats: array<f32>;
@group(0) @binding(2) var<uniform> rows: Rows;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(texels);
  if (id.x >= size.x || id.y >= rows.count) { return; }
  let layer = (rows.first + id.y) / size.y;
  let texel = vec2u(id.x, (rows.first + id.y) % size.y);
  let color = loadTexel(texel, layer, 0u);
  let at = ((rows.filled + id.y) * size.x + id.x) * rows.channels;
  floats[at] = color.r;
  floats[at + 1u] = color.g;
  floats[at + 2u] = color.b;
  if (rows.channels == 4u) { floats[at + 3u] = textureLoad(texels, texel, layer, 0).a; }
}`;

/** Captures each position to six faces of interleaved RGB or RGBA, in an array of its own. */
export async function captureTexels(
  job: GpuJob,
  plan: CapturePlan & { channels: 3 | 4 },
): Promise<Float32Array[]> {
  const { positions, width, height, channels } = plan;
  const rowFloats = width * channels, cubeFloats = 6 * height * rowFloats;
  const results: Float32Array[] = [];
  let gathered: GPUBuffer | undefined, filled = 0, delivered = 0;

  const readBack = async (buffer: GPUBuffer): Promise<void> => {
    let floats = new Float32Array(await job.read(buffer, 4 * filled * rowFloats));
    while (floats.length > 0) {
      const cube = results[Math.floor(delivered / cubeFloats)] ??= new Float32Array(cubeFloats);
      const offset = delivered % cubeFloats, part = floats.subarray(0, cubeFloats - offset);
      cube.set(part, offset);
      delivered += part.length;
      floats = floats.subarray(part.length);
    }
    filled = 0;
  };

  for await (const { texture, cubes } of captureBatches(job, plan)) {
    const capacity = Math.min(
      6 * height * positions.length,
      Math.floor(TRIP_BYTES / 4 / rowFloats),
    );
    gathered ??= job.buffer(4 * capacity * rowFloats);
    const { resource, wgsl } = job.watch(() => bindCubes({ texels: texture, size: width }));
    for (let first = 0, end = 6 * height * cubes; first < end;) {
      if (filled === capacity) await readBack(gathered);
      const count = Math.min(end - first, capacity - filled, DISPATCH_ROWS);
      const rows = job.uniform(Uint32Array.of(first, count, filled, channels));
      job.submit((encoder) =>
        job.dispatch(encoder, {
          code: wgsl + UNPACK_WGSL,
          bindings: [resource, gathered, rows],
          workgroups: [Math.ceil(width / 16), Math.ceil(count / 4)],
        })
      );
      job.release(rows);
      first += count;
      filled += count;
    }
  }
  if (gathered) await readBack(gathered);
  return results;
}
