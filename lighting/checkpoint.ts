// @internal Shared between modules; no part of the public API.
// A checkpoint is a line of text and then the bytes of the arrays that hold a bake's state:
//
//     cubelight checkpoint VERSION BAKE CHECKSUM
import { bytesOf, concatBytes } from "../images/bytes.ts";
import { fingerprint } from "../tracer/fingerprint.ts";
import type { TraceOptions } from "./bake_options.ts";

const VERSION = 2;
/** The state is summed, written and read in pieces of this many bytes, and never copied whole. */
const PIECE = 2 ** 20;
/** A bake works for at least this many times as long as a checkpoint takes, before the next. */
const WORK_PER_SAVE = 25;
/** What the first checkpoint is expected to manage. */
const BYTES_PER_MILLISECOND = 4e5;

/** Bytes that are read from their start on. */
export interface CheckpointReader {
  /** Fills as much of an array as there are bytes left, and gives how many. */
  read(into: Uint8Array): number;
  close(): void;
}

/** A place for checkpoints that needs no copy of them in memory. */
export interface CheckpointStore {
  /** The pieces are the live state, and good only during the call. */
  write(pieces: Uint8Array[]): void;
  /** Nothing if there is no checkpoint. */
  open(): CheckpointReader | undefined;
}

/** An `onCheckpoint` that keeps checkpoints in a store, from which a bake also resumes. */
export function checkpointsIn(store: CheckpointStore): (checkpoint: Uint8Array) => void {
  return Object.assign((bytes: Uint8Array) => store.write([bytes]), { store });
}

function piecesOf(state: ArrayBufferView[]): Uint8Array[] {
  return state.map(bytesOf).flatMap((bytes) =>
    Array.from(
      { length: Math.ceil(bytes.length / PIECE) },
      (_, i) => bytes.subarray(i * PIECE, (i + 1) * PIECE),
    )
  );
}

function addToSum(sum: string, piece: Uint8Array): string {
  // A fingerprint takes whole words from a word's boundary.
  const aligned = piece.byteOffset % 4 ? piece.slice() : piece;
  return fingerprint(sum + piece.subarray(piece.length & ~3), [aligned]);
}

function headerOf(bake: string, sum: string): Uint8Array {
  return new TextEncoder().encode(`cubelight checkpoint ${VERSION} ${bake} ${sum.padEnd(16)}\n`);
}

function readerOf(bytes: Uint8Array): CheckpointReader {
  let offset = 0;
  function read(into: Uint8Array): number {
    const next = bytes.subarray(offset, offset += into.length);
    into.set(next);
    return next.length;
  }
  return { read, close() {} };
}

/** Why a checkpoint cannot be gone on from, if it cannot. */
function problemOf(
  reader: CheckpointReader,
  bake: string,
  pieces: Uint8Array[],
): string | undefined {
  const header = headerOf(bake, ""), scratch = new Uint8Array(PIECE);
  let whole = reader.read(header) === header.length, sum = "";
  const version = new TextDecoder().decode(header).match(/^cubelight checkpoint (\d+) /)?.[1];
  if (Number(version) < VERSION) {
    return "The checkpoint is from an older release, so this bake starts from the beginning";
  }
  for (let i = 0; whole && i < pieces.length; i++) {
    const piece = scratch.subarray(0, pieces[i].length);
    whole = reader.read(piece) === piece.length;
    sum = addToSum(sum, piece);
  }
  return whole && !reader.read(scratch) &&
      headerOf(bake, sum).every((byte, i) => byte === header[i])
    ? undefined
    : "The checkpoint is damaged or of another bake, so this one starts from the beginning";
}

/** Fills the pieces from a checkpoint, if it is whole and of this bake. Gives the note to go with it. */
function restore(
  open: CheckpointStore["open"],
  { bakeId, pieces }: { bakeId: () => string; pieces: Uint8Array[] },
): string | undefined {
  const trial = open();
  if (!trial) return undefined;
  const problem = problemOf(trial, bakeId(), pieces);
  trial.close();
  if (problem) return problem;
  const reader = open();
  if (!reader) return undefined;
  for (const piece of [headerOf(bakeId(), ""), ...pieces]) reader.read(piece);
  reader.close();
  return "Resuming from a checkpoint";
}

/**
 * Loads `options.resume` into the arrays. Gives a function to call whenever they are consistent,
 * which passes them to `options.onCheckpoint` once enough time has gone by.
 */
export function trackState(
  state: ArrayBufferView[],
  bakeId: () => string,
  { resume, onCheckpoint, checkpointSeconds = 10, onNote }: TraceOptions,
): () => Promise<void> {
  const pieces = piecesOf(state), { store } = (onCheckpoint ?? {}) as { store?: CheckpointStore };
  const note = restore(() => resume ? readerOf(bytesOf(resume)) : store?.open(), {
    bakeId,
    pieces,
  });
  if (note) onNote?.(note);
  let cost = pieces.reduce((total, { length }) => total + length, 0) / BYTES_PER_MILLISECOND;
  let last = performance.now();
  return async () => {
    const pause = checkpointSeconds && Math.max(checkpointSeconds * 1000, cost * WORK_PER_SAVE);
    if (!onCheckpoint || performance.now() - last < pause) return;
    const bake = bakeId(), start = performance.now();
    const all = [headerOf(bake, pieces.reduce(addToSum, "")), ...pieces];
    if (store) store.write(all);
    else await onCheckpoint(concatBytes(all));
    last = performance.now();
    cost = last - start;
  };
}
