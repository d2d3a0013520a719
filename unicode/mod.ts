/**
 * Code points, graphemes, HTML entities, text decoding and wrapping, for strings and UTF-8 bytes.
 *
 * @module
 */
export * from "./append_help_suffix.ts";
export * from "./code_point_ending.ts";
export * from "./code_point_length.ts";
export * from "./code_point_to_readable_string.ts";
export * from "./code_point_to_string.ts";
export * from "./code_points.ts";
export * from "./decode_text.ts";
export * from "./detect_text_encoding.ts";
export * from "./distinct_code_points.ts";
export * from "./encode_html_entities.ts";
export * from "./escape_html.ts";
export * from "./graphemes.ts";
export * from "./slice_code_points.ts";
export * from "./slice_graphemes.ts";
export * from "./to_utf8.ts";
export * from "./wrap_text.ts";
