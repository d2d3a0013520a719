import { kernel } from "../kernels/radiance.generated.ts";
import { badImage } from "./decoding.ts";
import type { RadianceHeader } from "./radiance_header.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

interface Exports {
  decodeScanline(
    input: number,
    bytes: number,
    length: number,
    planes: number,
    rgbe: number,
  ): number;
  toFloats(rgbe: number, length: number, floats: number): void;
}

/** The kernel's codes. */
const NEEDS_MORE = -1, OVERRUN = -2;

/** Decodes the scanlines of a Radiance picture one by one, from bytes fed to it in any pieces. */
export class ScanlineDecoder {
  /** The last scanline, rightwards or downwards, four bytes a pixel. */
  readonly rgbe: Uint8Array;
  /** The number of scanlines decoded. */
  done = 0;
  readonly #header: RadianceHeader;
  readonly #options: DecodeImageOptions;
  readonly #kernel: Exports;
  readonly #planes: number;
  readonly #floats: Float32Array;
  /** Holds the bytes from `#start` to `#end` that were fed and are not yet decoded. */
  readonly #window: Uint8Array;
  #start = 0;
  #end = 0;
  /** The place of `#start` in the file. */
  #offset: number;

  constructor(header: RadianceHeader, options: DecodeImageOptions) {
    const { length } = header;
    // No scanline takes more than 20 bytes a pixel, so a full window always holds one.
    const windowBytes = 32 * length + (1 << 17);
    let top = 1024;
    const reserve = (bytes: number) => {
      const address = top;
      top += 16 * Math.ceil(bytes / 16) + 256;
      return address;
    };
    const [window, planes, rgbe, floats] = [windowBytes, 4 * length, 4 * length, 12 * length]
      .map(reserve);
    const memory = new WebAssembly.Memory({ initial: Math.ceil(top / 65536) });
    const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
    this.#kernel = exports as unknown as Exports;
    this.#header = header;
    this.#options = options;
    this.#offset = header.dataOffset;
    this.#planes = planes;
    this.#window = new Uint8Array(memory.buffer, window, windowBytes);
    this.#floats = new Float32Array(memory.buffer, floats, 3 * length);
    this.rgbe = new Uint8Array(memory.buffer, rgbe, 4 * length);
  }

  /** The row, or the column, that the last scanline fills. */
  get index(): number {
    return this.#header.linesReversed ? this.#header.lines - this.done : this.done - 1;
  }

  /** The scanline being read, for a message. */
  get place(): string {
    return `scanline ${this.done + 1} of ${this.#header.lines}`;
  }

  /** Takes as many bytes as there is room for, and gives the rest back. */
  feed(bytes: Uint8Array): Uint8Array {
    if (this.#start > 0) this.#window.copyWithin(0, this.#start, this.#end);
    this.#end -= this.#start;
    this.#start = 0;
    const taken = bytes.subarray(0, this.#window.length - this.#end);
    this.#window.set(taken, this.#end);
    this.#end += taken.length;
    return bytes.subarray(taken.length);
  }

  /** Decodes a scanline into `rgbe`. False if it must be fed first. */
  next(): boolean {
    const { length, pixelsReversed } = this.#header, { buffer, byteOffset } = this.rgbe;
    const input = this.#window.byteOffset + this.#start, available = this.#end - this.#start;
    const taken = this.#kernel.decodeScanline(input, available, length, this.#planes, byteOffset);
    if (taken === NEEDS_MORE) return false;
    if (taken < 0) {
      const fault = taken === OVERRUN
        ? "has a run that does not fit"
        : `is not ${length} pixels long`;
      throw badImage(`${this.place} ${fault}`, this.#options, this.#offset);
    }
    this.#start += taken;
    this.#offset += taken;
    this.done++;
    if (pixelsReversed) new Uint32Array(buffer, byteOffset, length).reverse();
    return true;
  }

  /** The last scanline as linear RGB. The array is used again for the next. */
  floats(): Float32Array {
    const floats = this.#floats;
    this.#kernel.toFloats(this.rgbe.byteOffset, this.#header.length, floats.byteOffset);
    if (this.#header.xyz) xyzToRgb(floats);
    return floats;
  }
}

/** Converts CIE XYZ to Rec. 709 in place. Radiance's white is the one of equal energy. */
function xyzToRgb(pixels: Float32Array): void {
  for (let i = 0; i < pixels.length; i += 3) {
    const x = pixels[i], y = pixels[i + 1], z = pixels[i + 2];
    pixels[i] = 2.6897 * x - 1.2759 * y - 0.4138 * z;
    pixels[i + 1] = -1.0221 * x + 1.9783 * y + 0.0438 * z;
    pixels[i + 2] = 0.0612 * x - 0.2245 * y + 1.1633 * z;
  }
}
