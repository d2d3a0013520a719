import { kernel } from "../kernels/row_fourier.generated.ts";
import { PanoramaProjector, rowWaves } from "./panorama_projector.ts";

interface RowKernel {
  fold(row: number, width: number, components: number, folded: number): number;
  foldRgbe(row: number, width: number, folded: number): void;
  sumWaves(folded: number, width: number, waves: number, bands: number, out: number): void;
}

/** The shape of a panorama, and the bands that are wanted. */
export interface RowLayout {
  width: number;
  height: number;
  /** Floats in a pixel: 1, 3 or 4. */
  components: number;
  bands: number;
}

/** Projects a panorama on the CPU one row at a time, in memory that grows only with its width. */
export class RowProjector extends PanoramaProjector {
  /** How many pixels so far were NaN or infinite. */
  badPixels = 0;
  #layout: RowLayout;
  #kernel: RowKernel;
  #fourier: Float64Array;
  #folded: Float32Array;
  #row: Float32Array;
  #waves: Float32Array;

  constructor(layout: RowLayout) {
    const { width, height, components, bands } = layout;
    super(height, bands);
    const folded = 64 * bands, row = folded + 16 * (width + 1), waves = row + 16 * (width + 1);
    const initial = Math.ceil((waves + 8 * bands * width) / 65536);
    const memory = new WebAssembly.Memory({ initial });
    const { exports } = new WebAssembly.Instance(kernel(), { env: { memory } });
    this.#layout = layout;
    this.#kernel = exports as unknown as RowKernel;
    this.#fourier = new Float64Array(memory.buffer, 0, 8 * bands);
    this.#folded = new Float32Array(memory.buffer, folded, 4 * (width + 1));
    this.#row = new Float32Array(memory.buffer, row, components * width);
    this.#waves = new Float32Array(memory.buffer, waves, 2 * bands * width);
    this.#waves.set(rowWaves(width, bands));
  }

  /** Adds whole rows of pixels, of which the first is row `top`. */
  addPixels(top: number, pixels: Float32Array): void {
    const { width, components } = this.#layout;
    const row = this.#row, folded = this.#folded.byteOffset;
    for (let at = 0, y = top; at < pixels.length; at += row.length, y++) {
      row.set(pixels.subarray(at, at + row.length));
      this.badPixels += this.#kernel.fold(row.byteOffset, width, components, folded);
      this.#addFolded(y);
    }
  }

  /** Adds row `y` of a Radiance picture, as it is stored. */
  addRgbe(y: number, rgbe: Uint8Array): void {
    const { buffer, byteOffset } = this.#row;
    new Uint8Array(buffer, byteOffset).set(rgbe);
    this.#kernel.foldRgbe(byteOffset, this.#layout.width, this.#folded.byteOffset);
    this.#addFolded(y);
  }

  /** Adds the row that was folded last. */
  #addFolded(y: number): void {
    const { width, bands } = this.#layout;
    const folded = this.#folded.byteOffset, waves = this.#waves.byteOffset;
    this.#kernel.sumWaves(folded, width, waves, bands, this.#fourier.byteOffset);
    this.addRow(y, this.#fourier);
  }
}
