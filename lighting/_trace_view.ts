import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import { hash } from "../tracer/fingerprint.ts";
import { type Pane, pixelItems } from "../tracer/items.ts";
import { HALVES_RESULTS, traceAll } from "../tracer/tracer.ts";
import { BAKE_LIMITS, checkInteger, checkPoint, checkTraceOptions } from "./check_bake_options.ts";
import type { RenderViewOptions } from "./render_view.ts";
import { type BackendHost, withStage } from "./stage.ts";

const MOST_PIXELS = 8192, MOST_PER_PASS = 64;

/** The unit vector at a right angle to both; not finite if they are in line. */
function across(a: Vec3, b: Vec3): Vec3 {
  const cross = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  return cross.map((value) => value / Math.hypot(...cross)) as Vec3;
}

function paneOf(
  { direction, up = [0, 1, 0], fieldOfView = 1, width, height }: RenderViewOptions,
): Pane {
  checkPoint("direction", direction);
  checkPoint("up", up);
  if (!(fieldOfView > 0 && fieldOfView < Math.PI)) {
    throw new RangeError(`fieldOfView must be between 0 and π, not ${fieldOfView}`);
  }
  // Looking straight up or down, any way round will do.
  const right = [up, [0, 0, -1] as Vec3, [0, 1, 0] as Vec3].map((way) => across(direction, way))
    .find((way) => way.every(Number.isFinite));
  if (!right) throw new RangeError("direction must not be zero");
  const tall = 2 * Math.tan(fieldOfView / 2), length = Math.hypot(...direction);
  const side = right.map((value) => value * tall * width / height) as Vec3;
  const down = across(direction, right).map((value) => value * tall) as Vec3;
  const corner = direction.map((value, k) => value / length - (side[k] + down[k]) / 2) as Vec3;
  return { corner, across: side, down };
}

/** See `renderView`. */
export async function traceView(scene: Scene, options: RenderViewOptions): Promise<FloatImage> {
  const { position, width, height, samples = 64, signal, onImage, onProgress } = options;
  checkTraceOptions(options);
  checkPoint("position", position);
  checkInteger("width", width ?? NaN, [1, MOST_PIXELS]);
  checkInteger("height", height ?? NaN, [1, MOST_PIXELS]);
  checkInteger("samples", samples, [1, BAKE_LIMITS.samples]);
  const pixels = width * height,
    sums = new Float32Array(pixels * 4),
    seed = hash((options.seed ?? 0) + 1);
  const view = { point: [0, 0, 0] as Vec3, panes: [paneOf(options)], width, height, seed };
  const picture = (): FloatImage => {
    const data = new Float32Array(pixels * 3);
    for (let at = 0, to = 0; at < sums.length; at += 4) {
      for (let k = 0; k < 3; k++) data[to++] = sums[at + k] / sums[at + 3];
    }
    return { width, height, depth: 1, format: "rgb32f", data };
  };
  const host: BackendHost = (_, work) => work(), spherePaths = pixels * Math.min(samples, 64) * 8;

  return await withStage(scene, { origin: position, spherePaths, options, host }, async (stage) => {
    let hasLearnt = false;
    for (let done = 0; done < samples;) {
      // Someone who watches gets a first picture before the trials.
      if (!hasLearnt && (done || !onImage)) {
        const range = { first: 0, count: 64 * 64, firstSample: 0, samples: 1 };
        const items = pixelItems({ ...view, width: 64, height: 64 }, range);
        await stage.learn({ kind: "views", items, samples: 1 }, pixels * Math.min(samples, 256));
        hasLearnt = true;
      }
      const pass = {
        firstSample: done,
        samples: Math.min(onImage ? done || 1 : samples, MOST_PER_PASS, samples - done),
      };
      await traceAll(stage.tracer, {
        first: 0,
        end: pixels,
        pathsPerItem: pass.samples,
        resultsPerItem: HALVES_RESULTS,
        signal,
        trace: (first, count) =>
          stage.tracer.trace({
            kind: "views",
            items: pixelItems(view, { first, count, ...pass }),
            samples: pass.samples,
          }),
        commit(first, results) {
          results.forEach((value, i) => sums[(first + (i >> 3)) * 4 + i % 4] += value);
          onProgress?.(
            (done + (first + results.length / HALVES_RESULTS) / pixels * pass.samples) / samples,
          );
        },
      });
      done += pass.samples;
      if (done === samples || !(done & (done - 1))) onImage?.(picture(), done);
    }
    return picture();
  });
}
