import type { Place } from "./_contents.ts";
import { playCanvasChunks } from "./_play_canvas_chunks.ts";
import type {
  App,
  Entity,
  GraphNode,
  Mat4,
  Material,
  Namespace,
  Texture,
} from "./_play_canvas_types.ts";
import { prepare, type Prepared, type Surface } from "./_prepare.ts";
import { swapMaterials } from "./_swap_materials.ts";
import type { AppliedBake, ApplyBakeOptions } from "./apply_options.ts";

const RGBA16F = 12, LINEAR = 1, CLAMP = 1;

/** Each loaded mesh that has a lightmap: its place there, and its node as it stood in the file. */
function placesOf(app: App): Map<object, Place & { node: GraphNode }> {
  const places = new Map<object, Place & { node: GraphNode }>();
  for (const { type, resource } of app.assets.list()) {
    const data = type === "container" ? resource?.data : undefined;
    data?.gltf.nodes?.forEach(({ mesh = -1 }, index) => {
      data.gltf.meshes?.[mesh]?.primitives.forEach(({ extras }, primitive) => {
        const loaded = data.renders[mesh].meshes[primitive], node = data.nodes[index];
        if (extras?.lightmap) places.set(loaded, { ...extras.lightmap, node });
      });
    });
  }
  return places;
}

/** The loader makes an unlit material by switching off both. Our copies keep the second on. */
function takesLight({ useLighting, useSkybox }: Material): boolean {
  return useLighting || useSkybox;
}

/** A copy of a material that the bake lights. */
function litCopy(
  original: Material,
  { bake, surface, toBake }: { bake: Prepared<Texture>; surface: Surface<Texture>; toBake: Mat4 },
): Material {
  const copy = original.clone(), { lightmap, replacesLights } = surface;
  // A lightmap has the occlusion in it.
  if (lightmap) {
    Object.assign(copy, { lightMap: lightmap.texture, lightMapUv: lightmap.texCoord, aoMap: null });
  }
  copy.useLighting = !replacesLights;
  copy.useSkybox ||= replacesLights;
  copy.ambient.set(1, 1, 1);
  for (const language of ["glsl", "wgsl"] as const) {
    const chunks = copy.getShaderChunks(language);
    for (const [name, code] of Object.entries(playCanvasChunks(bake, { surface, language }))) {
      chunks.set(name, (name.startsWith("litUser") && chunks.get(name) || "") + code);
    }
  }
  copy.onUpdateShader = (given) => {
    const options = original.onUpdateShader?.(given) ?? given, { litOptions } = options;
    if (bake.contents.reflections || litOptions.reflectionSource === "none") {
      litOptions.reflectionSource = "cubeMap";
    }
    // Its name notwithstanding, this keeps the ambient term beside a lightmap.
    litOptions.lightMapWithoutAmbient = true;
    return options;
  };
  copy.setParameter("bakedAtlas", bake.atlas);
  copy.setParameter("bakedFrame", toBake.data);
  copy.update();
  return copy;
}

/**
 * Lights a PlayCanvas entity and all below it from a bake's folder: lightmaps where there are any,
 * probes elsewhere, and the reflections. Each mesh instance gets a copy of its `StandardMaterial`.
 *
 * @example
 * ```ts ignore
 * import * as pc from "playcanvas";
 * import { applyBakeToPlayCanvas } from "@cubelight/std/engines";
 *
 * const room = asset.resource.instantiateRenderEntity(); // the container baked/scene.glb
 * app.root.addChild(room);
 * const baked = await applyBakeToPlayCanvas(pc, room, { from: "baked/" });
 * baked.undo();
 * ```
 *
 * @param playCanvas The namespace, or just `{ Mat4, Texture }`.
 * @param entity An `Entity`, such as `app.root`.
 */
export async function applyBakeToPlayCanvas(
  playCanvas: object,
  entity: object,
  options: ApplyBakeOptions,
): Promise<AppliedBake> {
  const pc = playCanvas as Namespace, app = (entity as Entity)?._app;
  if (!pc?.Mat4 || !app) throw new TypeError("Give the namespace of PlayCanvas, then an Entity");
  const bake = await prepare<Texture>(options, {
    upload: ({ data, width, height }) =>
      new pc.Texture(app.graphicsDevice, {
        width,
        height,
        levels: [data],
        format: RGBA16F,
        mipmaps: false,
        minFilter: LINEAR,
        addressU: CLAMP,
        addressV: CLAMP,
      }),
    free: (texture) => texture.destroy(),
  });
  // The model's root may be one of the file's own nodes, so a mesh tells how it has been moved.
  let frame = options.frame as GraphNode | undefined, baked = new pc.Mat4();
  const toBake = new pc.Mat4();
  const follow = () => frame && toBake.mul2(baked, toBake.copy(frame.getWorldTransform()).invert());
  const { swap, undo } = swapMaterials<Material, Texture>(
    (material, surface) => litCopy(material, { bake, surface, toBake }),
    (copy) => copy.destroy(),
  );
  const add = (node: object) => {
    const places = placesOf(app);
    const components = ["render", "model"].flatMap((type) => (node as Entity).findComponents(type));
    for (const instance of components.flatMap(({ meshInstances }) => meshInstances ?? [])) {
      const place = places.get(instance.mesh), surface = bake.surface(place);
      if (place && !frame) [frame, baked] = [instance.node, place.node.getWorldTransform()];
      if (surface && takesLight(instance.material)) swap(instance, { key: "material", surface });
    }
  };
  add(entity);
  bake.checkMatched();
  const listener = app.on("prerender", follow);
  return {
    add,
    undo() {
      listener.off();
      undo();
      bake.dispose();
    },
  };
}
