// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Builds and refits trees. The first page of memory is its own.
export { buildTree } from "./_bvh_build.as.ts";
export { fitTree } from "./_bvh_fit.as.ts";
export { boxTriangles, greatestIndex } from "./_bvh_items.as.ts";
