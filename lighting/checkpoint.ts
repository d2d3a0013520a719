// @internal Shared between modules; no part of the public API.
import { bytesOf } from "../images/bytes.ts";

// A checkpoint is a line of text and then the bytes of the arrays that hold a bake's state:
//
//     cubelight checkpoint VERSION BAKE CHECKSUM
import { fingerprint } from "../tracer/fingerprint.ts";
import type { TraceOptions } from "./bake_options.ts";

const VERSION = 2;

function headerOf(bake: string, state: ArrayBufferView[]): Uint8Array {
  const line = `cubelight checkpoint ${VERSION} ${bake} ${fingerprint("", state)}\n`;
  return new TextEncoder().encode(line);
}

function encode(bake: string, state: ArrayBufferView[]): Uint8Array {
  const parts = [headerOf(bake, state), ...state.map(bytesOf)];
  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
  return bytes;
}

/** NaN for what is no checkpoint. */
function versionOf(bytes: Uint8Array): number {
  return Number(
    new TextDecoder().decode(bytes.subarray(0, 40)).match(/^cubelight checkpoint (\d+) /)?.[1],
  );
}

/** Fills the arrays from a checkpoint, if it is whole and of this bake. */
function restore(bytes: Uint8Array, bake: string, state: ArrayBufferView[]): boolean {
  const start = bytes.indexOf(10) + 1;
  let offset = start;
  const saved = state.map((array) =>
    new Uint8Array(bytes.subarray(offset, offset += array.byteLength))
  );
  const header = headerOf(bake, saved);
  if (offset !== bytes.length || !header.every((byte, i) => byte === bytes[i])) return false;
  state.forEach((array, i) => bytesOf(array).set(saved[i]));
  return true;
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
  if (resume) {
    onNote?.(
      versionOf(resume) < VERSION
        ? "The checkpoint is from an older release, so this bake starts from the beginning"
        : restore(resume, bakeId(), state)
        ? "Resuming from a checkpoint"
        : "The checkpoint is damaged or of another bake, so this one starts from the beginning",
    );
  }
  let last = performance.now();
  return async () => {
    if (!onCheckpoint || performance.now() - last < checkpointSeconds * 1000) return;
    await onCheckpoint(encode(bakeId(), state));
    last = performance.now();
  };
}
