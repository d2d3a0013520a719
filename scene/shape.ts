import { type Box, transformBox } from "../geometry/box.ts";
import type { BuildBvhOptions } from "../geometry/build_bvh.ts";
import type { Bvh } from "../geometry/bvh.ts";
import { classifyBox, type Containment, type Frustum } from "../geometry/frustum.ts";
import { identityMatrix } from "../geometry/matrix.ts";
import type { Mesh } from "../geometry/mesh.ts";
import type { Ray, Segment } from "../geometry/ray.ts";
import { type Sphere, sphereFromBox } from "../geometry/sphere.ts";
import type { Image } from "../images/image.ts";
import { isBoolean, isMaterial } from "./_accepts.ts";
import { forgetAlpha, isSeeThrough } from "./_blending.ts";
import { GeometryCache } from "./_geometry_cache.ts";
import { checkGeometry } from "./_geometry_mesh.ts";
import { describeShape } from "./_describe.ts";
import { ShapeTree } from "./_shape_tree.ts";
import { placedTriangles } from "./_triangles.ts";
import type { PropertyDeclarations } from "./component.ts";
import type { Geometry } from "./geometry.ts";
import type { Material, Texture } from "./material.ts";
import { TEXTURE_SLOTS } from "./material_model.ts";
import { type NodeChange, SceneNode, type SceneNodeOptions } from "./scene_node.ts";
import type {
  ShapeDetailOptions,
  ShapeNormalsOptions,
  ShapeTriangle,
  ShapeTrianglesOptions,
  VertexArrays,
} from "./shape_data.ts";
import type { ShapeHit, ShapeRaycastOptions } from "./shape_hit.ts";

/** Options for the {@linkcode Shape} constructor. */
export interface ShapeOptions extends SceneNodeOptions {
  /** What it is made of. Shapes that are given the same object are instances. */
  geometry: Geometry;
  /** Default: white and opaque. */
  material?: Material;
  /** Default true. */
  shadowCaster?: boolean;
  /** Marks the geometry as one that changes often. Default: that is noticed. */
  dynamic?: boolean;
}

// What is known in world space, true while the matrix and the geometry are the same.
interface Placed {
  matrix: Float64Array;
  changedAt: number;
  box?: Box;
  rough?: Box;
  sphere?: Sphere;
  tree?: ShapeTree;
}

/**
 * Geometry with a material and a place, which keeps every answer until `changed` says otherwise.
 *
 * What its methods give belongs to it, and often to its other instances too: do not edit it.
 * Short arrays share buffers, so copy one before transferring it.
 *
 * @example
 * ```ts
 * import { Shape, type SphereGeometry } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const geometry: SphereGeometry = { type: "sphere", radius: 1 };
 * const ball = new Shape({ geometry });
 * assertEquals(ball.bounds().max[1], 1);
 * geometry.radius = 3;
 * ball.changed("geometry");
 * assertEquals(ball.bounds().max[1], 3);
 * ```
 */
export class Shape extends SceneNode {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "Shape";
  /** The properties that it adds to a node's. */
  static override readonly properties: PropertyDeclarations = {
    geometry: { section: "basic" },
    material: { section: "basic", accepts: isMaterial },
    shadowCaster: { accepts: isBoolean },
    dynamic: { accepts: isBoolean },
  };

  /** How it looks. */
  material: Material;
  /** Whether it keeps the light of lamps from what is behind it. */
  shadowCaster: boolean;
  #geometry: Geometry;
  #cache: GeometryCache | undefined;
  #placed: Placed | undefined;

  /** Makes a shape; without options, an empty one. */
  constructor(
    options: ShapeOptions = { geometry: { type: "points", positions: new Float32Array(0) } },
  ) {
    checkGeometry(options.geometry);
    super(options);
    this.#geometry = options.geometry;
    this.material = options.material ?? {};
    this.shadowCaster = options.shadowCaster ?? true;
    if (options.dynamic) this.dynamic = true;
  }

  /** What it is made of, as it was given. Assign another, or edit it and call `changed("geometry")`. */
  get geometry(): Geometry {
    return this.#geometry;
  }

