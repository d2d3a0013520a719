/**
 * Buffered reading and writing, lines, gzip, and seekable and copy-on-write streams, all over Web
 * Streams.
 *
 * @module
 */
export * from "./buffered_reader.ts";
export * from "./buffered_writer.ts";
export * from "./byte_reader.ts";
export * from "./delimited.ts";
export * from "./file_stream.ts";
export * from "./input_error.ts";
export * from "./open.ts";
export * from "./read_all.ts";
export * from "./read_all_text.ts";
export * from "./unexpected_end_error.ts";
