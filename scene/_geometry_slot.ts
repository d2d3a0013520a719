// Where a geometry's cache is kept. A WeakMap would do, but one with an entry for each of many small
// geometries takes more memory than their meshes, and slows every garbage collection.
import type { GeometryCache } from "./_geometry_cache.ts";
import type { Geometry } from "./geometry.ts";

// Its constructor gives back another object, on which a subclass then puts its private fields.
class Guest {
  constructor(host: object) {
    return host;
  }
}

// Geometry that takes no new fields.
const ofSealed = /* @__PURE__ */ new WeakMap<Geometry, GeometryCache | undefined>();

/** A private field on a geometry, which no copy, comparison or serializer sees. */
export class GeometrySlot extends Guest {
  #cache: GeometryCache | undefined;

  /** The cache that was set for a geometry. */
  static get(geometry: Geometry): GeometryCache | undefined {
    return #cache in geometry ? geometry.#cache : ofSealed.get(geometry);
  }

  /** Sets or clears the cache of a geometry. */
  static set(geometry: Geometry, cache: GeometryCache | undefined): void {
    if (#cache in geometry) geometry.#cache = cache;
    else if (Object.isExtensible(geometry)) new GeometrySlot(geometry).#cache = cache;
    else ofSealed.set(geometry, cache);
  }
}
