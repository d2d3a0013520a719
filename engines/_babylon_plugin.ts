import { babylonShader } from "./_babylon_shader.ts";
import type { Material, Matrix, Namespace, Node, SubMesh, Texture } from "./_babylon_types.ts";
import type { Prepared, Surface } from "./_prepare.ts";

/** A bake, and the meshes that it lights. */
export interface Lighting {
  bake: Prepared<Texture>;
  surfaces: Map<Node, Surface<Texture>>;
  /** The matrix from the world to the bake's space, as things stand now. */
  toBake(): Matrix;
}

/** A material's plugin. It cannot be removed, but without `lighting` it does nothing. */
export interface BakePlugin {
  lighting?: Lighting;
}

interface UniformBuffer {
  updateMatrix(name: string, matrix: Matrix): void;
  updateFloat(name: string, value: number): void;
}

const NAME = "Cubelight", WGSL = 1;

/** The defines for a mesh. Babylon.js keeps them for each mesh, so no material is copied. */
function definesOf(lighting?: Lighting, mesh?: Node): Record<string, number | boolean> {
  const surface = mesh && lighting?.surfaces.get(mesh), lightmap = surface?.lightmap;
  return {
    BAKED_ID: surface ? lighting!.bake.codeId : 0,
    BAKED_UV: lightmap ? lightmap.texCoord + 1 : 0,
    BAKED_LIGHTMAP: !!lightmap,
    BAKED_LIGHTS: !!surface?.replacesLights,
    BAKED_REFLECTIONS: !!surface && !!lighting!.bake.contents.reflections,
  };
}

/** The plugin of a PBR material, which gets one if it has none. */
export function pluginOf(BABYLON: Namespace, material: Material): BakePlugin {
  const known = material.pluginManager?.getPlugin(NAME);
  if (known) return known;
  const plugin = new class extends BABYLON.MaterialPluginBase {
    lighting?: Lighting;

    getClassName() {
      return NAME;
    }

    isCompatible() {
      return true;
    }

    prepareDefinesBeforeAttributes(defines: Record<string, unknown>, _: unknown, mesh: Node) {
      const { BAKED_UV: set } = Object.assign(defines, definesOf(this.lighting, mesh));
      if (set) defines._needUVs = defines[`MAINUV${set}`] = true;
    }

    getSamplers(samplers: string[]) {
      samplers.push("bakedAtlas", "bakedMap");
    }

    getUniforms(language: number) {
      return {
        ubo: [
          { name: "bakedFrame", size: 16, type: "mat4" },
          { name: "bakedScale", size: 1, type: "float" },
        ],
        fragment: language === WGSL ? "" : "uniform mat4 bakedFrame;\nuniform float bakedScale;",
      };
    }

    // Unlike `bindForSubMesh`, this runs for a mesh whose material the last mesh had too.
    hardBindForSubMesh(buffer: UniformBuffer, _scene: unknown, _engine: unknown, part: SubMesh) {
      const { lighting } = this, surface = lighting?.surfaces.get(part.getRenderingMesh());
      if (!lighting || !surface) return;
      buffer.updateMatrix("bakedFrame", lighting.toBake());
      part.effect.setTexture("bakedAtlas", lighting.bake.atlas);
      if (!surface.lightmap) return;
      buffer.updateFloat("bakedScale", surface.lightmap.scale);
      part.effect.setTexture("bakedMap", surface.lightmap.texture);
    }

    getCustomCode(stage: string, language: number) {
      if (stage !== "fragment") return null;
      return babylonShader(this.lighting?.bake, language === WGSL ? "wgsl" : "glsl");
    }
  }(material, NAME, 900, definesOf());
  plugin.registerForExtraEvents = plugin.doNotSerialize = true;
  plugin._enable(true);
  return plugin;
}
