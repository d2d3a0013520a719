import type { ExrChunk } from "./_exr_chunks.ts";
import { type ExrChannel, HALF } from "./_exr_header.ts";

/** The samples that one channel has in one chunk. */
export interface ExrPlane {
  channel: ExrChannel;
  columns: number;
  rows: number;
  sampleBytes: number;
}

/** A rectangle of pixels, from the top left of the data window. */
export interface ExrBlock {
  x: number;
  y: number;
  columns: number;
  rows: number;
}

/** The samples of each channel in a block. A subsampled one has those on multiples of its steps. */
export function planesOf(channels: ExrChannel[], { y, columns, rows }: ExrBlock): ExrPlane[] {
  return channels.map((channel) => ({
    channel,
    columns: Math.ceil(columns / channel.xSampling),
    rows: Math.ceil((y + rows) / channel.ySampling) - Math.ceil(y / channel.ySampling),
    sampleBytes: channel.type === HALF ? 2 : 4,
  }));
}

/** The size of some planes without compression. */
export function rawBytesOf(planes: ExrPlane[]): number {
  return planes.reduce(
    (sum, { columns, rows, sampleBytes }) => sum + columns * rows * sampleBytes,
    0,
  );
}

/**
 * Visits the lines of an uncompressed chunk: row after row, and in each one channel after another.
 */
export function forEachLine(
  chunk: ExrChunk,
  visit: (plane: ExrPlane, offset: number, y: number) => void,
): void {
  for (let y = chunk.y, offset = 0; y < chunk.y + chunk.rows; y++) {
    for (const plane of chunk.planes) {
      if (y % plane.channel.ySampling !== 0) continue;
      visit(plane, offset, y);
      offset += plane.columns * plane.sampleBytes;
    }
  }
}
