/**
 * Buffered reading and writing, lines, gzip, and seekable and copy-on-write streams, all over Web
 * Streams.
 *
 * @module
 */
export * from "./buffered_reader.ts";
export * from "./buffered_writer.ts";
export * from "./byte_reader.ts";
export * from "./copy_on_write_stream.ts";
export type * from "./delimited.ts";
export * from "./drain_to.ts";
export * from "./file_stream.ts";
export * from "./input_error.ts";
export * from "./memory_stream.ts";
export * from "./open.ts";
export * from "./read_all.ts";
export * from "./read_all_text.ts";
export * from "./read_line_batches.ts";
export * from "./read_lines.ts";
export * from "./seekable_stream.ts";
export * from "./standard_streams.ts";
export * from "./stream_window.ts";
export * from "./to_io.ts";
export * from "./unexpected_end_error.ts";
export * from "./unsupported_operation_error.ts";
