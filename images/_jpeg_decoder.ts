import { kernel } from "../kernels/jpeg.generated.ts";
import { zigzag } from "./_dct_order.ts";
import type { JpegComponent, JpegFrame } from "./_jpeg_frame.ts";
import type { JpegSegment } from "./_jpeg_segments.ts";
import { CODE_ENTRIES, fillCodeTable } from "./_jpeg_tables.ts";
import { blankLike } from "./pixels.ts";
import { borrowWorkspace, viewAs, type Workspace } from "./_workspace.ts";
import type { ByteImage } from "./image.ts";

type Exports = Record<
  "unstuff" | "decodeInterval" | "transformPlane" | "widenRow" | "joinRow" | "joinInks",
  (...args: number[]) => number
>;
type Area = "file" | "bits" | "codes" | "scan" | "order" | "blocks" | "planes" | "rows";

/** The tables that the segments so far have set. */
export interface JpegTables {
  quantizers: Float32Array[];
  codes: (Uint8Array | undefined)[];
  /** The units between restart markers, or 0. */
  restarts: number;
}

interface Plane extends JpegComponent {
  /** Its blocks in a row and in a column, and how many other planes have before it. */
  columns: number;
  rows: number;
  first: number;
  factors?: Float32Array;
  /** For each coefficient, whether its last bit has come. */
  done: Uint8Array;
}

/** Collects the coefficients of a JPEG scan by scan, and makes its pixels of them. */
export class JpegDecoder {
  readonly #frame: JpegFrame;
  readonly #planes: Plane[];
  readonly #space: Workspace<Exports, Area>;

