// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The normals of a mesh. Arrays are addresses; vectors of three floats are read and written as four
// where the next one may be overwritten, so every array has 16 bytes to spare.
export { setMesh } from "./_normals_mesh.as.ts";
export { weigh } from "./_normals_weigh.as.ts";
export { weld } from "./_normals_weld.as.ts";
export { blend, group, MAX_PAIRWISE, smooth } from "./_normals_blend.as.ts";
export { FIRST_FREE as FREE, split } from "./_normals_split.as.ts";
