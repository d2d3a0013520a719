// Chains of causes that are longer than this are cut short.
const MAX_ERRORS = 100;

/**
 * Writes an error as text with its stack, then its causes and the errors that it gathers or hides.
 *
 * @example
 * ```ts
 * import { formatStackTrace } from "@cubelight/std/scene";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const error = new Error("No level", { cause: new RangeError("Too deep") });
 * assertStringIncludes(formatStackTrace(error), "\nCaused by: RangeError: Too deep\n");
 * ```
 */
export function formatStackTrace(error: unknown): string {
  const parts: string[] = [], seen = new Set<unknown>();
  const pending = [{ value: error, lead: "", indent: "" }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { value, lead, indent } = next;
    if (parts.length === MAX_ERRORS) {
      parts.push("(more errors follow)");
      break;
    }
    const repeated = value instanceof Error && seen.has(value);
    const text = repeated ? `${value} (shown above)` : textOf(value);
    parts.push(`${lead}${text}`.replace(/^/gm, indent));
    if (repeated || !(value instanceof Error)) continue;
    seen.add(value);
    if (value.cause !== undefined) {
      pending.push({ value: value.cause, lead: "Caused by: ", indent });
    }
    for (const [label, inner] of innerErrors(value).reverse()) {
      pending.push({ value: inner, lead: `${label}: `, indent: `${indent}  ` });
    }
  }
  return parts.join("\n");
}

// The members of an AggregateError or a SuppressedError, with what to call each.
function innerErrors(error: Error): [string, unknown][] {
  if (error instanceof AggregateError) {
    return error.errors.map((inner, at) => [`Error ${at + 1} of ${error.errors.length}`, inner]);
  }
  if ("suppressed" in error && "error" in error) {
    return [["While disposing", error.error], ["Suppressed", error.suppressed]];
  }
  return [];
}

// One thrown value. Only some engines begin a stack with the message.
function textOf(value: unknown): string {
  if (value instanceof Error) {
    const title = String(value), stack = String(value.stack ?? "").trimEnd();
    return stack.startsWith(title) ? stack : `${title}\n${stack}`.trimEnd();
  }
  try {
    return typeof value === "object" ? JSON.stringify(value) : String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}
