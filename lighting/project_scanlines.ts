// @internal Shared between modules; no part of the public API.
import type { RadianceScanline } from "../images/read_radiance.ts";
import { PanoramaProjector, pixelWave } from "./panorama_projector.ts";
import { RowProjector } from "./_row_projector.ts";

/** Takes the scanlines of a panorama in any order, and gives its RGB coefficients. */
export interface ScanlineProjector {
  add(line: RadianceScanline): void;
  sums(): Float64Array;
}

/** For a file that is stored by rows, as nearly all are. */
function byRows({ width, height }: RadianceScanline, bands: number): ScanlineProjector {
  const projector = new RowProjector({ width, height, components: 3, bands });
  return {
    add: ({ index, xyz, rgbe, rgb }) =>
      xyz ? projector.addPixels(index, rgb()) : projector.addRgbe(index, rgbe),
    sums: () => projector.sums(),
  };
}

/** For a file that is stored by columns: the Fourier sums of all rows grow side by side. */
function byColumns({ width, height }: RadianceScanline, bands: number): ScanlineProjector {
  const stride = 8 * bands, fourier = new Float64Array(stride * height);
  return {
    add(line) {
      const pixels = line.rgb();
      for (let m = 0; m < bands; m++) {
        const [cosine, sine] = pixelWave(m, line.index, width);
        for (let y = 0, at = 8 * m; y < height; y++, at += stride) {
          for (let c = 0; c < 3; c++) {
            fourier[at + c] += cosine * pixels[3 * y + c];
            fourier[at + 4 + c] += sine * pixels[3 * y + c];
          }
        }
      }
    },
    sums() {
      const projector = new PanoramaProjector(height, bands);
      for (let y = 0; y < height; y++) projector.addRow(y, fourier.subarray(stride * y));
      return projector.sums();
    },
  };
}

/** The projector that suits a file, judged by its first scanline. */
export function scanlineProjector(first: RadianceScanline, bands: number): ScanlineProjector {
  return first.column ? byColumns(first, bands) : byRows(first, bands);
}
