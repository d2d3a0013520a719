/**
 * Code points, graphemes, HTML entities, text decoding and wrapping, for strings and UTF-8 bytes.
 *
 * @module
 */
export * from "./decode_text.ts";
export * from "./detect_text_encoding.ts";
export * from "./to_utf8.ts";
