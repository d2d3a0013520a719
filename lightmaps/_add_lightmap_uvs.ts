// Gives the primitives of a document their places on the pages.
import { cached } from "./_cached.ts";
import {
  type Accessor,
  accessorOf,
  copyOf,
  type Draft,
  type GltfNode,
  type InstancedMesh,
  type Primitive,
  type Property,
  type TextureInfo,
} from "./_gltf_transform.ts";
import type { LightmapLayout, LightmappedShape } from "./lightmap_layout.ts";

const INSTANCING = "EXT_mesh_gpu_instancing", TRIANGLES = 4;

/** A primitive that has been given its place. */
export interface LitPrimitive {
  primitive: Primitive;
  lit: LightmappedShape;
  texCoord: number;
}

/** Replaces the instances of a node by children. */
function expandInstances(node: GltfNode, { document }: Draft): GltfNode[] {
  const set = node.getExtension<InstancedMesh>(INSTANCING)!, accessors = set.listAttributes();
  const count = Math.min(...accessors.map((one) => one.getCount()));
  const children = Array.from({ length: count }, (_, i) => {
    const child = document.createNode(node.getName() && `${node.getName()}.${i}`);
    const part = <T extends number[]>(name: string, plain: T) =>
      set.getAttribute(name)?.getElement(i, plain) ?? plain;
    const rotation = part<[number, number, number, number]>("ROTATION", [0, 0, 0, 1]);
    const length = Math.hypot(...rotation);
    node.addChild(child);
    return child.setMesh(node.getMesh()).setTranslation(part("TRANSLATION", [0, 0, 0]))
      .setRotation(rotation.map((value) => value / length) as typeof rotation)
      .setScale(part("SCALE", [1, 1, 1]));
  });
  node.setMesh(null);
  set.dispose();
  accessors.forEach(disposeIfUnused);
  return children;
}

/** Removes what only the root of its document still holds. */
export function disposeIfUnused(property: Property): void {
  if (property.listParents().every(({ propertyType }) => propertyType === "Root")) {
    property.dispose();
  }
}

/** Gives a node a mesh that no other node has. */
function ownMesh(node: GltfNode, draft: Draft): Primitive[] {
  const shared = node.getMesh()!;
  if (shared.listParents().filter(({ propertyType }) => propertyType === "Node").length > 1) {
    const mesh = copyOf(shared, draft);
    for (const one of mesh.listPrimitives()) {
      mesh.removePrimitive(one).addPrimitive(copyOf(one, draft));
    }
    node.setMesh(mesh);
  }
  return node.getMesh()!.listPrimitives();
}

/** The sets of texture coordinates that a primitive's materials read, variants included. */
function setsInUse(primitive: Primitive, { document }: Draft): Set<number> {
  const sets = new Set<number>(), reached = new Set<Property>([primitive]);
  for (const property of reached) {
    if (property.propertyType === "TextureInfo") {
      const info = property as TextureInfo, transform = info.getExtension("KHR_texture_transform");
      sets.add((transform as TextureInfo | null)?.getTexCoord() ?? info.getTexCoord());
    }
    for (const child of document.getGraph().listChildren(property)) reached.add(child);
  }
  return sets;
}

function gather(accessor: Accessor, vertices: Uint32Array): Accessor {
  const from = accessor.getArray()!, width = accessor.getElementSize();
  const to = new (from.constructor as Float32ArrayConstructor)(vertices.length * width);
  for (let i = 0, at = 0; i < vertices.length; i++) {
    for (let k = 0; k < width; k++) to[at++] = from[vertices[i] * width + k] ?? 0;
  }
  return accessor.clone().setSparse(false).setArray(to);
}

/** Adds a set of coordinates: the second, which is where engines look, unless a texture reads that. */
function addSet(primitive: Primitive, { uvs, draft }: { uvs: Float32Array; draft: Draft }): number {
  const accessor = accessorOf(uvs, { document: draft.document, width: 2 });
  const get = (set: number) => primitive.getAttribute(`TEXCOORD_${set}`);
  const read = setsInUse(primitive, draft), { lightmap } = primitive.getExtras();
  let set = 1, free = 1;
  while (read.has(set)) set++;
  if (!get(0)) primitive.setAttribute("TEXCOORD_0", accessor);
  while (get(free)) free++;
  set = Math.min(set, free);
  // What was there moves to the end, unless it is the same or that of an earlier bake.
  const earlier = get(set), wasOurs = (lightmap as { texCoord?: number })?.texCoord === set;
  const stays = earlier && !wasOurs && earlier.getArray()!.some((value, i) => value !== uvs[i]);
  if (stays) primitive.setAttribute(`TEXCOORD_${free}`, earlier);
  primitive.setAttribute(`TEXCOORD_${set}`, accessor);
  return set;
}

/** Cuts each lit primitive into its charts, and adds its coordinates and `extras.lightmap`. */
export function addLightmapUvs(draft: Draft, layout: LightmapLayout): LitPrimitive[] {
  const { document } = draft, expanded = new Map<GltfNode, GltfNode[]>();
  const shared = new Map<object, Map<Accessor | null, Accessor>>(), replaced = new Set<Accessor>();
  const result = layout.shapes.map((lit) => {
    const { charts, uvs, page, shape } = lit, place = draft.places.get(shape);
    if (!place) {
      throw new RangeError(`The layout has a shape that the document lacks: ${shape.label}`);
    }
    const node = place.instance === undefined
      ? place.node
      : cached(expanded, place.node, () => expandInstances(place.node, draft))[place.instance];
    const primitive = ownMesh(node, draft)[place.primitive];
    const cut = cached(shared, charts, () => new Map<Accessor | null, Accessor>());
    for (const semantic of primitive.listSemantics()) {
      const whole = primitive.getAttribute(semantic)!;
      const gathered = cached(cut, whole, () => gather(whole, charts.sourceVertices));
      primitive.setAttribute(semantic, gathered);
      replaced.add(whole).add(gathered);
    }
    if (primitive.getIndices()) replaced.add(primitive.getIndices()!);
    primitive.setMode(TRIANGLES)
      .setIndices(cached(cut, null, () => accessorOf(charts.indices, { document, width: 1 })));
    const texCoord = addSet(primitive, { uvs, draft });
    primitive.setExtras({ ...primitive.getExtras(), lightmap: { page, texCoord } });
    return { primitive, lit, texCoord };
  });
  replaced.forEach(disposeIfUnused);
  // A place from an earlier bake is on no page any more.
  const placed = new Set(result.map(({ primitive }) => primitive));
  for (
    const primitive of document.getRoot().listMeshes().flatMap((mesh) => mesh.listPrimitives())
  ) {
    const { lightmap, ...extras } = primitive.getExtras();
    if (!placed.has(primitive) && (lightmap as { page?: number })?.page !== undefined) {
      primitive
        .setExtras(extras);
    }
  }
  for (const extension of document.getRoot().listExtensionsUsed()) {
    if (extension.extensionName === INSTANCING && !extension.listProperties().length) {
      extension.dispose();
    }
  }
  return result;
}
