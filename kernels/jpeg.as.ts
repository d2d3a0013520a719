// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Decodes a JPEG: its scans to coefficients, those to planes of samples, and those to pixels.
export { decodeInterval, unstuff } from "./_jpeg_scan.as.ts";
export { transformPlane } from "./_jpeg_transform.as.ts";
export { joinInks, joinRow, widenRow } from "./_jpeg_rows.as.ts";
