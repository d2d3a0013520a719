import { buildBvh, type BuildBvhOptions } from "../geometry/build_bvh.ts";
import type { Bvh } from "../geometry/bvh.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { refitBvh } from "../geometry/refit_bvh.ts";
import { hasAlphaBelow } from "./_blending.ts";
import { Extent } from "./_extent.ts";
import { faceTriangles } from "./_face_triangles.ts";
import { checkGeometry, geometryMesh, isLineGeometry } from "./_geometry_mesh.ts";
import { geometryNormals } from "./_geometry_normals.ts";
import { GeometrySlot } from "./_geometry_slot.ts";
import { interleave } from "./_interleave.ts";
import type { Geometry } from "./geometry.ts";
import type { ShapeNormalsOptions, VertexArrays } from "./shape_data.ts";

// A geometry is dynamic once it has been used and then changed this many times.
const CHANGES_UNTIL_DYNAMIC = 3;

// What is known of the geometry at one level of detail.
interface Detail {
  mesh?: Mesh;
  bare?: Mesh;
  arrays?: VertexArrays;
  normals?: Record<string, { creaseAngle: number; values: Float32Array }>;
}

/** All that follows from a geometry alone, shared by the shapes that hold it. */
export class GeometryCache {
  /** Counts the changes to all geometry, so that "has anything changed?" is one comparison. */
  static clock = 0;

  /** The clock at the last change to this geometry or its tree. */
  changedAt = 0;
  readonly #geometry: Geometry;
  #holders = 0;
  #changes = 0;
  #coarse: Detail | undefined;
  #fine: Detail | undefined;
  #extent: Extent | undefined;
  #seeThrough: boolean | undefined;
  #tree: Bvh | undefined;
  #treeIsCurrent = false;
  #treeCorners = 0;
  #limits: Pick<BuildBvhOptions, "maxDepth" | "maxLeafSize"> | undefined;

  /** The one cache of a geometry, for a shape that calls `letGo` when it is done with it. */
  static hold(geometry: Geometry): GeometryCache {
    let cache = GeometrySlot.get(geometry);
    if (!cache) GeometrySlot.set(geometry, cache = new GeometryCache(geometry));
    cache.#holders++;
    return cache;
  }

  private constructor(geometry: Geometry) {
    this.#geometry = geometry;
  }

  /** Frees the tree, and all else, when the last shape is done with it. */
  letGo(): void {
    if (--this.#holders > 0) return;
    this.#tree?.dispose();
    GeometrySlot.set(this.#geometry, undefined);
  }

  /** Whether the tree is refitted after a change. */
  get dynamic(): boolean {
    return this.#changes >= CHANGES_UNTIL_DYNAMIC;
  }

  set dynamic(dynamic: boolean) {
    this.#changes = dynamic ? CHANGES_UNTIL_DYNAMIC : 0;
  }

  /** Whether `tree` has nothing to do. */
  get hasTree(): boolean {
    return this.#treeIsCurrent;
  }

  /** The triangles. */
  mesh(fine = false): Mesh {
    const detail = this.#detail(fine);
    detail.bare &&= undefined;
    return detail.mesh ??= geometryMesh(this.#geometry, fine);
  }

  /** The coarse triangles for measuring: they may lack attributes, and face either way. */
  bareMesh(): Mesh {
    const geometry = this.#geometry, detail = this.#detail(false);
    if (detail.mesh || geometry.type !== "faces") return this.mesh();
    checkGeometry(geometry);
    const { positions, faces } = geometry;
    return detail.bare ??= { positions, indices: faceTriangles(positions, faces) };
  }

  /** The vertices, interleaved. */
  arrays(fine = false): VertexArrays {
    return this.#detail(fine).arrays ??= interleave(this.#geometry, this.mesh(fine));
  }

  /** Computed normals. Of those with a crease angle only the last are kept. */
  normals(kind: "smooth" | "flat" | "crease", options: ShapeNormalsOptions): Float32Array {
    const geometry = this.#geometry, faces = geometry.type === "faces" ? geometry : undefined;
    const { fine = false, clockwise = faces?.ccw === false } = options;
    const creaseAngle = kind === "crease" ? options.creaseAngle ?? faces?.creaseAngle ?? 0 : 0;
    const known = this.#detail(fine).normals ??= {}, key = `${kind} ${clockwise}`;
    if (known[key]?.creaseAngle !== creaseAngle) {
      const values = geometryNormals(faces ?? this.mesh(fine), { kind, clockwise, creaseAngle });
      known[key] = { creaseAngle, values };
    }
    return known[key].values;
  }

  /** The points that are in use. */
  extent(): Extent {
    if (this.#extent) return this.#extent;
    const { positions, indices } = this.bareMesh();
    const used = isLineGeometry(this.#geometry) ? this.#geometry.indices : indices;
    return this.#extent = new Extent(positions, used);
  }

  /** Whether any vertex colour is less than opaque. */
  seeThrough(): boolean {
    if (!("colors" in this.#geometry && this.#geometry.colors)) return false;
    return this.#seeThrough ??= hasAlphaBelow(this.mesh().colors!, 4, 1);
  }

  /** The tree of the coarse mesh, refitted or built if it has to be. */
  tree(options?: Pick<BuildBvhOptions, "signal" | "onProgress">): Bvh {
    if (this.#treeIsCurrent) return this.#tree!;
    const { positions, indices } = this.mesh();
    if (!this.#tree || !this.dynamic || indices.length !== this.#treeCorners) {
      return this.buildTree(options);
    }
    refitBvh(this.#tree, positions, { indices });
    this.#treeIsCurrent = true;
    return this.#tree;
  }

  /** Builds the tree anew. Limits that are given also hold for later trees. */
  buildTree(options: Omit<BuildBvhOptions, "indices"> = {}): Bvh {
    const { positions, indices } = this.mesh();
    const { maxDepth = this.#limits?.maxDepth, maxLeafSize = this.#limits?.maxLeafSize } = options;
    const tree = buildBvh(positions, { ...options, indices, maxDepth, maxLeafSize });
    if (this.#tree) this.changedAt = ++GeometryCache.clock;
    this.#tree?.dispose();
    this.#tree = tree;
    this.#treeIsCurrent = true;
    this.#treeCorners = indices.length;
    this.#limits = { maxDepth, maxLeafSize };
    return tree;
  }

  /** Forgets what the geometry was. The old tree stays, in case it can be refitted. */
  changed(): void {
    if (this.#coarse || this.#fine) this.#changes++;
    this.changedAt = ++GeometryCache.clock;
    this.#coarse = this.#fine = undefined;
    this.#extent = this.#seeThrough = undefined;
    this.#treeIsCurrent = false;
  }

  // Only primitives have a fine form.
  #detail(fine: boolean): Detail {
    return fine && !("positions" in this.#geometry) ? this.#fine ??= {} : this.#coarse ??= {};
  }
}
