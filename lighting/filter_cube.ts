// @internal Shared between modules; no part of the public API.
import { createImage } from "../images/create_image.ts";
import type { FloatImage } from "../images/image.ts";
import { kernel } from "../kernels/ggx_filter.generated.ts";
import { coreCount, openPool } from "../kernels/pool.ts";
import { finiteFaces } from "./cube_faces.ts";
import { type FilterLevel, leavesFor, squaredLobeWidth } from "./filter_plan.ts";
import { buildLightTree, CELL_BYTES, cellCount } from "./light_tree.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";

/** The most texels in one call of the kernel: enough to keep a worker busy while the caller is. */
const STRIP_TEXELS = 8192;
/** A worker is worth starting for this many texels. */
const THREAD_TEXELS = 32768;

/** Rows of a face that one call of the kernel fills. */
interface Strip {
  image: FloatImage;
  roughness: number;
  face: number;
  top: number;
  bottom: number;
}

/** Cuts a level into strips of whole tiles. */
function* stripsOf(image: FloatImage, roughness: number): Generator<Strip> {
  const size = image.width, rows = 4 * Math.ceil(STRIP_TEXELS / size / 4);
  for (let face = 0; face < 6; face++) {
    for (let top = 0; top < size; top += rows) {
      yield { image, roughness, face, top, bottom: Math.min(top + rows, size) };
    }
  }
}

/** Filters six faces into each of the levels, on the CPU. */
export async function filterCube(
  faces: FloatImage,
  levels: FilterLevel[],
  options: CubeFilterOptions & CpuFilterOptions,
): Promise<FloatImage[]> {
  const { signal, onProgress, onWarning = options.onNote, threads = coreCount() } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new RangeError(`threads must be a whole number above 0, not ${threads}`);
  }
  signal?.throwIfAborted();
  const source = finiteFaces(faces, onWarning), strips: Strip[] = [];
  const images = levels.map(({ size, roughness }) => {
    if (roughness === 0) return source;
    const image = createImage({ width: size, height: size, depth: 6 });
    for (const strip of stripsOf(image, roughness)) strips.push(strip);
    return image;
  });
  const texelsOf = ({ image, top, bottom }: Strip) => image.width * (bottom - top);
  const total = strips.reduce((sum, strip) => sum + texelsOf(strip), 0);
  const side = leavesFor(source.width, levels), cells = cellCount(side);
  const pool = openPool(kernel, {
    dataBytes: CELL_BYTES * cells,
    scratchBytes: 12 * (STRIP_TEXELS + 4 * Math.max(...levels.map(({ size }) => size))) + 128 +
      5 * cells,
    threads: Math.min(threads, Math.ceil(total / THREAD_TEXELS) || 1),
  });
  const abort = () => pool.close(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    const tree = pool.data.byteOffset;
    buildLightTree(source, side, new Float32Array(pool.data.buffer, tree, 8 * cells));
    let done = 0;
    onProgress?.(total === 0 ? 1 : 0);
    signal?.throwIfAborted();
    await Promise.all(strips.map(async (strip) => {
      const { image: { width: size, data }, face, top, bottom } = strip;
      const args = [tree, cells, size, face, top, bottom, squaredLobeWidth(strip.roughness)];
      const rows = await pool.call("filterRows", { args, outputBytes: 12 * texelsOf(strip) });
      data.set(new Float32Array(rows), 3 * size * (face * size + top));
      done += texelsOf(strip);
      onProgress?.(done / total);
    }));
    return images;
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.close();
  }
}
