import { typeNameOf } from "./_type_name.ts";
import type { Component, ComponentClass } from "./component.ts";

/**
 * Adds to a base name, or a class's name, the least number that makes it unique within an owner.
 *
 * The names in use are those of the owner, and of all that it owns or has as children at any depth.
 *
 * @example
 * ```ts
 * import { Light, proposeComponentName, Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Light({ name: "Light1" }));
 * assertEquals(proposeComponentName(Light, scene), "Light2");
 * assertEquals(proposeComponentName("Lamp", scene), "Lamp1");
 * ```
 */
export function proposeComponentName(base: string | ComponentClass, owner?: Component): string {
  const stem = (typeof base === "string" ? base : typeNameOf(base)) || "Component";
  const within = new Set(owner ? [owner] : []), taken = new Set<string>();
  for (const component of within) {
    taken.add(component.name);
    for (const list of [component.owned, component.components, component._visualChildren()]) {
      for (const below of list) within.add(below);
    }
  }
  // Without the underscore, the first "Level1" would read as the eleventh "Level".
  const prefix = /\d$/.test(stem) ? `${stem}_` : stem;
  let number = 1;
  while (taken.has(prefix + number)) number++;
  return prefix + number;
}
