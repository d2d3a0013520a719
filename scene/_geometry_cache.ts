import type { Mesh } from "../geometry/mesh.ts";
import { hasAlphaBelow } from "./_blending.ts";
import { Extent } from "./_extent.ts";
import { geometryMesh, isLineGeometry } from "./_geometry_mesh.ts";
import type { Geometry } from "./geometry.ts";

const caches = /* @__PURE__ */ new WeakMap<Geometry, GeometryCache>();

/** All that follows from a geometry alone, shared by the shapes that hold it. */
export class GeometryCache {
  readonly geometry: Geometry;
  #coarse: Mesh | undefined;
  #fine: Mesh | undefined;
  #extent: Extent | undefined;
  #seeThrough: boolean | undefined;

  /** The one cache of a geometry. */
  static of(geometry: Geometry): GeometryCache {
    let cache = caches.get(geometry);
    if (!cache) caches.set(geometry, cache = new GeometryCache(geometry));
    return cache;
  }

  private constructor(geometry: Geometry) {
    this.geometry = geometry;
  }

  /** The triangles. */
  mesh(fine = false): Mesh {
    if (fine && !("positions" in this.geometry)) {
      return this.#fine ??= geometryMesh(this.geometry, true);
    }
    return this.#coarse ??= geometryMesh(this.geometry, false);
  }

  /** The points that are in use. */
  extent(): Extent {
    if (this.#extent) return this.#extent;
    const { positions, indices } = this.mesh();
    const used = isLineGeometry(this.geometry) ? this.geometry.indices : indices;
    return this.#extent = new Extent(positions, used);
  }

  /** Whether any vertex colour is less than opaque. */
  seeThrough(): boolean {
    if (!("colors" in this.geometry && this.geometry.colors)) return false;
    return this.#seeThrough ??= hasAlphaBelow(this.mesh().colors!, 4, 1);
  }

  /** Forgets what the geometry was. */
  changed(): void {
    this.#coarse =
      this.#fine =
      this.#extent =
      this.#seeThrough =
        undefined;
  }
}
