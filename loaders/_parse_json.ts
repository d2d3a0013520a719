import { jsonFault } from "../streams/_json_fault.ts";
import { weighJson } from "../streams/_weigh_json.ts";
import type { LoadContext } from "./_context.ts";

/** Parses JSON in UTF-8; a syntax error gives its line and column. */
export function parseJson(bytes: Uint8Array, context: LoadContext): unknown {
  const text = new TextDecoder().decode(bytes);
  weighJson(text, (count) => context.spendBytes(count));
  try {
    return JSON.parse(text);
  } catch {
    const { reason, ...place } = jsonFault(text);
    throw context.error(reason, place);
  }
}