  constructor(bytes: Uint8Array, frame: JpegFrame) {
    let blocks = 0;
    this.#frame = frame;
    this.#planes = frame.components.map((component) => {
      const columns = Math.ceil(frame.width / frame.across / 8) * component.across;
      const rows = Math.ceil(frame.height / frame.down / 8) * component.down, first = blocks;
      blocks += columns * rows;
      return { ...component, columns, rows, first, done: new Uint8Array(64) };
    });
    this.#space = borrowWorkspace(kernel, {
      file: bytes.length,
      bits: bytes.length + 512,
      codes: 8 * 2 * CODE_ENTRIES,
      scan: 256,
      order: 80,
      blocks: 128 * blocks,
      planes: 64 * blocks,
      rows: 9 * (frame.width + 64),
    });
    const { file, order, blocks: coefficients } = this.#space.areas;
    file.set(bytes);
    order.fill(2 * 63).set(zigzag().map((index) => 2 * index));
    coefficients.fill(0);
  }

  /** Whether the scans so far hold all that a picture can. */
  get complete(): boolean {
    return this.#planes.every(({ done }) => !done.includes(0));
  }

  /** Decodes the data after a scan's header. False if some of it is damaged or missing. */
  readScan(header: JpegSegment, tables: JpegTables): boolean {
    const { kernel, areas: { file, bits, scan } } = this.#space;
    const units = this.#prepareScan(header.body, tables), step = tables.restarts || units;
    let at = header.end, isSound = true;
    for (let unit = 0;;) {
      at += kernel.unstuff(file.byteOffset + at, file.length - at, bits.byteOffset + bits.length);
      const end = Math.min(units, unit + step);
      if (!kernel.decodeInterval(scan.byteOffset, unit, end)) isSound = false;
      if (end === units) return isSound;
      while (file[at + 1] === 0xff) at++;
      if (file[at + 1] >> 3 !== 0xd0 >> 3) return false;
      // Restart markers count to eight, which shows how many intervals are lost.
      const lost = file[at + 1] - unit / step & 7;
      isSound &&= lost === 0;
      at += 2;
      if ((unit = end + lost * step) >= units) return false;
    }
  }

  /** Describes a scan to the kernel, and gives its number of units. */
  #prepareScan(header: Uint8Array, { codes, quantizers }: JpegTables): number {
    const { areas } = this.#space, frame = this.#frame, count = header[0];
    const [first, last, bits] = frame.progressive ? header.subarray(1 + 2 * count) : [0, 63, 0];
    const isBandSound = first <= last && last < 64 && (first === 0 || count === 1) &&
      (!frame.progressive || first > 0 || last === 0);
    if (!(count >= 1 && count <= 4 && header.length >= 4 + 2 * count && isBandSound)) {
      throw new RangeError("the header of a scan is damaged");
    }
    const tableOf = (number: number, isUsed: boolean) => {
      const table = viewAs(Uint16Array, areas.codes).subarray(number * CODE_ENTRIES);
      if (isUsed && !codes[number]) throw new RangeError("a scan's code is missing");
      if (isUsed) fillCodeTable(table.subarray(0, CODE_ENTRIES), codes[number]!);
      return table.byteOffset;
    };
    const parts: number[] = [], unused = [...this.#planes];
    let across = 1, down = 1;
    for (let i = 0; i < count; i++) {
      const index = unused.findIndex(({ id }) => id === header[1 + 2 * i]);
      const [plane] = unused.splice(index, 1), choice = header[2 + 2 * i];
      if (index < 0) throw new RangeError("a scan is of an unknown component");
      plane.factors ??= quantizers[plane.quantizer];
      if (!plane.factors) throw new RangeError("a quantization table is missing");
      if ((bits & 15) === 0) plane.done.fill(1, first, last + 1);
      // In a scan of one component, a unit is one block.
      if (count === 1) ({ across, down } = plane);
      parts.push(
        areas.blocks.byteOffset + 128 * plane.first,
        plane.columns,
        plane.across / across,
        plane.down / down,
        tableOf(choice >> 4 & 3, first === 0 && bits < 16),
        tableOf(4 + (choice & 3), last > 0),
        0,
      );
    }
    const columns = Math.ceil(frame.width * across / frame.across / 8);
    const band = [first, last, bits >> 4, bits & 15, areas.order.byteOffset];
    viewAs(Int32Array, areas.scan).set([count, columns, +frame.progressive, ...band, ...parts]);
    return columns * Math.ceil(frame.height * down / frame.down / 8);
  }

  /** The picture. The decoder is of no more use. */
  finish(): ByteImage {
    const { kernel, areas, release } = this.#space, frame = this.#frame, { width, height } = frame;
    for (const { first, columns, rows, factors } of this.#planes) {
      viewAs(Float32Array, areas.scan).set(factors ?? new Float32Array(64));
      const [blocks, plane] = [areas.blocks.byteOffset + 128 * first, areas.planes.byteOffset];
      kernel.transformPlane(blocks, areas.scan.byteOffset, columns, rows, plane + 64 * first);
    }
    const isGray = this.#planes.length === 1, image = blankLike(frame, isGray ? "gray8" : "rgb8");
    const rowBytes = image.data.length / height, joined = areas.rows.byteOffset + 6 * (width + 64);
    const memory = new Uint8Array(areas.rows.buffer);
    for (let y = 0; y < height; y++) {
      const [a, b, c, black] = this.#planes.map((plane, i) => this.#rowOf(plane, y, i));
      if (!isGray) kernel.joinRow(a, b, c, +frame.isLuma, width, joined);
      if (black) kernel.joinInks(black, frame.isLuma ? 255 : 0, width, joined);
      const start = isGray ? a : joined;
      image.data.set(memory.subarray(start, start + rowBytes), y * rowBytes);
    }
    release();
    return image;
  }

  /** The address of a plane's samples for a row of pixels, widened into a slot if need be. */
  #rowOf(plane: Plane, y: number, slot: number): number {
    const { kernel, areas } = this.#space, { width, height, across, down } = this.#frame;
    const at = (row: number) =>
      areas.planes.byteOffset + 64 * plane.first + 8 * plane.columns * row;
    if (plane.across === across && plane.down === down) return at(y);
    const near = Math.floor(y * plane.down / down), lastRow = Math.ceil(height / 2) - 1;
    const far = down === 2 * plane.down && across <= 2 * plane.across
      ? Math.max(0, Math.min(lastRow, near + (y % 2 ? 1 : -1)))
      : near;
    const [row, sums] = [slot, 4].map((i) => areas.rows.byteOffset + i * (width + 64));
    kernel.widenRow(at(near), at(far), plane.across, across, width, sums, row);
    return row;
  }
}
