import { prepare } from "./_prepare.ts";
import { swapMaterials } from "./_swap_materials.ts";
import { nodeMethods, type NodeNamespace } from "./_three_nodes.ts";
import type { Lighting, Material, Object3D, Texture } from "./_three_types.ts";
import { patchWebGlShader } from "./_three_webgl.ts";
import type { AppliedBake, ApplyBakeOptions } from "./apply_options.ts";

interface Namespace extends Partial<NodeNamespace> {
  DataTexture: new (data: Uint16Array, width: number, height: number) => Texture;
}

const HALF_FLOAT = 1016, LINEAR_FILTER = 1006;

function takesLight(material: Material): boolean {
  return material.lightMap !== undefined && !material.isMeshBasicMaterial &&
    !material.isMeshBasicNodeMaterial;
}

/** A copy of a material that either renderer lights from the bake. */
function litCopy(original: Material, lighting: Lighting & { three: Namespace }): Material {
  const { three, bake, surface: { lightmap, replacesLights } } = lighting;
  const copy = original.clone();
  // `clone` leaves out the application's own defines, and its patch, which runs before ours.
  if (original.defines) copy.defines = { ...original.defines };
  copy.onBeforeCompile = (shader, renderer) => {
    original.onBeforeCompile.call(copy, shader, renderer);
    patchWebGlShader(shader, lighting);
  };
  copy.customProgramCacheKey = () =>
    [original.customProgramCacheKey(), bake.id, lightmap?.texCoord, replacesLights].join();
  return Object.assign(
    copy,
    // A lightmap has the occlusion in it.
    lightmap
      ? { lightMap: lightmap.texture, lightMapIntensity: lightmap.scale, aoMap: null }
      : { lightMap: null },
    three.TSL && nodeMethods(three as NodeNamespace, lighting),
  );
}

/**
 * Lights a three.js object and all below it from a bake's folder: lightmaps where there are any,
 * probes elsewhere, and the reflections. Each mesh gets a copy of its material.
 *
 * @example
 * ```ts ignore
 * import * as THREE from "three"; // or "three/webgpu"
 * import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
 * import { applyBakeToThree } from "@cubelight/std/engines";
 *
 * const { scene } = await new GLTFLoader().loadAsync("baked/scene.glb");
 * const baked = await applyBakeToThree(THREE, scene, { from: "baked/" });
 * baked.undo();
 * ```
 *
 * @param three The namespace of `three/webgpu` for `WebGPURenderer`. `WebGLRenderer` needs only
 * `{ DataTexture }`.
 * @param object An `Object3D`, such as a loaded glTF's `scene`.
 */
export async function applyBakeToThree(
  three: object,
  object: object,
  options: ApplyBakeOptions,
): Promise<AppliedBake> {
  const THREE = three as Namespace, root = object as Object3D;
  if (!THREE?.DataTexture || !root?.traverse) {
    throw new TypeError("Give the namespace of three.js, then an Object3D such as gltf.scene");
  }
  const bake = await prepare<Texture>(options, {
    upload: ({ data, width, height }, channel) =>
      Object.assign(new THREE.DataTexture(data, width, height), {
        type: HALF_FLOAT,
        minFilter: LINEAR_FILTER,
        magFilter: LINEAR_FILTER,
        channel,
        needsUpdate: true,
      }),
    free: (texture) => texture.dispose(),
  });
  let frame = options.frame as Object3D | undefined;
  root.traverse(({ geometry }) => frame ??= geometry?.userData.lightmap && root);
  const matrix = root.matrixWorld.clone().identity();
  const toBake = () => frame ? matrix.copy(frame.matrixWorld).invert() : matrix;
  const { swap, undo } = swapMaterials<Material, Texture>(
    (material, surface) => litCopy(material, { three: THREE, bake, surface, toBake }),
    (copy) => copy.dispose(),
  );
  const add = (node: object) =>
    (node as Object3D).traverse((mesh) => {
      if (!mesh.isMesh) return;
      const { userData: { lightmap: place }, attributes } = mesh.geometry;
      const surface = bake.surface(attributes[`uv${place?.texCoord || ""}`] ? place : undefined);
      if (!surface) return;
      if (Array.isArray(mesh.material)) {
        // Clones of a mesh may share the list.
        const list = mesh.material = [...mesh.material];
        list.forEach((material, key) => takesLight(material) && swap(list, { key, surface }));
      } else if (takesLight(mesh.material)) {
        swap(mesh as { material: Material }, { key: "material", surface });
      }
    });
  add(root);
  bake.checkMatched();
  return {
    add,
    undo() {
      undo();
      bake.dispose();
    },
  };
}
