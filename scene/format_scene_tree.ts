import { describe, flagNotes } from "./_describe.ts";
import type { Component } from "./component.ts";
import { Light } from "./light.ts";
import { SceneNode } from "./scene_node.ts";
import { Shape } from "./shape.ts";

// Deeper lines give their depth as a number, or the text would grow with the square of the depth.
const MAX_INDENT = 40;

/**
 * Writes a tree of components as text, one indented line each.
 *
 * @example
 * ```ts
 * import { formatSceneTree, Light, Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Light({ name: "Lamp", intensity: 5 }));
 * assertEquals(formatSceneTree(scene), 'Scene\n  Light "Lamp": point, intensity 5');
 * ```
 */
export function formatSceneTree(root: Component): string {
  const lines: string[] = [], pending: [Component, number][] = [[root, 0]];
  // A node can be the child of one component and the non-visual child of another.
  const seen = new Set<Component>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [component, depth] = next;
    if (seen.has(component)) continue;
    seen.add(component);
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    lines.push(`${indent}${depth > MAX_INDENT ? `[${depth}] ` : ""}${lineFor(component)}`);
    const children = [...component.components, ...component._visualChildren()];
    for (const child of children.reverse()) pending.push([child, depth + 1]);
  }
  return lines.join("\n");
}

// What there is to say about a component of any class.
function lineFor(component: Component): string {
  if (component instanceof Shape) return component.toString();
  if (component instanceof Light) {
    const intensity = `intensity ${Number(component.intensity.toPrecision(4))}`;
    return describe(component, [component.type, intensity, ...flagNotes(component)]);
  }
  return describe(component, component instanceof SceneNode ? flagNotes(component) : []);
}
