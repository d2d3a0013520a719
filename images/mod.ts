/**
 * Pixel buffers and their operations, HDR and 8-bit codecs, cube maps and panoramas.
 *
 * @example
 * ```ts
 * import { createImage, encodeCubeMap, panoramaToCubeMap } from "@cubelight/std/images";
 * import { assert } from "@std/assert";
 *
 * const cube = panoramaToCubeMap(createImage({ width: 64, height: 32 }), { size: 16 });
 * assert((await encodeCubeMap(cube, { format: "ktx2" })).length > 6 * 16 * 16 * 8);
 * ```
 *
 * @module
 */
export type * from "./codec_options.ts";
export * from "./convert_image.ts";
export * from "./create_image.ts";
export * from "./cube_faces.ts";
export * from "./cube_geometry.ts";
export * from "./cube_layout.ts";
export * from "./cube_map_to_panorama.ts";
export { type CompactHdr, decodeCompactHdr, halfToFloat } from "./decode_compact_hdr.ts";
export * from "./decode_cube_map.ts";
export * from "./decode_environment.ts";
export * from "./decode_image.ts";
export * from "./detect_image_type.ts";
export { encodeCompactHdr, type EncodeCompactHdrOptions } from "./encode_compact_hdr.ts";
export * from "./encode_cube_map.ts";
export * from "./encode_exr.ts";
export * from "./encode_image.ts";
export * from "./encode_pfm.ts";
export * from "./encode_png.ts";
export * from "./encode_radiance.ts";
export * from "./flip_image.ts";
export type * from "./image.ts";
export * from "./image_arithmetic.ts";
export * from "./image_data.ts";
export * from "./image_format.ts";
export * from "./image_views.ts";
export * from "./panorama_to_cube_map.ts";
export * from "./pixel_color.ts";
export * from "./read_radiance.ts";
export * from "./replace_non_finite.ts";
export * from "./resize_cube_map.ts";
export * from "./resize_image.ts";
export * from "./srgb.ts";
export * from "./tone_map.ts";