  set geometry(geometry: Geometry) {
    checkGeometry(geometry);
    if (geometry === this.#geometry) return;
    this.#dropCaches();
    this.#geometry = geometry;
    // This is how a scene's top-level tree hears of it.
    super.changed("transform");
  }

  /** Whether its geometry changes often, so that the tree is refitted. Assigned, or noticed. */
  get dynamic(): boolean {
    return this._cache().dynamic;
  }

  set dynamic(dynamic: boolean) {
    this._cache().dynamic = dynamic;
  }

  /** The names of its parent, grandparent and great-grandparent; `""` where there is none. */
  get ancestorNames(): [string, string, string] {
    const parent = this.parent, grandparent = parent?.parent;
    return [parent?.name ?? "", grandparent?.name ?? "", grandparent?.parent?.name ?? ""];
  }

  /** A name for messages: its named near ancestors, its own name and its kind of geometry. */
  get label(): string {
    const path = [...this.ancestorNames.reverse(), this.name].filter(Boolean).join("/");
    return path ? `${path} (${this.#geometry.type})` : this.#geometry.type;
  }

  /** Whether it needs alpha blending, by its material, vertex colours and the texture's pixels. */
  get blending(): boolean {
    const { alphaMode = "auto", alpha = 1, baseTexture } = this.material;
    if (alphaMode !== "auto") return alphaMode === "blend";
    return alpha < 1 || this._cache().seeThrough() ||
      (baseTexture !== undefined && isSeeThrough(baseTexture.image));
  }

  /** Whether its triangle tree is built and up to date. */
  get hasTree(): boolean {
    return this._cache().hasTree;
  }

  /** Says what was edited in place; one call covers all instances of a geometry. Default: all. */
  override changed(...changes: NodeChange[]): void {
    super.changed(...changes);
    if (changes.length === 0 || changes.includes("geometry")) this._cache().changed();
    if (changes.length === 0 || changes.includes("material")) {
      for (const { image } of this.textures()) forgetAlpha(image);
    }
  }

  /** Its triangles in its own space; lines and points have none. */
  mesh({ fine }: ShapeDetailOptions = {}): Mesh {
    return this._cache().mesh(fine);
  }

  /** Its vertices in its own space, ready for GPU buffers. */
  arrays({ fine }: ShapeDetailOptions = {}): VertexArrays {
    return this._cache().arrays(fine);
  }

  /** How many vertices its mesh has. */
  vertexCount(options?: ShapeDetailOptions): number {
    return this.mesh(options).positions.length / 3;
  }

  /** How many triangles its mesh has. */
  triangleCount(options?: ShapeDetailOptions): number {
    return (options?.fine ? this.mesh(options) : this._cache().bareMesh()).indices.length / 3;
  }

  /**
   * Computed normals in its own space: one a vertex (`"smooth"`), a face (`"flat"`) or an index
   * (`"crease"`). For `"faces"` geometry they go by its polygons; for any other, by its mesh.
   */
  normals(kind: "smooth" | "flat" | "crease", options: ShapeNormalsOptions = {}): Float32Array {
    return this._cache().normals(kind, options);
  }

  /** Goes through its triangles, with their normals and texture coordinates. */
  triangles(options: ShapeTrianglesOptions = {}): Generator<ShapeTriangle, void, undefined> {
    const matrix = options.space === "local" ? identityMatrix() : this.worldMatrix;
    return placedTriangles(this.mesh(options), matrix);
  }

  /** The smallest box around it in its own space. */
  localBounds(): Box {
    return this._cache().extent().box;
  }

  /** The smallest box around it in the world. */
  bounds(): Box {
    const placed = this.#currentPlace();
    return placed.box ??= this._cache().extent().transformed(placed.matrix);
  }

  /** The sphere around its world box. */
  boundingSphere(): Sphere {
    return this.#currentPlace().sphere ??= sphereFromBox(this.bounds());
  }

  /** Whether its world box is outside a frustum, inside it, or may cross its surface. */
  classify(frustum: Frustum): Containment {
    // The turned local box is far cheaper than the tight one, and settles most cases.
    const placed = this.#currentPlace();
    const rough = classifyBox(
      frustum,
      placed.rough ??= transformBox(this.localBounds(), placed.matrix),
    );
    return rough === "intersecting" ? classifyBox(frustum, this.bounds()) : rough;
  }

  /** Whether any of it may be in a frustum; `false` is certain. */
  inFrustum(frustum: Frustum): boolean {
    return this.classify(frustum) !== "outside";
  }

  /** The tree of its coarse mesh in its own space, built on demand and good until that changes. */
  tree(): Bvh {
    return this._cache().tree();
  }

  /** Builds its tree anew, now. Limits that are given also hold for its later trees. */
  buildTree(options?: Omit<BuildBvhOptions, "indices">): Bvh {
    return this._cache().buildTree(options);
  }

  /** Finds the nearest hit of a ray or segment in world space, whatever the shape's flags are. */
  raycast(ray: Ray | Segment, options: ShapeRaycastOptions = {}): ShapeHit | undefined {
    return this.#placedTree().raycast(ray, options);
  }

  /** Finds every hit of a ray or segment in world space, nearest first. */
  raycastAll(ray: Ray | Segment, options: ShapeRaycastOptions = {}): ShapeHit[] {
    return this.#placedTree().raycastAll(ray, options);
  }

  /** The textures of its material, each once. */
  textures(): Texture[] {
    return [...new Set(TEXTURE_SLOTS.flatMap((slot) => this.material[slot] ?? []))];
  }

  /** Whether its material has this texture, or one that shows this image. */
  usesTexture(texture: Texture | Image): boolean {
    return this.textures().some((own) => own === texture || own.image === texture);
  }

  /** One line of debug text: its name, geometry, counts, material and unusual flags. */
  override toString(): string {
    return describeShape(this);
  }

  /** Frees its tree, unless another instance still has it. */
  protected override release(): void {
    this.#dropCaches();
    super.release();
  }

  /** @internal */
  _cache(): GeometryCache {
    return this.#cache ??= GeometryCache.hold(this.#geometry);
  }

  #dropCaches(): void {
    this.#cache?.letGo();
    this.#cache = this.#placed = undefined;
  }

  #currentPlace(): Placed {
    const matrix = this.worldMatrix, { changedAt } = this._cache();
    if (this.#placed?.matrix === matrix && this.#placed.changedAt === changedAt) {
      return this.#placed;
    }
    return this.#placed = { matrix, changedAt };
  }

  #placedTree(): ShapeTree {
    // Rebuilding counts as a change, so it comes before the question of what is still known.
    this.tree();
    return this.#currentPlace().tree ??= new ShapeTree([this]);
  }
}
