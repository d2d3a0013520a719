// One line of text about a component.
import { typeNameOf } from "./_type_name.ts";
import type { Component } from "./component.ts";
import type { SceneNode } from "./scene_node.ts";
import type { Shape } from "./shape.ts";

// A name from a file, in quotes, and with nothing left in it that a terminal would act on.
function quote(name: string): string {
  return JSON.stringify(name).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The class and name of a component, then those of the notes that apply. */
export function describe(component: Component, notes: (string | false | undefined)[] = []): string {
  const title = typeNameOf(component.constructor) + (component.name && ` ${quote(component.name)}`);
  const details = notes.filter(Boolean).join(", ");
  return details ? `${title}: ${details}` : title;
}

/** A note for each of a node's own flags that is off. */
export function flagNotes(node: SceneNode): (string | false)[] {
  return [
    !node.active && "inactive",
    !node.visible && "hidden",
    !node.collidable && "not collidable",
  ];
}

/** What there is to say about a shape. */
export function describeShape(shape: Shape): string {
  const triangles = shape.triangleCount(), vertices = shape.vertexCount();
  return describe(shape, [
    shape.geometry.type,
    `${triangles} ${triangles === 1 ? "triangle" : "triangles"}`,
    `${vertices} ${vertices === 1 ? "vertex" : "vertices"}`,
    shape.material.name && `material ${quote(shape.material.name)}`,
    ...shape.textures().map(({ name }) =>
      name ? `texture ${quote(name.slice(0, 200))}` : "texture"
    ),
    shape.blending && "blending",
    !shape.shadowCaster && "casts no shadow",
    ...flagNotes(shape),
  ]);
}
