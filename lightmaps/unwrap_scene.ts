import { unwrapMeshes, type UnwrapOptions } from "../geometry/unwrap_meshes.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import type { LightmapLayout } from "./lightmap_layout.ts";

/** Options for {@linkcode unwrapScene}. */
export interface UnwrapSceneOptions extends Omit<UnwrapOptions, "onWarning"> {
  /** Told which shapes get no lightmap and why, and what else was decided. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/** A warning about single shapes is given for this many of them. */
const MOST_NAMED = 3;

function nameOf(shape: Shape): string {
  const name = shape.name || shape.ancestorNames.find(Boolean) || shape.material.name;
  return name ? `"${name}"` : "one without a name";
}

function listOf(shapes: Shape[]): string {
  const names = [...new Set(shapes.map(nameOf))];
  return names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");
}

/**
 * Lays the surfaces of a scene out on the pages of its lightmaps.
 *
 * Glass, unlit shapes, large sets of instances and what moves get no place. What moves in a glTF file
 * is known only if it was loaded with `keepDocument`. Rejects with a `RangeError` that says what to
 * change if nothing can be lit, or if it does not fit.
 *
 * @example
 * ```ts
 * import { unwrapScene } from "@cubelight/std/lightmaps";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(
 *   new Shape({ geometry: { type: "box", size: [2, 2, 2] } }),
 *   new Shape({ geometry: { type: "sphere", radius: 1 }, material: { transmission: 1 } }),
 * );
 * const { shapes, pages } = await unwrapScene(scene, { size: 64 });
 * assertEquals([shapes.length, pages.length], [1, 1]);
 * ```
 */
export async function unwrapScene(
  scene: Scene,
  options: UnwrapSceneOptions = {},
): Promise<LightmapLayout> {
  const { onNote, onWarning = onNote, padding = 2, ...rest } = options;
  const { chooseShapes } = await import("./_choose_shapes.ts"),
    groups = new Map<string | undefined, Shape[]>();
  const join = (key: string | undefined, shape: Shape) =>
    groups.get(key)?.push(shape) ?? groups.set(key, [shape]);
  for (const [shape, reason] of chooseShapes(scene)) join(reason, shape);
  const shapes = groups.get(undefined);
  groups.delete(undefined);
  if (!shapes) {
    const why = groups.size
      ? `each of its meshes is ${
        [...groups.keys()].join(" or ")
      }. Add an opaque one that stands still, or bake probes`
      : "it shows no triangles. Give it a visible mesh; points and lines take no light";
    throw new RangeError(`The scene has nothing to light: ${why}`);
  }
  for (const [reason, { length }] of groups) {
    const subject = length > 1
      ? `${length} meshes get no lightmap, as they are`
      : "1 mesh gets no lightmap, as it is";
    onWarning?.(
      `${subject} ${reason} (${listOf(groups.get(reason)!)})${
        reason === "unlit" ? "" : "; probes light such meshes"
      }`,
    );
  }
  groups.clear();
  const atlas = await unwrapMeshes(
    shapes.map((shape) => ({ mesh: shape.mesh(), matrix: shape.worldMatrix })),
    {
      ...rest,
      padding,
      onWarning: (message, instance) =>
        instance === undefined ? onWarning?.(message) : join(message, shapes[instance]),
    },
  );
  [...groups].forEach(([message, about], i) => {
    if (i < 4 * MOST_NAMED) {
      onWarning?.(`The mesh ${listOf(about)}: ${message!.replace(/^It/, "it")}`);
    } else if (i === groups.size - 1) {
      onWarning?.(`${i + 1 - 4 * MOST_NAMED} more such notes are left out`);
    }
  });
  const placed = atlas.instances.flatMap(({ page, uvs, charts, density }, i) =>
    density ? [{ shape: shapes[i], page, uvs, charts }] : []
  );
  return { pages: atlas.pages, density: atlas.density, padding, shapes: placed };
}
