import { describe } from "./_describe.ts";
import { FORMAT_NAME, FORMAT_VERSION, savedComponents } from "./_saved_components.ts";
import { typeNameOf } from "./_type_name.ts";
import { ValueEncoder } from "./_value_codec.ts";
import type { Component } from "./component.ts";
import { declaredProperties } from "./declared_properties.ts";

/**
 * Writes a component and all below it as JSON; shared geometry, materials and images stay shared.
 *
 * @example
 * ```ts
 * import { Scene, serializeComponent } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const saved = JSON.parse(serializeComponent(new Scene({ name: "Hall" })));
 * assertEquals([saved.version, saved.components[0].properties.name], [1, "Hall"]);
 * ```
 */
export function serializeComponent(root: Component): string {
  const all = savedComponents(root);
  const numbers = new Map(all.map((component, number) => [component, number]));
  const encoder = new ValueEncoder(numbers);
  // The root is nobody's child in what is saved, even if it is one here.
  const numbersOf = (list: readonly Component[]) => {
    const saved = list.map((child) => numbers.get(child)).filter(Boolean);
    return saved.length > 0 ? saved : undefined;
  };
  const components = all.map((component) => {
    const encode = (what: string, value: unknown) => {
      try {
        return encoder.encode(value);
      } catch (cause) {
        if (!(cause instanceof TypeError)) throw cause;
        throw new TypeError(`${describe(component)}, ${what}: ${cause.message}`, { cause });
      }
    };
    const properties: Record<string, unknown> = {};
    for (const { name } of declaredProperties(component)) {
      properties[name] = encode(name, Reflect.get(component, name));
    }
    const custom = component.saveCustomData();
    return {
      type: typeNameOf(component.constructor),
      properties,
      owner: component.owner && numbers.get(component.owner),
      children: numbersOf(component._visualChildren()),
      components: numbersOf(component.components),
      custom: custom === undefined ? undefined : encode("custom data", custom),
    };
  });
  const { objects } = encoder;
  return JSON.stringify({ format: FORMAT_NAME, version: FORMAT_VERSION, components, objects });
}
