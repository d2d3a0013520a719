import type { Box } from "../geometry/box.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { isSeeThrough } from "./_blending.ts";
import { GeometryCache } from "./_geometry_cache.ts";
import type { Geometry } from "./geometry.ts";
import type { Material } from "./material.ts";
import { SceneNode, type SceneNodeOptions } from "./scene_node.ts";

/** Options for the {@linkcode Shape} constructor. */
export interface ShapeOptions extends SceneNodeOptions {
  /** What it is made of. */
  geometry: Geometry;
  /** Default: white and opaque. */
  material?: Material;
  /** Default true. */
  shadowCaster?: boolean;
}

/** Geometry with a material and a place. */
export class Shape extends SceneNode {
  /** What it is made of. */
  geometry: Geometry;
  /** How it looks. */
  material: Material;
  /** Whether it keeps light from what is behind it. */
  shadowCaster: boolean;

  /** Makes a shape. */
  constructor(options: ShapeOptions) {
    super(options);
    this.geometry = options.geometry;
    this.material = options.material ?? {};
    this.shadowCaster = options.shadowCaster ?? true;
  }

  /** Its triangles, in its own space. */
  mesh({ fine }: { fine?: boolean } = {}): Mesh {
    return GeometryCache.of(this.geometry).mesh(fine);
  }

  /** The smallest world box around it. */
  bounds(): Box {
    return GeometryCache.of(this.geometry).extent().transformed(this.worldMatrix);
  }

  /** Whether it needs alpha blending. */
  get blending(): boolean {
    const { alphaMode = "auto", alpha = 1, baseTexture } = this.material;
    if (alphaMode !== "auto") return alphaMode === "blend";
    return alpha < 1 || GeometryCache.of(this.geometry).seeThrough() ||
      (baseTexture !== undefined && isSeeThrough(baseTexture.image));
  }
}
