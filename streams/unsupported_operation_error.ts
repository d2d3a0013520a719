/**
 * A stream was asked to write, seek or resize, and cannot.
 *
 * @example
 * ```ts
 * import { MemoryStream, StreamWindow, UnsupportedOperationError } from "@cubelight/std/streams";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const window = new StreamWindow(new MemoryStream());
 * const error = await assertRejects(() => window.resize(1), UnsupportedOperationError);
 * assertEquals(error.operation, "resize");
 * ```
 */
export class UnsupportedOperationError extends TypeError {
  /** Always `"UnsupportedOperationError"`. */
  override name = "UnsupportedOperationError";
  /** What was asked for. */
  readonly operation: "write" | "seek" | "resize";

  /** Makes the message from the operation and the reason why it is unsupported. */
  constructor(operation: "write" | "seek" | "resize", reason = "the stream does not support it") {
    super(`Cannot ${operation}: ${reason}`);
    this.operation = operation;
  }
}
