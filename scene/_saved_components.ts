import { Component } from "./component.ts";
import { declaredProperties } from "./declared_properties.ts";

/** The version of the JSON form that is written, and the newest that can be read. */
export const FORMAT_VERSION = 1;
/** What the JSON form calls itself. */
export const FORMAT_NAME = "cubelight-components";

/**
 * What saving and translating reach, each once and before what is below it: children of both
 * kinds, and the owned components that declared properties hold. Transient ones are left out.
 */
export function savedComponents(root: Component): Component[] {
  const found = new Set<Component>(), pending = [root];
  for (let component = pending.pop(); component; component = pending.pop()) {
    if (found.has(component)) continue;
    found.add(component);
    const below = [...component.components, ...component._visualChildren()];
    if (component.owned.length > 0) {
      for (const { name } of declaredProperties(component)) {
        for (const value of [Reflect.get(component, name)].flat()) {
          if (value instanceof Component && value.owner === component) below.push(value);
        }
      }
    }
    for (const child of below.reverse()) if (!child.transient) pending.push(child);
  }
  return [...found];
}
