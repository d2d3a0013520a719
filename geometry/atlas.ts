import type { Mesh } from "./mesh.ts";
import type { Reindexing } from "./reindex_mesh.ts";

/** A mesh in the world. Instances of the same mesh object share their charts. */
export interface UnwrapInstance {
  /** The triangles. Normals, if there are any, tell where a seam would not show. */
  mesh: Mesh;
  /** 16 numbers, column after column. It may scale, shear and mirror. Default: the identity. */
  matrix?: ArrayLike<number>;
  /** Multiplies the instance's texels a unit. Default 1. */
  importance?: number;
}

/** A mesh's triangles, in their order, over vertices of which each is in one chart. */
export interface Charts extends Reindexing {
  /** The chart of each triangle, or −1 for one without area. */
  triangleCharts: Int32Array;
  /** The number of charts. */
  chartCount: number;
}

/** Charts that lie flat, but have no place on a page yet. */
export interface FlatCharts extends Charts {
  /** Two numbers a vertex, in a plane of its chart's own. */
  points: Float64Array;
}

/** Where an instance is in an {@linkcode Atlas}. */
export interface AtlasInstance {
  /** The page that holds all its charts. */
  page: number;
  /** Two floats for each vertex of `charts`, from (0, 0) at the page's top left to (1, 1). */
  uvs: Float32Array;
  /** Its texels a world unit. */
  density: number;
  /** `reindexMesh(mesh, charts)` is the mesh that `uvs` belong to. */
  charts: Charts;
}

/** Pages of texels, in which every triangle of every instance has a place of its own. */
export interface Atlas {
  /** The size of each page, in texels. */
  pages: { width: number; height: number }[];
  /** Texels a world unit, for all instances but those that a warning names. */
  density: number;
  /** In the order of the input. */
  instances: AtlasInstance[];
}

/** How charts are put on pages. */
export interface AtlasOptions {
  /** The most texels a side of a page, from 4 to 16384. Default 1024. */
  size?: number;
  /** Texels a world unit; pages are opened as needed. Default: the most that fits one page. */
  density?: number;
  /** Free texels between those that two charts touch. Bilinear filtering needs 2, the default. */
  padding?: number;
  /** A `density` that needs more pages than this is refused. Default 64. */
  maxPages?: number;
  /** Stops the work. */
  signal?: AbortSignal;
  /** Told the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Told what was not done as asked and, if it concerns one instance, that one's index. */
  onWarning?: (message: string, instance?: number) => void;
  /** Another name for `onWarning`. */
  onNote?: (message: string, instance?: number) => void;
}
