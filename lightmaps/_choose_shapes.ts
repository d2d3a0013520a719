// Which shapes get a lightmap, and which take part in the bake at all.
import { type GltfSource, gltfSourceOf } from "../loaders/gltf_source.ts";
import type { Geometry } from "../scene/geometry.ts";
import { Light } from "../scene/light.ts";
import { Scene } from "../scene/scene.ts";
import { Shape } from "../scene/shape.ts";
import type { GltfJson } from "./_gltf_transform.ts";

/** Each instance with a lightmap is a mesh of its own, so sets stay as they are past these sizes. */
const MOST_GPU_INSTANCES = 64, MOST_INSTANCES = 1024;
const SHOWN = { active: true, visible: true };

/** Why a shape gets no lightmap. */
export type Reason =
  | "skinned"
  | "morphed"
  | "animated"
  | "glass"
  | "in a large set of instances"
  | "unlit"
  | "in the scene twice";

const MOVING: (Reason | undefined)[] = ["skinned", "morphed", "animated"];

/** The nodes that an animation moves, directly or by an ancestor. */
function movedNodes({ animations, nodes = [] }: GltfJson): Set<number> {
  const moved = new Set<number>();
  for (const channel of [animations ?? []].flat().flatMap((one) => one?.channels ?? [])) {
    const { node, path, extensions } = channel?.target ?? {};
    const pointer = (extensions?.KHR_animation_pointer as { pointer?: string })?.pointer;
    const named =
      String(pointer).match(/^\/nodes\/(\d+)\/(translation|rotation|scale|matrix)/)?.[1] ??
        (path === "weights" ? undefined : node);
    if (named !== undefined) moved.add(+named);
  }
  for (const node of moved) for (const child of nodes[node]?.children ?? []) moved.add(child);
  return moved;
}

function documentReasons({ json, places }: GltfSource): Map<Shape, Reason> {
  const { nodes = [], meshes = [] } = json as GltfJson, moved = movedNodes(json as GltfJson);
  const reasons = new Map<Shape, Reason>(), counts = new Map<string, number>();
  for (const { node, primitive } of places.values()) {
    counts.set(`${node} ${primitive}`, (counts.get(`${node} ${primitive}`) ?? 0) + 1);
  }
  for (const [shape, { node, primitive, instance }] of places) {
    if (!(shape instanceof Shape)) continue;
    const { skin, mesh } = nodes[node], count = counts.get(`${node} ${primitive}`)!;
    if (typeof skin === "number") reasons.set(shape, "skinned");
    else if (meshes[mesh!].primitives[primitive!].targets?.length) reasons.set(shape, "morphed");
    else if (moved.has(node)) reasons.set(shape, "animated");
    else if (instance === undefined && count > 1) reasons.set(shape, "in the scene twice");
    else if (count > MOST_GPU_INSTANCES) reasons.set(shape, "in a large set of instances");
  }
  return reasons;
}

/** The shown shapes that have triangles, each with the reason why it gets no lightmap, if there is one. */
export function chooseShapes(scene: Scene): Map<Shape, Reason | undefined> {
  const source = gltfSourceOf(scene), reasons = source && documentReasons(source);
  const shapes = scene.shapes(SHOWN).filter((shape) => shape.mesh().indices.length > 0);
  const instances = new Map<Geometry, number>();
  for (const { geometry } of shapes) instances.set(geometry, (instances.get(geometry) ?? 0) + 1);
  const reasonOf = ({ material, dynamic, geometry }: Shape): Reason | undefined => {
    if (dynamic) return "animated";
    if (material.unlit) return "unlit";
    // With a texture, only a part may be glass, such as the panes of a door.
    if ((material.transmission ?? 0) >= 0.5 && !material.transmissionTexture) return "glass";
    if (instances.get(geometry)! > MOST_INSTANCES) return "in a large set of instances";
  };
  return new Map(shapes.map((shape) => [shape, reasons?.get(shape) ?? reasonOf(shape)]));
}

/** The scene without what moves, whose shadow would stay behind. Lamps that move still shine. */
export function stillScene(scene: Scene, lit: Set<Shape>): Scene {
  const glows = ({ material }: Shape) => material.emissive?.some((value) => value > 0);
  const all = [...chooseShapes(scene)];
  const staying = all.filter(([shape, reason]) =>
    !MOVING.includes(reason) || glows(shape) || lit.has(shape)
  );
  if (staying.length === all.length) return scene;
  const still = new Scene();
  still.background = scene.background;
  for (const [{ geometry, material, shadowCaster, worldMatrix: matrix }] of staying) {
    still.add(new Shape({ geometry, material, shadowCaster, matrix }));
  }
  for (const light of scene.lights()) {
    const copy = new Light(light);
    copy.matrix = light.worldMatrix;
    still.add(copy);
  }
  return still;
}
