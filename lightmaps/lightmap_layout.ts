import type { Reindexing } from "../geometry/reindex_mesh.ts";
import type { Shape } from "../scene/shape.ts";

/** The place of one shape on a page. */
export interface LightmappedShape {
  /** The shape, which must not change while the layout is in use. */
  shape: Shape;
  /** The number of its page. */
  page: number;
  /** Its mesh cut into charts; instances share the object. A triangle without area is in chart −1. */
  charts: Reindexing & { triangleCharts: Int32Array; chartCount: number };
  /** Two floats for each vertex of `charts`, from (0, 0) at the top left of the page to (1, 1). */
  uvs: Float32Array;
}

/** Where the surfaces of a scene lie on the pages of its lightmaps. */
export interface LightmapLayout {
  /** The size of each page, in texels. */
  pages: { width: number; height: number }[];
  /** Texels a world unit. */
  density: number;
  /** The fewest texels between two charts. */
  padding: number;
  /** The shapes that get a lightmap. */
  shapes: LightmappedShape[];
}
