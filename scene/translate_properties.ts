import { savedComponents } from "./_saved_components.ts";
import type { Component } from "./component.ts";
import { declaredProperties } from "./declared_properties.ts";

/** Gives the translation of a text, or nothing to leave it as it is. */
export type PropertyTranslator = (
  text: string,
  where: { component: Component; property: string },
) => string | undefined | void;

/**
 * Translates, in place, the translatable properties that are not empty in all that would be saved.
 *
 * @example
 * ```ts
 * import { Component, translateProperties } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * class Sign extends Component {
 *   static override properties = { caption: { translatable: true } };
 *   caption = "Exit";
 * }
 * const sign = new Sign();
 * translateProperties(sign, (text) => new Map([["Exit", "Sortie"]]).get(text));
 * assertEquals(sign.caption, "Sortie");
 * ```
 */
export function translateProperties(root: Component, translate: PropertyTranslator): void {
  for (const component of savedComponents(root)) {
    const fields = component as unknown as Record<string, unknown>;
    for (const { name, translatable } of declaredProperties(component)) {
      if (!(typeof translatable === "string" ? fields[translatable] : translatable)) continue;
      const one = (text: unknown) =>
        typeof text === "string" && text !== ""
          ? translate(text, { component, property: name }) ?? text
          : text;
      const value = fields[name], translated = Array.isArray(value) ? value.map(one) : one(value);
      if (translated !== value) fields[name] = translated;
    }
  }
}
