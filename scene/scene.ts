import type { Box } from "../geometry/box.ts";
import type { BuildBvhOptions } from "../geometry/build_bvh.ts";
import type { Frustum } from "../geometry/frustum.ts";
import type { InstanceBvh } from "../geometry/instance_bvh.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Ray, Segment } from "../geometry/ray.ts";
import type { FloatImage, Image } from "../images/image.ts";
import { isBackground, isStringList } from "./_accepts.ts";
import { boundsOf, measureShapes } from "./_measure_shapes.ts";
import { SceneIndex } from "./_scene_index.ts";
import { queryMask } from "./_shape_tree.ts";
import type { ShapeHit, ShapeRaycastOptions } from "./shape_hit.ts";
import type { PropertyDeclarations } from "./component.ts";
import { Light } from "./light.ts";
import type { Texture } from "./material.ts";
import { type NodeFilter, SceneNode } from "./scene_node.ts";
import { Shape } from "./shape.ts";
import { Viewpoint } from "./viewpoint.ts";

/** The size of a scene in the world. The box is its triangles'; if it has none, that of the rest. */
export interface SceneStats extends Box {
  /** How many shapes there are; each instance counts. */
  shapes: number;
  /** How many triangles their coarse meshes have. */
  triangles: number;
  /** The area of those triangles. */
  area: number;
}

/** Options for casting a ray at a scene. Only active shapes are ever hit. */
export interface SceneRaycastOptions extends ShapeRaycastOptions {
  /** Whether only visible shapes are hit. Default false. */
  visible?: boolean;
  /** Whether only collidable shapes are hit. Default true. */
  collidable?: boolean;
}

/** Options for building the trees of all a scene's shapes. */
export type SceneTreeOptions = Pick<BuildBvhOptions, "signal" | "onProgress">;

const SHOWN: NodeFilter = { active: true, visible: true };

// Which shapes a ray may hit, as the top-level tree wants to be told.
function maskOf({ visible = false, collidable = true }: SceneRaycastOptions): number {
  return queryMask({ visible, collidable });
}

/**
 * The root of a tree of nodes, which answers questions about all its shapes at once.
 *
 * @example
 * ```ts
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [2, 2, 2] } }));
 * assertEquals(scene.stats().area, 24);
 * ```
 */
export class Scene extends SceneNode {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "Scene";
  /** The properties that it adds to a node's. */
  static override readonly properties: PropertyDeclarations = {
    background: { section: "basic", accepts: isBackground },
    warnings: { accepts: isStringList },
  };

  /** What its loader had to pass over or guess. */
  warnings: string[] = [];
  /** The light from far away: a linear colour or a panorama. */
  background: Vec3 | FloatImage | undefined = undefined;
  #index: SceneIndex | undefined;

  /** Its shapes, in order. Default: all. */
  shapes(filter: NodeFilter = {}): Shape[] {
    return this.#collect(Shape, filter);
  }

  /** How many shapes it has. Default: all count. */
  countShapes(filter: NodeFilter = {}): number {
    let count = 0;
    for (const node of this.traverse(filter)) if (node instanceof Shape) count++;
    return count;
  }

  /** Its lights, in order. Default: the active ones. */
  lights(filter: NodeFilter = { active: true }): Light[] {
    return this.#collect(Light, filter);
  }

  /** Its viewpoints, in order. Default: the active ones. */
  viewpoints(filter: NodeFilter = { active: true }): Viewpoint[] {
    return this.#collect(Viewpoint, filter);
  }

  /** The smallest world box around its shapes, but those scaled to nothing. Default: the shown ones. */
  bounds(filter: NodeFilter = SHOWN): Box {
    return boundsOf(this.shapes(filter));
  }

  /** Counts and measures its shapes in the world. Default: the active and visible ones. */
  stats(filter: NodeFilter = SHOWN): SceneStats {
    return measureShapes(this.shapes(filter));
  }

  /** The textures of its shapes, each once. Default: of all shapes. */
  textures(filter: NodeFilter = {}): Texture[] {
    return [...new Set(this.shapes(filter).flatMap((shape) => shape.textures()))];
  }

  /** Whether any of its shapes uses this texture or image. Default: all shapes count. */
  usesTexture(texture: Texture | Image, filter: NodeFilter = {}): boolean {
    return this.shapes(filter).some((shape) => shape.usesTexture(texture));
  }

  /** The shapes that may be in a frustum, in order. Default: of the active and visible ones. */
  cull(frustum: Frustum, filter: NodeFilter = SHOWN): Shape[] {
    return this.shapes(filter).filter((shape) => shape.inFrustum(frustum));
  }

  /**
   * The top-level tree, whose instances are `shapes({ active: true })`, with the shapes' own trees
   * built. It is rebuilt when nodes come, go or change `active`, or once most shapes have moved.
   */
  tree(options: SceneTreeOptions = {}): InstanceBvh {
    return this.#currentIndex(options).shapes.tree;
  }

  /** Finds the nearest hit of a ray or segment in world space. */
  raycast(ray: Ray | Segment, options: SceneRaycastOptions = {}): ShapeHit | undefined {
    return this.#currentIndex().shapes.raycast(ray, options, maskOf(options));
  }

  /** Finds every hit of a ray or segment in world space, nearest first. */
  raycastAll(ray: Ray | Segment, options: SceneRaycastOptions = {}): ShapeHit[] {
    return this.#currentIndex().shapes.raycastAll(ray, options, maskOf(options));
  }

  /** Lets go of the top-level tree. */
  protected override release(): void {
    this.#index = undefined;
    super.release();
  }

  #currentIndex(options?: SceneTreeOptions): SceneIndex {
    if (!this.#index?.refresh()) this.#index = new SceneIndex(this, options);
    return this.#index!;
  }

  #collect<T>(type: new (...args: never[]) => T, filter: NodeFilter): T[] {
    const found: T[] = [];
    for (const node of this.traverse(filter)) if (node instanceof type) found.push(node);
    return found;
  }
}
