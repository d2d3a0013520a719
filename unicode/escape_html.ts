import { asString } from "./utf8.ts";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  // A parser would turn these two into something else.
  "\r": "&#13;",
  "\0": "\ufffd",
};

/**
 * Makes text safe in an HTML element, and in an attribute in single or double quotes.
 *
 * @example
 * ```ts
 * import { escapeHtml } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(escapeHtml(`<a b="ó">`), "&lt;a b=&quot;ó&quot;&gt;");
 * ```
 */
export function escapeHtml(text: string | Uint8Array): string {
  return asString(text).toWellFormed().replace(/[&<>"'\r\0]/g, (special) => ESCAPES[special]);
}
