import { type Lighting, pluginOf } from "./_babylon_plugin.ts";
import type { Material, Namespace, Node, Scene, Texture } from "./_babylon_types.ts";
import type { Gltf, Place } from "./_contents.ts";
import { prepare } from "./_prepare.ts";
import type { AppliedBake, ApplyBakeOptions } from "./apply_options.ts";

const RGBA = 5, BILINEAR = 2, HALF_FLOAT = 2, CLAMP = 0;

/** The meshes of a scene, an asset container, a loader's result or a node. */
function meshesOf(target: object): Node[] {
  return (target as Scene).meshes ?? [target as Node, ...(target as Node).getChildMeshes()];
}

/** The loader drops a primitive's `extras`, but notes which primitive a mesh was. */
function placeOf(mesh: Node, gltf?: Gltf): Place | undefined {
  const [, m, p] =
    /\/meshes\/(\d+)\/primitives\/(\d+)/.exec(`${mesh._internalMetadata?.gltf?.pointers}`) ?? [];
  const primitive = gltf?.meshes?.[+m]?.primitives[+p], place = primitive?.extras?.lightmap;
  // Another file has primitives of the same numbers.
  const same = place &&
    mesh.isVerticesDataPresent(place.texCoord ? `uv${place.texCoord + 1}` : "uv") &&
    mesh.getTotalVertices() === gltf!.accessors[primitive.attributes.POSITION].count;
  return same ? place : undefined;
}

/** The node that the loader put a model under, which mirrors it in a left-handed scene. */
function modelRoot(node: Node | null | undefined): Node | undefined {
  return node?.name === "__root__" ? node : node ? modelRoot(node.parent) : undefined;
}

/**
 * Lights a Babylon.js scene from a bake's folder: lightmaps where there are any, probes elsewhere,
 * and the reflections. It adds a plugin to each `PBRMaterial`, in either handedness.
 *
 * @example
 * ```ts ignore
 * import * as BABYLON from "@babylonjs/core";
 * import "@babylonjs/loaders/glTF";
 * import { applyBakeToBabylon } from "@cubelight/std/engines";
 *
 * await BABYLON.AppendSceneAsync("baked/scene.glb", scene);
 * const baked = await applyBakeToBabylon(BABYLON, scene, { from: "baked/" });
 * baked.undo();
 * ```
 *
 * @param babylon The namespace, or just `{ MaterialPluginBase, Matrix, RawTexture }`.
 * @param target A `Scene`, an `AssetContainer` or a node.
 */
export async function applyBakeToBabylon(
  babylon: object,
  target: object,
  options: ApplyBakeOptions,
): Promise<AppliedBake> {
  const BABYLON = babylon as Namespace, given = target as Partial<Scene & Node>;
  if (!BABYLON?.MaterialPluginBase || !given?.meshes && !given?.getChildMeshes) {
    throw new TypeError("Give the namespace of Babylon.js, then a scene or a node");
  }
  const scene = meshesOf(target)[0]?.getScene() ?? target as Scene;
  const bake = await prepare<Texture>(options, {
    upload: ({ data, width, height }) =>
      Object.assign(
        new BABYLON.RawTexture(
          data,
          width,
          height,
          RGBA,
          scene,
          false,
          false,
          BILINEAR,
          HALF_FLOAT,
        ),
        { wrapU: CLAMP, wrapV: CLAMP },
      ),
    free: (texture) => texture.dispose(),
  });
  const gltf = await bake.contents.lightmaps?.readGltf().catch((error) => {
    bake.dispose();
    throw error;
  });
  const frame = options.frame as Node | undefined ??
    modelRoot(meshesOf(target).find((mesh) => placeOf(mesh, gltf)));
  const matrix = BABYLON.Matrix.Scaling(scene.useRightHandedSystem ? 1 : -1, 1, 1);
  const toBake = () => (frame?.getWorldMatrix().invertToRef(matrix), matrix);
  const lighting: Lighting = { bake, surfaces: new Map(), toBake };
  const materials = new Set<Material>(), unlike = new Set<string>();
  const restores: (() => void)[] = [];
  const { onWarning = options.onNote ?? console.warn } = options;
  const add = (node: object) => {
    for (const each of meshesOf(node)) {
      const mesh = each.sourceMesh ?? each, own = mesh.material;
      const surface = own && bake.surface(placeOf(mesh, gltf));
      if (!surface) continue;
      for (const material of own.subMaterials ?? [own]) {
        if (material?.clearCoat) {
          pluginOf(BABYLON, material).lighting = lighting;
          lighting.surfaces.set(mesh, surface);
          materials.add(material);
        } else if (/^(Standard|OpenPBR)Material$/.test(material?.getClassName() ?? "")) {
          unlike.add(mesh.name);
        }
      }
    }
    // Such a light stands in for the sky and the ground, which the bake holds.
    for (const light of scene.lights) {
      if (light.getClassName() !== "HemisphericLight") continue;
      const listed = new Set(light.excludedMeshes);
      const meshes = [...lighting.surfaces.keys()].filter((mesh) => !listed.has(mesh));
      light.excludedMeshes = [...listed, ...meshes];
      const ours = new Set(meshes);
      restores.push(() => light.excludedMeshes = light.excludedMeshes.filter((m) => !ours.has(m)));
    }
    for (const material of materials) material.markDirty(true);
    if (unlike.size) {
      onWarning(`Only a PBRMaterial takes a bake, unlike the materials of ${[...unlike]}`);
    }
    unlike.clear();
  };
  add(target);
  bake.checkMatched();
  return {
    add,
    undo() {
      for (const material of materials) {
        const plugin = pluginOf(BABYLON, material);
        if (plugin.lighting === lighting) plugin.lighting = undefined;
        material.markDirty(true);
      }
      for (const restore of restores.splice(0)) restore();
      materials.clear();
      bake.dispose();
    },
  };
}
