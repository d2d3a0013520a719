import type { Geometry } from "../scene/geometry.ts";
import type { Material } from "../scene/material.ts";
import { cached } from "./_cached.ts";
import type { Accessors } from "./_gltf_accessors.ts";
import { unpackDraco } from "./_gltf_draco.ts";
import { defaultMaterial, wantMaterial } from "./_gltf_materials.ts";
import type { GltfObject } from "./_gltf_object.ts";
import { readPrimitive } from "./_gltf_primitive.ts";

/** What a shape is made from. */
export interface MeshPart {
  name: string | undefined;
  geometry: Geometry;
  material: Material;
  /** Its number in the mesh. */
  primitive: number;
}

/** Gives the parts of a node's mesh; `joints` are the matrices of its skin. */
export type MeshReader = (node: GltfObject, joints?: Float64Array[]) => MeshPart[];

/** Loads the materials and the decoder that some nodes need. Nodes in one pose share their parts. */
export async function loadMeshes(
  root: GltfObject,
  { nodes, accessors }: { nodes: GltfObject[]; accessors: Accessors },
): Promise<MeshReader> {
  const meshes = new Set(nodes.flatMap((node) => node.link("mesh", "meshes") ?? []));
  const primitives = [...meshes].flatMap((mesh) => mesh.objects("primitives"));
  const used = new Set(primitives.map((primitive) => primitive.link("material", "materials")));
  const wanted = [...used].map((source) => source && wantMaterial(source, accessors.readView));
  // Workers decode the textures while this thread unpacks the meshes.
  const [unpacked] = await Promise.all([
    unpackDraco(primitives, accessors),
    root.context.loadImages(),
  ]);
  const materials = new Map(
    [...used].map((source, i) => [source, wanted[i]?.() ?? defaultMaterial(root.context)]),
  );
  const shared = {
    accessors,
    unpacked,
    rgba: new Map(),
    finite: new Map(),
    badNormals: new Map(),
    tangents: new Map(),
  };
  const poses = new Map<string, MeshPart[]>();
  return (node, joints) => {
    const mesh = node.link("mesh", "meshes");
    if (!mesh) return [];
    const own = node.numbers("weights");
    return cached(poses, `${mesh.path} ${own} ${node.integer("skin")}`, () => {
      const weights = own ?? mesh.numbers("weights") ?? [];
      return mesh.objects("primitives").flatMap((primitive, index) => {
        // Each pose reads the primitives again, however little they hold.
        root.context.spendBytes(1000);
        const { material, uvSets } = materials.get(primitive.link("material", "materials"))!;
        const geometry = readPrimitive(primitive, { ...shared, uvSets, weights, joints });
        return geometry
          ? [{ name: mesh.string("name"), geometry, material, primitive: index }]
          : [];
      });
    });
  };
}
