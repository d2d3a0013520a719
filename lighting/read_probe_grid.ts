// @internal Shared between modules; no part of the public API.
// The small reader of probes.bin for pages: it imports nothing. probe_binary.ts gives the layout.

/** A grid of probes, laid out for a shader. */
export interface ProbeGridTexture {
  /** The grid's lowest corner. */
  min: [number, number, number];
  /** The extent of a cell. */
  cell: [number, number, number];
  /** The cells along each axis. */
  counts: [number, number, number];
  /** How far along the normal the grid is to be read, in cells. */
  bias: number;
  /**
   * RGBA floats, 15 texels a probe and 128 probes a row: 27 coefficients, the number of planes, and
   * up to eight planes. A point `d` cells from the centre of the probe's cell is on the probe's side
   * of a plane if `plane · (d, 1)` is positive.
   */
  data: Float32Array<ArrayBuffer>;
  /** The texels in a row. */
  width: number;
  /** The rows. */
  height: number;
}

/** Reads a `probes.bin` of version 1 or 2. Gives nothing if its probes are not a grid. */
export function readProbeGrid(bytes: Uint8Array): ProbeGridTexture | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const need = (fine: boolean, problem = "is damaged or cut short"): void => {
    if (!fine) throw new Error(`probes.bin ${problem}`);
  };
  need(String.fromCharCode(...bytes.subarray(0, 8)) === "CLPROBES", "is not a file of probes");
  need(bytes.length >= 80);
  const word = (at: number): number => view.getUint32(at, true);
  const triple = (read: (axis: number) => number): ProbeGridTexture["min"] => [
    read(0),
    read(1),
    read(2),
  ];
  const version = word(8), count = word(12), counts = triple((axis) => word(16 + axis * 4));
  need(version === 1 || version === 2, `has version ${version}; this release reads 1 and 2`);
  if (!counts[0]) return undefined;
  const min = triple((axis) => view.getFloat64(32 + axis * 8, true));
  const cell = triple((axis) => (view.getFloat64(56 + axis * 8, true) - min[axis]) / counts[axis]);
  const flags = 80 + count * 108 + word(28) * 24;
  let next = flags + count;
  need(next <= bytes.length && count === counts[0] * counts[1] * counts[2] && count > 0);
  need(cell.every((side) => side > 0 && side < Infinity));

  const width = 128 * 15, height = Math.ceil(count / 128);
  const data = new Float32Array(width * height * 4);
  for (let probe = 0, to = 0; probe < count; probe++, to += 60) {
    for (let i = 0; i < 27; i++) data[to + i] = view.getFloat32(80 + probe * 108 + i * 4, true);
    const planes = data[to + 27] = version > 1 ? bytes[next++] : 0;
    need(planes <= 8 && next + planes * 8 <= bytes.length);
    for (let i = 0; i < planes * 4; i++, next += 2) {
      data[to + 28 + i] = view.getInt16(next, true) / 8192;
    }
    // A buried probe counts as if it were a little way behind a wall, wherever the point is.
    if (!(bytes[flags + probe] & 1)) data.set([1, 0, 0, 0, -0.05], to + 27);
  }
  return { min, cell, counts, bias: version > 1 ? 0.005 : 0.5, data, width, height };
}
