// The nodes of a scene as those of a glTF document.
import type { Vec3 } from "../geometry/mesh.ts";
import type { GltfSource } from "../loaders/gltf_source.ts";
import type { Geometry } from "../scene/geometry.ts";
import { Light } from "../scene/light.ts";
import type { Material } from "../scene/material.ts";
import type { Scene } from "../scene/scene.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { Viewpoint } from "../scene/viewpoint.ts";
import { cached } from "./_cached.ts";
import { MaterialConverter } from "./_convert_materials.ts";
import { primitiveMaker } from "./_convert_meshes.ts";
import type { Draft, GltfNode } from "./_gltf_transform.ts";
import { placeNode } from "./_place_node.ts";

const SHOWN = { active: true, visible: true };

function isIdentity(matrix: Float64Array): boolean {
  return matrix.every((value, at) => value === (at % 5 ? 0 : 1));
}

/** A light that does not fade as glTF's do is given the strength that it has at `distance`. */
function addLight(
  node: GltfNode,
  light: Light,
  { draft, distance }: { draft: Draft; distance: number },
): void {
  const { type, color, attenuation: [constant, linear, square], range } = light;
  let scale = 1;
  if (type !== "directional" && (constant || linear || square !== 1)) {
    const divisor = constant + linear * distance + square * distance ** 2;
    scale = distance ** 2 / Math.max(divisor, light.falloff === "vrml" ? 1 : 1e-12);
    if (constant || linear) {
      draft.warn(
        "glTF's lights fade with the square of the distance, so the written ones only come near the scene's",
      );
    }
  }
  const peak = Math.max(...color, 1),
    outer = Math.min(Math.max(light.outerConeAngle, 1e-3), Math.PI / 2);
  const made = draft.document.createExtension(draft.extensions.KHRLightsPunctual)
    .createLight(light.name).setType(type)
    .setColor(color.map((value) => Math.max(value / peak, 0)) as Vec3)
    .setIntensity(Math.max(light.intensity * peak * scale, 0))
    .setRange(type !== "directional" && range > 0 && range < Infinity ? range : null)
    .setOuterConeAngle(outer).setInnerConeAngle(Math.min(light.innerConeAngle, outer * 0.999));
  node.setExtension("KHR_lights_punctual", made);
}

/** Turns the document's scene as its tree has been turned since it was loaded. */
function followTree({ tree }: GltfSource, draft: Draft): void {
  const root = draft.document.getRoot();
  if (isIdentity(tree.worldMatrix)) return;
  const top = root.getDefaultScene() ?? root.listScenes()[0], outer = draft.document.createNode();
  const inner = placeNode(outer, { matrix: tree.worldMatrix, draft });
  for (const child of top.listChildren()) inner.addChild(child);
  top.addChild(outer);
}

/** Adds the shown nodes of a scene to a document, but for those that were read from it. */
export async function convertScene(
  scene: Scene,
  { draft, source }: { draft: Draft; source?: GltfSource },
): Promise<void> {
  const { document } = draft, root = document.getRoot();
  if (!root.listScenes().length) {
    const made = document.createScene(scene.name);
    for (const node of root.listNodes()) if (!node.getParentNode()) made.addChild(node);
    root.setDefaultScene(made);
  }
  if (source) followTree(source, draft);
  const top = root.getDefaultScene() ?? root.listScenes()[0];
  const materials = new MaterialConverter(draft), primitiveOf = primitiveMaker(draft);
  const meshes = new Map<Geometry, Map<Material, ReturnType<GltfNode["getMesh"]>>>();
  const meshOf = (shape: Shape) =>
    cached(cached(meshes, shape.geometry, () => new Map()), shape.material, () => {
      const primitive = primitiveOf(shape)?.setMaterial(
        materials.convert(shape.material, shape.blending),
      );
      return primitive ? document.createMesh(shape.name).addPrimitive(primitive) : null;
    });
  const { min, max } = scene.bounds(), across = Math.hypot(...max.map((high, i) => high - min[i]));
  const size = across > 0 && across < Infinity ? across : 1;

  const holders = new Map<SceneNode, GltfNode | typeof top>();
  for (const one of scene.traverse(SHOWN)) {
    const holder = one === scene ? top : holders.get(one.parent!);
    if (!holder || one === source?.tree) continue;
    const hasContent = one instanceof Shape || one instanceof Light || one instanceof Viewpoint;
    if (!hasContent && (one === scene || !one.name) && isIdentity(one.matrix)) {
      holders.set(one, holder);
      continue;
    }
    const outer = document.createNode(one.name),
      node = placeNode(outer, { matrix: one.matrix, draft });
    holder.addChild(outer);
    holders.set(one, node);
    if (one instanceof Light) addLight(node, one, { draft, distance: size / 4 });
    if (one instanceof Viewpoint) {
      node.setCamera(
        document.createCamera(one.name).setYFov(Math.PI / 4).setZNear(size / 1e4).setZFar(
          size * 100,
        ),
      );
    }
    if (one instanceof Shape) {
      node.setMesh(meshOf(one));
      draft.places.set(one, { node, primitive: 0 });
    }
  }
  await materials.encodeImages();
}
