import type { Component, PropertyDeclaration, PropertySection } from "./component.ts";

/** A property that a component's class, or a base class, declares. */
export interface DeclaredProperty extends Omit<PropertyDeclaration, "section"> {
  /** Its key on the component. */
  readonly name: string;
  /** The sections that it belongs in. */
  readonly sections: readonly PropertySection[];
}

const byClass = /* @__PURE__ */ new WeakMap<object, readonly DeclaredProperty[]>();

/**
 * Lists the declared properties of a component, those of its base classes first.
 *
 * @example
 * ```ts
 * import { declaredProperties, SceneNode } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = declaredProperties(new SceneNode(), { section: "layout" });
 * assertEquals(layout.map(({ name }) => name), ["matrix"]);
 * ```
 */
export function declaredProperties(
  component: Component,
  { section }: { section?: PropertySection } = {},
): readonly DeclaredProperty[] {
  const all = ofClass(component.constructor);
  return section ? all.filter(({ sections }) => sections.includes(section)) : all;
}

// A class's own declarations, laid over those that it inherits.
function ofClass(type: object): readonly DeclaredProperty[] {
  if (!("properties" in type)) return [];
  let list = byClass.get(type);
  if (list) return list;
  const merged = new Map(ofClass(Object.getPrototypeOf(type)).map((one) => [one.name, one]));
  const own = Object.hasOwn(type, "properties") ? (type as typeof Component).properties : {};
  for (const [name, { section, ...rest }] of Object.entries(own)) {
    const inherited = merged.get(name);
    const sections = section ? [section].flat() : inherited?.sections ?? ["other"];
    merged.set(name, { ...inherited, ...rest, name, sections });
  }
  byClass.set(type, list = Object.freeze([...merged.values()]));
  return list;
}
