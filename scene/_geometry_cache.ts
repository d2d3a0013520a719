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

// What is known of the vertices at one level of detail.
interface Detail {
  arrays?: VertexArrays;
  normals?: Record<string, { creaseAngle: number; values: Float32Array }>;
}

// What is known beside the coarse mesh. It is kept apart so that a cache with only that is small.
interface Facts {
  bareMesh?: Mesh;
  fineMesh?: Mesh;
  coarse?: Detail;
  fine?: Detail;
  extent?: Extent;
  seeThrough?: boolean;
}

// The last tree that was built, with the count of its indices and its limits.
interface Tree extends Pick<BuildBvhOptions, "maxDepth" | "maxLeafSize"> {
  bvh: Bvh;
  isCurrent: boolean;
  corners: number;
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
  #mesh: Mesh | undefined;
  #facts: Facts | undefined;
  #tree: Tree | undefined;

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
    this.#tree?.bvh.dispose();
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
    return this.#tree?.isCurrent ?? false;
  }

  /** The triangles. */
  mesh(fine = false): Mesh {
    if (this.#isFine(fine)) return this.#known().fineMesh ??= geometryMesh(this.#geometry, true);
    if (this.#facts?.bareMesh) this.#facts.bareMesh = undefined;
    return this.#mesh ??= geometryMesh(this.#geometry, false);
  }

  /** The coarse triangles for measuring: they may lack attributes, and face either way. */
  bareMesh(): Mesh {
    const geometry = this.#geometry;
    if (this.#mesh || geometry.type !== "faces") return this.mesh();
    checkGeometry(geometry);
    const { positions, faces } = geometry;
    return this.#known().bareMesh ??= { positions, indices: faceTriangles(positions, faces) };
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
    if (this.#facts?.extent) return this.#facts.extent;
    const { positions, indices } = this.bareMesh();
    const used = isLineGeometry(this.#geometry) ? this.#geometry.indices : indices;
    return this.#known().extent = new Extent(positions, used);
  }

  /** Whether any vertex colour is less than opaque. */
  seeThrough(): boolean {
    if (!("colors" in this.#geometry && this.#geometry.colors)) return false;
    return this.#known().seeThrough ??= hasAlphaBelow(this.mesh().colors!, 4, 1);
  }

  /** The tree of the coarse mesh, refitted or built if it has to be. */
  tree(options?: Pick<BuildBvhOptions, "signal" | "onProgress">): Bvh {
    const tree = this.#tree;
    if (tree?.isCurrent) return tree.bvh;
    const { positions, indices } = this.mesh();
    if (!tree || !this.dynamic || indices.length !== tree.corners) return this.buildTree(options);
    refitBvh(tree.bvh, positions, { indices });
    tree.isCurrent = true;
    return tree.bvh;
  }

  /** Builds the tree anew. Limits that are given also hold for later trees. */
  buildTree(options: Omit<BuildBvhOptions, "indices"> = {}): Bvh {
    const { positions, indices } = this.mesh();
    const { maxDepth = this.#tree?.maxDepth, maxLeafSize = this.#tree?.maxLeafSize } = options;
    const bvh = buildBvh(positions, { ...options, indices, maxDepth, maxLeafSize });
    if (this.#tree) this.changedAt = ++GeometryCache.clock;
    this.#tree?.bvh.dispose();
    this.#tree = { bvh, isCurrent: true, corners: indices.length, maxDepth, maxLeafSize };
    return bvh;
  }

  /** Forgets what the geometry was. The old tree stays, in case it can be refitted. */
  changed(): void {
    if (this.#mesh || this.#facts) this.#changes++;
    this.changedAt = ++GeometryCache.clock;
    this.#mesh = this.#facts = undefined;
    if (this.#tree) this.#tree.isCurrent = false;
  }

  #known(): Facts {
    return this.#facts ??= {};
  }

  // Only primitives have a fine form.
  #isFine(fine: boolean): boolean {
    return fine && !("positions" in this.#geometry);
  }

  #detail(fine: boolean): Detail {
    return this.#known()[this.#isFine(fine) ? "fine" : "coarse"] ??= {};
  }
}
