// What single glTF nodes hold beside meshes: transforms, lights and instances.
import { composeMatrix, identityMatrix, multiplyMatrices } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { Light } from "../scene/light.ts";
import type { Accessors } from "./_gltf_accessors.ts";
import type { GltfObject } from "./_gltf_object.ts";

/** The transform of a node, from its matrix or its parts. */
export function localMatrix(node: GltfObject): Float64Array {
  const matrix = node.numbers("matrix", 16);
  return matrix ? Float64Array.from(matrix) : composeMatrix({
    translation: node.numbers("translation", 3),
    rotation: node.numbers("rotation", 4),
    scale: node.numbers("scale", 3),
  });
}

/** The parent of each node that has one. */
export function findParents(root: GltfObject): Map<GltfObject, GltfObject> {
  const parents = new Map<GltfObject, GltfObject>();
  for (const node of root.objects("nodes")) {
    for (const child of node.links("children", "nodes")) parents.set(child, node);
  }
  return parents;
}

/** Gives a function for the transform from a node to its scene, whether or not it is shown. */
export function worldMatrices(
  parents: Map<GltfObject, GltfObject>,
): (node: GltfObject) => Float64Array {
  const known = new Map<GltfObject, Float64Array>();
  return (node) => {
    const chain = new Set<GltfObject>();
    let above: GltfObject | undefined = node;
    for (; above && !known.has(above); above = parents.get(above)) {
      if (chain.has(above)) throw node.context.refusal(`${above.path} is in a cycle of nodes`);
      chain.add(above);
    }
    let matrix = above ? known.get(above)! : identityMatrix();
    for (const link of [...chain].reverse()) {
      known.set(link, matrix = multiplyMatrices(matrix, localMatrix(link)));
    }
    return matrix;
  };
}

/** The light of a node, if it has one. `lights` is the file's KHR_lights_punctual. */
export function readLight(node: GltfObject, lights: GltfObject | undefined): Light | undefined {
  const light = node.extension("KHR_lights_punctual")?.link("light", "lights", lights);
  if (!light) return undefined;
  const type = light.string("type") ?? light.missing("type"), spot = light.object("spot");
  if (type !== "point" && type !== "spot" && type !== "directional") {
    node.context.warnOnce(`light ${type}`, `${light.path}: lights of type "${type}" are skipped`);
    return undefined;
  }
  const range = light.number("range") ?? 0;
  const outer = Math.min(Math.max(spot?.number("outerConeAngle") ?? Math.PI / 4, 0), Math.PI / 2);
  return new Light({
    name: light.string("name"),
    type,
    color: light.numbers<Vec3>("color", 3),
    intensity: Math.max(light.number("intensity") ?? 1, 0),
    range: range > 0 ? range : undefined,
    innerConeAngle: Math.min(Math.max(spot?.number("innerConeAngle") ?? 0, 0), outer),
    outerConeAngle: outer,
  });
}

/** The transforms of EXT_mesh_gpu_instancing, if the node has it. */
export function instanceMatrices(
  node: GltfObject,
  accessors: Accessors,
): Float64Array[] | undefined {
  const attributes = node.extension("EXT_mesh_gpu_instancing")?.object("attributes");
  if (!attributes) return undefined;
  let count = Infinity;
  const part = (name: string, width: number) => {
    const accessor = attributes.link(name, "accessors");
    const values = accessor && accessors.floats(accessor, [`VEC${width}`]);
    if (values) count = Math.min(count, values.length / width);
    return (i: number) => values?.subarray(i * width, (i + 1) * width);
  };
  const translation = part("TRANSLATION", 3),
    rotation = part("ROTATION", 4),
    scale = part("SCALE", 3);
  if (count === Infinity) return undefined;
  node.context.spendNodes(count);
  return Array.from(
    { length: count },
    (_, i) =>
      composeMatrix({ translation: translation(i), rotation: rotation(i), scale: scale(i) }),
  );
}
