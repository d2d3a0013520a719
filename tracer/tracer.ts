// @internal Shared between modules; no part of the public API.
// What a bake asks of a back end, and the loop that keeps one busy.
import * as C from "./constants.ts";

/** Paths to trace. Points are measured from the packed scene's origin. */
export interface Batch {
  /** Cones of directions from a point, whole spheres around one, or hemispheres over a surface. */
  kind: "views" | "probes" | "surfaces";
  /** `Item` records. */
  items: Uint32Array;
  /** The `Patch` records of surfaces. */
  patches?: Uint32Array;
  /** The most that any item has. For probes, a multiple of `PATHS_PER_GLANCE`. */
  samples: number;
  /** Of a surface's light, only what arrives unreflected, or only the rest. */
  part?: "direct" | "bounced";
  /** Leaves out what point, spot and directional lights send straight to a surface. */
  withoutLights?: boolean;
}

/** What the stages need to know of a batch, and the floats that each of its items gives. */
export function shapeOf(
  { kind, samples, part, withoutLights }: Batch,
  features: number,
): { kind: number; slots: number; flags: number; results: number } {
  const glances = kind === "probes" && features & (C.USES_PANORAMA | C.USES_EMITTERS);
  return {
    kind: { views: C.VIEWS, probes: C.PROBES, surfaces: C.SURFACES }[kind],
    slots: samples + (glances ? samples / C.PATHS_PER_GLANCE * 2 : 0),
    flags: (part === "direct" ? C.DIRECT_ONLY : part ? C.BOUNCED_ONLY : 0) |
      (withoutLights ? C.INDIRECT_ONLY : 0),
    results: kind === "probes" ? PROBE_RESULTS : HALVES_RESULTS,
  };
}

/** Weighted red, green and blue and the sum of the weights, for each half of an item's samples. */
export const HALVES_RESULTS = 8;
/** Nine sums of red, green and blue, each with a float to spare: see `sumHarmonics`. */
export const PROBE_RESULTS = 36;

/** A back end. An item's result does not depend on the batch that it came in. */
export interface Tracer {
  /** How many batches to keep under way. */
  readonly depth: number;
  /** Whether those run side by side. If they take turns, small ones would only leave it idle. */
  readonly isParallel: boolean;
  /** The most paths in a batch. */
  readonly maxPaths: number;
  /** The paths of every batch. Default: as many as come back soon. */
  readonly fixedPaths?: number;
  /** The most floats that a batch may give. */
  readonly maxResults: number;
  /** Gives `PROBE_RESULTS` floats for each probe, and `HALVES_RESULTS` for any other item. */
  trace(batch: Batch): Promise<Float32Array>;
}

/** A sequence of items to trace. */
export interface Work {
  first: number;
  end: number;
  pathsPerItem: number;
  resultsPerItem: number;
  /** No batch crosses a multiple of this. */
  boundary?: number;
  trace(first: number, count: number): Promise<Float32Array>;
  /** Takes each batch's results, in order. */
  commit(first: number, results: Float32Array): void | Promise<void>;
  signal?: AbortSignal;
}

const FIRST_BATCH_PATHS = 4096;
/** From asking to answer, the wait behind other batches included. */
const BATCH_MILLISECONDS = 250;

const batchPaths = new WeakMap<Tracer, number>();

/** Traces the items in batches sized by how long the earlier ones took. */
export async function traceAll(tracer: Tracer, work: Work): Promise<void> {
  const { end, pathsPerItem, boundary = Infinity } = work;
  const pending: { first: number; results: Promise<Float32Array> }[] = [];
  let next = work.first;

  function launch(): void {
    const wanted = tracer.fixedPaths ?? batchPaths.get(tracer) ?? FIRST_BATCH_PATHS;
    // Batches shrink towards the end, so that all threads finish together.
    const share = tracer.isParallel ? (end - next) * pathsPerItem / tracer.depth : Infinity;
    const fair = Math.max(share, FIRST_BATCH_PATHS);
    const count = Math.min(
      Math.max(Math.floor(Math.min(wanted, fair) / pathsPerItem), 1),
      Math.floor(tracer.maxResults / work.resultsPerItem),
      boundary - next % boundary,
      end - next,
    );
    const start = performance.now(), results = work.trace(next, count);
    results.then(() => {
      const fitting = count * pathsPerItem * BATCH_MILLISECONDS / (performance.now() - start);
      const paths = Math.min(Math.max(fitting, FIRST_BATCH_PATHS), wanted * 4, tracer.maxPaths);
      batchPaths.set(tracer, paths);
    }, () => {/* The failure is thrown where the batch is awaited. */});
    pending.push({ first: next, results });
    next += count;
  }

  while (next < end || pending.length) {
    work.signal?.throwIfAborted();
    while (next < end && pending.length < tracer.depth) launch();
    const { first, results } = pending.shift()!;
    await work.commit(first, await results);
  }
}
