import { GeometryCache } from "./_geometry_cache.ts";
import type { Watcher } from "./_internal.ts";
import { ShapeTree } from "./_shape_tree.ts";
import type { SceneTreeOptions } from "./scene.ts";
import type { SceneNode } from "./scene_node.ts";
import { Shape } from "./shape.ts";

const ACTIVE = { active: true };
// A top level that is only ever refitted gets slow, so it is rebuilt once most shapes have been
// touched. That costs no more than their updates did. Small scenes are quick either way.
const LEAST_TOUCHED_TO_REBUILD = 64;

// Nodes keep this, and not the index, so that a removed node holds on to next to nothing.
class Inbox implements Watcher {
  stale = false;
  readonly alone: readonly Watcher[] = [this];
  readonly shapes = new Set<Shape>();

  touched(node: object): void {
    if (!this.stale && node instanceof Shape) this.shapes.add(node);
  }
}

/** The top-level tree of a scene's active shapes, kept up to date one shape at a time. */
export class SceneIndex {
  /** The tree; call `refresh` before each use. */
  readonly shapes: ShapeTree;
  readonly #root: SceneNode;
  readonly #rootIsActive: boolean;
  readonly #inbox = new Inbox();
  readonly #listedUnder = new Map<Shape, GeometryCache>();
  readonly #instances = new Map<GeometryCache, Set<Shape>>();
  readonly #touched = new Set<Shape>();
  #checkedAt: number;

  /** Builds all the trees that are missing. */
  constructor(root: SceneNode, { signal, onProgress }: SceneTreeOptions = {}) {
    signal?.throwIfAborted();
    this.#root = root;
    this.#rootIsActive = root.matches(ACTIVE);
    const nodes = [...root.traverse()];
    const shapes = nodes.filter((node): node is Shape =>
      node instanceof Shape && node.matches(ACTIVE)
    );
    for (const shape of shapes) this.#list(shape);

    const missing = [...this.#instances.keys()].filter((cache) => !cache.hasTree);
    const total = missing.reduce((sum, cache) => sum + cache.mesh().indices.length, 1);
    let done = 0;
    for (const cache of missing) {
      const size = cache.mesh().indices.length;
      const report = onProgress && ((share: number) => onProgress((done + share * size) / total));
      cache.tree({ signal, onProgress: report });
      done += size;
    }
    this.shapes = new ShapeTree(shapes);
    this.#checkedAt = GeometryCache.clock;
    // An inactive node only has to report becoming active.
    for (const node of nodes) {
      if (node === root || node.parent!.matches(ACTIVE)) node._watch(this.#inbox);
    }
    onProgress?.(1);
  }

  /** Takes over the edits since the last call, or gives false if it must be built anew. */
  refresh(): boolean {
    const inbox = this.#inbox;
    // A scene within a scene may have been switched on or off from above.
    if (this.#root.matches(ACTIVE) !== this.#rootIsActive) inbox.stale = true;
    if (this.#checkedAt !== GeometryCache.clock) {
      for (const [cache, shapes] of this.#instances) {
        if (cache.changedAt > this.#checkedAt) { for (const shape of shapes) inbox.touched(shape); }
      }
    }
    if (inbox.shapes.size > 0) this.#updateTouched();
    this.#checkedAt = GeometryCache.clock;
    return !inbox.stale;
  }

  #updateTouched(): void {
    const inbox = this.#inbox;
    const shapes = [...inbox.shapes].filter((shape) => this.#listedUnder.has(shape));
    for (const shape of shapes) this.#touched.add(shape);
    const most = Math.max(LEAST_TOUCHED_TO_REBUILD, this.#listedUnder.size / 2);
    if (this.#touched.size > most) inbox.stale = true;
    for (const shape of inbox.stale ? [] : shapes) {
      this.#list(shape);
      this.shapes.update(shape);
    }
    inbox.shapes.clear();
  }

  // Files a shape under its present geometry, and under no other.
  #list(shape: Shape): void {
    const cache = shape._cache(), former = this.#listedUnder.get(shape);
    if (cache === former) return;
    if (former) {
      const others = this.#instances.get(former)!;
      others.delete(shape);
      if (others.size === 0) this.#instances.delete(former);
    }
    this.#listedUnder.set(shape, cache);
    if (!this.#instances.get(cache)?.add(shape)) this.#instances.set(cache, new Set([shape]));
  }
}
