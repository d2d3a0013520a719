import { ENTRIES } from "./_bake_shader.ts";
import { translate } from "./_dialect.ts";
import type { Lighting } from "./_three_types.ts";

type Operator = "assign" | "addAssign" | "mulAssign" | "mul" | "dot" | "sub" | "setGroup";

type Node =
  & Record<Operator, (other: unknown) => Node>
  & {
    [method in "toVar" | "clamp"]: () => Node;
  }
  & { transformDirection(matrix: Node): Node; onRenderUpdate(update: () => unknown): Node };

type Tsl =
  & Record<
    "vec3" | "float" | "uniform" | "texture" | "sampler" | "wgsl" | "glsl",
    (value: unknown) => Node
  >
  & Record<"wgslFn" | "glslFn", (code: string, includes: Node[]) => (...inputs: Node[]) => Node>
  & Record<"materialLightMap" | "positionWorld" | "normalView" | "clearcoatNormalView", Node>
  & Record<"positionViewDirection" | "cameraWorldMatrix" | "renderGroup", Node>
  & Record<"roughness" | "clearcoatRoughness", Node>;

/** What we use of the namespace of `three/webgpu`. */
export interface NodeNamespace {
  TSL: Tsl;
  IrradianceNode: new (irradiance: Node) => object;
}

interface Builder {
  renderer: { backend: { isWebGPUBackend?: boolean } };
  material: { envMap?: object; envNode?: object };
  environmentNode?: object;
  context: Record<"irradiance" | "iblIrradiance" | "radiance", Node> & {
    reflectedLight: Record<"directDiffuse" | "directSpecular", Node>;
  };
}

interface LightingModel {
  start(builder: Builder): void;
  direct(light: Record<"lightDirection" | "lightColor", Node>, builder: Builder): void;
  indirect(builder: Builder): void;
  /** Only the physical model has this. */
  indirectSpecular?: unknown;
  clearcoatRadiance?: Node;
  clearcoatSpecularDirect?: Node;
  sheenSpecularDirect?: Node;
}

/** three.js takes a GLSL parameter of the type `sampler2D` for a bare sampler, but not this one. */
const TEXTURE = "storageTexture";

/** Makes a lighting model swap its indirect light for the bake's, just before it uses it. */
function patchModel(model: LightingModel, { TSL, lighting }: { TSL: Tsl; lighting: Lighting }) {
  const { bake, surface, toBake } = lighting, { start, direct, indirect } = model;
  let sum: Node;
  model.start = (builder) => {
    sum = TSL.vec3(0).toVar();
    start.call(model, builder);
  };
  model.direct = (light, builder) => {
    sum.addAssign(light.lightColor.mul(TSL.normalView.dot(light.lightDirection).clamp()));
    direct.call(model, light, builder);
  };
  model.indirect = (builder) => {
    const { context, material } = builder, physical = !!model.indirectSpecular;
    const language = builder.renderer.backend.isWebGPUBackend ? "wgsl" : "glsl";
    const helpers = TSL[language](
      (language === "glsl" ? `#define ${TEXTURE} highp sampler2D` : "") +
        translate(bake.helpers, language),
    );
    const [irradiance, radiance, highlights] = Object.values(ENTRIES).map((code) =>
      TSL[`${language}Fn`](translate(code, language).replace("highp sampler2D", TEXTURE), [helpers])
    );
    const atlas = TSL.texture(bake.atlas);
    const where = [
      ...language === "wgsl" ? [atlas, TSL.sampler(atlas)] : [atlas],
      TSL.uniform(toBake()).setGroup(TSL.renderGroup).onRenderUpdate(toBake),
      TSL.positionWorld,
    ];
    const world = (view: Node) => view.transformDirection(TSL.cameraWorldMatrix);
    const light = TSL.vec3(
      surface.lightmap ? TSL.materialLightMap : irradiance(...where, world(TSL.normalView)),
    ).toVar();
    context.irradiance.assign(physical ? TSL.vec3(0) : light);
    context.iblIrradiance.assign(physical ? light : TSL.vec3(0));
    const hasOwn = material.envMap || material.envNode || builder.environmentNode;
    if (physical && (bake.contents.reflections || !hasOwn)) {
      const reflect = (normal: Node, roughness: Node) =>
        radiance(...where, world(normal), world(TSL.positionViewDirection), roughness, light);
      context.radiance.assign(reflect(TSL.normalView, TSL.roughness));
      model.clearcoatRadiance?.assign(reflect(TSL.clearcoatNormalView, TSL.clearcoatRoughness));
    }
    if (surface.replacesLights) {
      const { directDiffuse, directSpecular } = context.reflectedLight;
      directDiffuse.mulAssign(0);
      directSpecular.mulAssign(physical ? highlights(sum, light, TSL.roughness) : 0);
      model.clearcoatSpecularDirect?.mulAssign(highlights(sum, light, TSL.clearcoatRoughness));
      model.sheenSpecularDirect?.mulAssign(0);
    }
    indirect.call(model, builder);
  };
  return model;
}

/**
 * The methods that light a material in `WebGPURenderer`, on either back end. It turns a plain
 * material into a node material by copying its properties, and these with them.
 */
export function nodeMethods({ TSL, IrradianceNode }: NodeNamespace, lighting: Lighting): object {
  return {
    // A material is not lit at all unless the scene has a light, or it has one of its own.
    setupLightMap: () => new IrradianceNode(TSL.vec3(0)),
    setupLightingModel(builder: Builder) {
      const model = Object.getPrototypeOf(this).setupLightingModel.call(this, builder);
      return model && patchModel(model, { TSL, lighting });
    },
  };
}
