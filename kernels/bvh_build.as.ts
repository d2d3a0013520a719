// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Decides the shape of trees, for `geometry/_bvh_workshop.ts`. The first page of memory is its own.
export { outlineTree } from "./_bvh_build.as.ts";
export { boxTriangles } from "./_bvh_items.as.ts";
