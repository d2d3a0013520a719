// The device reduces each row of a panorama to its Fourier sums, which is all the work that grows
// with the number of pixels. The rows go up in strips, so the panorama may be of any height.
import type { FloatImage } from "../images/image.ts";
import { floatComponents } from "../lighting/cube_faces.ts";
import { PanoramaProjector, rowWaves } from "../lighting/panorama_projector.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { FINITE_WGSL } from "./_cube_wgsl.ts";

/** The most pixels in a strip, and in one invocation's part of a row. */
const STRIP_PIXELS = 1 << 21, RUN = 1024;

const ROWS_WGSL = /* wgsl */ `${FINITE_WGSL}
struct Strip { width: u32, components: u32, top: u32, rows: u32, bands: u32, runs: u32 }
@group(0) @binding(0) var<storage> pixels: array<f32>;
@group(0) @binding(1) var<storage> waves: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> fourier: array<vec4f>;
@group(0) @binding(3) var<uniform> strip: Strip;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = id.x / strip.runs;
  let m = id.y;
  if (row >= strip.rows) { return; }
  let step = min(strip.components - 1u, 1u);
  var cosine = vec4f(0.0);
  var sine = vec3f(0.0);
  for (var x = id.x % strip.runs; x < strip.width; x += strip.runs) {
    let at = (row * strip.width + x) * strip.components;
    let color = finiteColor(vec3f(pixels[at], pixels[at + step], pixels[at + 2u * step]));
    let wave = waves[m * strip.width + x];
    cosine += vec4f(color.rgb * wave.x, color.w);
    sine += color.rgb * wave.y;
  }
  let to = 2u * ((strip.top * strip.runs + id.x) * strip.bands + m);
  fourier[to] = cosine;
  fourier[to + 1u] = vec4f(sine, 0.0);
}`;

/** The RGB coefficients of a panorama, and how many pixels were not finite. */
export async function projectPanoramaOnDevice(
  job: GpuJob,
  panorama: FloatImage,
  bands: number,
): Promise<{ sums: Float64Array; badPixels: number }> {
  const { width, height, data } = panorama;
  const components = floatComponents(panorama), rowFloats = width * components;
  const runs = Math.ceil(width / RUN), stripRows = Math.ceil(STRIP_PIXELS / width);
  const pixels = job.buffer(4 * rowFloats * Math.min(stripRows, height));
  const waves = job.upload(rowWaves(width, bands));
  const fourier = job.buffer(32 * bands * runs * height);
  for (let top = 0; top < height; top += stripRows) {
    const rows = Math.min(stripRows, height - top);
    job.write(pixels, data.subarray(top * rowFloats, (top + rows) * rowFloats));
    const strip = job.uniform(Uint32Array.of(width, components, top, rows, bands, runs));
    job.submit((encoder) =>
      job.dispatch(encoder, {
        code: ROWS_WGSL,
        bindings: [pixels, waves, fourier, strip],
        workgroups: [Math.ceil(rows * runs / 64), bands],
      })
    );
  }
  const sums = new Float32Array(await job.read(fourier));
  const projector = new PanoramaProjector(height, bands);
  let badPixels = 0;
  for (let run = 0; run < runs * height; run++) {
    projector.addRow(Math.floor(run / runs), sums.subarray(8 * bands * run));
    badPixels += sums[8 * bands * run + 3];
  }
  return { sums: projector.sums(), badPixels };
}
