import type { Vec3 } from "../geometry/mesh.ts";
import { isNumber, isVec3 } from "./_accepts.ts";
import { worldForward, worldOrigin } from "./_placement.ts";
import type { PropertyDeclarations } from "./component.ts";
import { SceneNode, type SceneNodeOptions } from "./scene_node.ts";

/** How a light spreads. */
export type LightType = "point" | "spot" | "directional";

/** Options for the {@linkcode Light} constructor; the properties of the same names explain them. */
export interface LightOptions extends SceneNodeOptions {
  /** Default `"point"`. */
  type?: LightType;
  /** Default white. */
  color?: Vec3;
  /** Default 1. */
  intensity?: number;
  /** Default `Infinity`. */
  range?: number;
  /** Default `[0, 0, 1]`, the inverse square. */
  attenuation?: Vec3;
  /** Default 0. */
  innerConeAngle?: number;
  /** Default π/4. */
  outerConeAngle?: number;
  /** Default `"gltf"`. */
  falloff?: "gltf" | "vrml";
  /** Default 0. */
  dropOffRate?: number;
}

/**
 * A light without size, at its node's origin and shining along local −Z.
 *
 * Irradiance at the world distance r is color · intensity / (a₀ + a₁r + a₂r²), and
 * color · intensity for a directional light.
 *
 * @example
 * ```ts
 * import { Light, Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Light({ type: "directional", intensity: 3 }));
 * assertEquals(scene.lights()[0].worldDirection, [0, 0, -1]);
 * ```
 */
export class Light extends SceneNode {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "Light";
  /** The properties that it adds to a node's. */
  static override readonly properties: PropertyDeclarations = {
    type: { section: "basic" },
    color: { section: "basic", accepts: isVec3 },
    intensity: { section: "basic", accepts: isNumber },
    range: { accepts: isNumber },
    attenuation: { accepts: isVec3 },
    innerConeAngle: { accepts: isNumber },
    outerConeAngle: { accepts: isNumber },
    falloff: { accepts: (value: unknown): boolean => value === "gltf" || value === "vrml" },
    dropOffRate: { accepts: isNumber },
  };

  #type: LightType = "point";
  /** Linear RGB. */
  color: Vec3;
  /** Candela, or lux for a directional light. */
  intensity: number;
  /** The world distance beyond which it gives no light. */
  range: number;
  /** The constant, linear and quadratic terms of the divisor. */
  attenuation: Vec3;
  /** Radians from the axis within which a spot has its full strength. */
  innerConeAngle: number;
  /** Radians from the axis beyond which a spot gives no light. */
  outerConeAngle: number;
  /**
   * `"gltf"`: the cone and the range fade as in KHR_lights_punctual. `"vrml"`: the divisor is at
   * least 1, the cone fades linearly with the angle, and the range is a hard cut.
   */
  falloff: "gltf" | "vrml";
  /** With `"vrml"`, the power of the cosine from the axis that multiplies a spot. */
  dropOffRate: number;

  /** Makes a light. */
  constructor(options: LightOptions = {}) {
    super(options);
    this.type = options.type ?? "point";
    this.color = options.color ?? [1, 1, 1];
    this.intensity = options.intensity ?? 1;
    this.range = options.range ?? Infinity;
    this.attenuation = options.attenuation ?? [0, 0, 1];
    this.innerConeAngle = options.innerConeAngle ?? 0;
    this.outerConeAngle = options.outerConeAngle ?? Math.PI / 4;
    this.falloff = options.falloff ?? "gltf";
    this.dropOffRate = options.dropOffRate ?? 0;
  }

  /** How it spreads. */
  get type(): LightType {
    return this.#type;
  }

  set type(type: LightType) {
    if (type !== "point" && type !== "spot" && type !== "directional") {
      throw new RangeError(`A light's type is "point", "spot" or "directional", not "${type}"`);
    }
    this.#type = type;
  }

  /** Where it is in the world. */
  get worldPosition(): Vec3 {
    return worldOrigin(this.worldMatrix);
  }

  /** The unit direction that it shines in, in the world. */
  get worldDirection(): Vec3 {
    return worldForward(this.worldMatrix);
  }
}
