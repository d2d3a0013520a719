import { slabArray } from "../geometry/slab.ts";
import { writeProduct } from "../geometry/write_matrix.ts";
import { identityMatrix } from "../geometry/matrix.ts";
import { isBoolean } from "./_accepts.ts";
import { NONE, type Watcher } from "./_internal.ts";
import { affinePart } from "./_placement.ts";
import { Component, type ComponentOptions, type PropertyDeclarations } from "./component.ts";

/** Which nodes to take. `true` keeps only those that have the flag, as do all their ancestors. */
export interface NodeFilter {
  /** Leave out the children that a switch or a level of detail has not chosen. */
  active?: boolean;
  /** Leave out what is hidden. */
  visible?: boolean;
  /** Leave out what takes no part in collisions. */
  collidable?: boolean;
}

/** Options for the {@linkcode SceneNode} constructor. */
export interface SceneNodeOptions extends ComponentOptions {
  /** From its own space to its parent's: 16 numbers, column after column, which are copied. */
  matrix?: ArrayLike<number>;
  /** Default true. */
  active?: boolean;
  /** Default true. */
  visible?: boolean;
  /** Default true. */
  collidable?: boolean;
}

/** What was edited in place. A plain node has only a transform. */
export type NodeChange = "transform" | "geometry" | "material";

const ACTIVE = 1, VISIBLE = 2, COLLIDABLE = 4, UNKNOWN = -1;

// The flags that a filter asks for, as bits.
function flagBits({ active, visible, collidable }: NodeFilter): number {
  return (active ? ACTIVE : 0) | (visible ? VISIBLE : 0) | (collidable ? COLLIDABLE : 0);
}

// A matrix of the node's own.
function copyMatrix(matrix: ArrayLike<number>): Float64Array {
  if (matrix?.length !== 16) throw new RangeError("A node's matrix must hold 16 numbers");
  const copy = slabArray(Float64Array, 16);
  copy.set(matrix);
  return copy;
}

/**
 * A component with a place in a tree: a transform, flags that its descendants inherit, and children.
 *
 * @example
 * ```ts
 * import { composeMatrix } from "@cubelight/std/geometry";
 * import { SceneNode } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const step = composeMatrix({ translation: [1, 0, 0] });
 * const hand = new SceneNode({ name: "Hand", matrix: step });
 * new SceneNode({ name: "Arm", matrix: step }).add(hand);
 * assertEquals(hand.worldMatrix[12], 2);
 * ```
 */
export class SceneNode extends Component {
  /** The name of the class in saved trees. */
  static override readonly typeName: string = "SceneNode";
  /** The properties that it adds to a component's. */
  static override readonly properties: PropertyDeclarations = {
    matrix: { section: "layout" },
    active: { section: "basic", accepts: isBoolean },
    visible: { section: "basic", accepts: isBoolean },
    collidable: { section: "basic", accepts: isBoolean },
  };

  #parent: SceneNode | undefined;
  #children: SceneNode[] | undefined;
  // Absent for the identity, which most nodes have.
  #matrix: Float64Array | undefined;
  #flags: number;
  // A node knows its world matrix, or its inherited flags, only if its parent does. So forgetting
  // them can stop at a node that does not.
  #world: Float64Array | undefined;
  #inherited = UNKNOWN;
  #watchers: readonly Watcher[] = NONE;

  /** Makes a node without parent or children. */
  constructor(options: SceneNodeOptions = {}) {
    super(options);
    const { matrix, active = true, visible = true, collidable = true } = options;
    this.#flags = flagBits({ active, visible, collidable });
    if (matrix) this.#matrix = copyMatrix(matrix);
  }

  /** The node that has it as a child. */
  get parent(): SceneNode | undefined {
    return this.#parent;
  }

  /** Its children, in order. */
  get children(): readonly SceneNode[] {
    return this.#children ?? NONE;
  }

  /** From its own space to its parent's. Assign one, or edit it and call `changed("transform")`. */
  get matrix(): Float64Array {
    return this.#matrix ??= identityMatrix();
  }

  set matrix(matrix: ArrayLike<number>) {
    this.#matrix = copyMatrix(matrix);
    this.#forgetWorld();
  }

  /**
   * From its own space to the world; always affine, since perspective terms are left out. Do not
   * edit it: nodes share it, and a move replaces it.
   */
  get worldMatrix(): Float64Array {
    if (this.#world) return this.#world;
    if (this.#parent && !this.#parent.#world) {
      for (const node of this.#parent.#pathFromKnown(SceneNode.#knowsWorld)) node.#findWorld();
    }
    return this.#findWorld();
  }

  /** Its own flag: false for a child that a switch or a level of detail has not chosen. */
  get active(): boolean {
    return (this.#flags & ACTIVE) !== 0;
  }

  set active(active: boolean) {
    if (active !== this.active) this.#reportStructure();
    this.#setFlag(ACTIVE, active);
  }

  /** Its own flag: whether it is drawn and baked. */
  get visible(): boolean {
    return (this.#flags & VISIBLE) !== 0;
  }

  set visible(visible: boolean) {
    this.#setFlag(VISIBLE, visible);
  }

  /** Its own flag: whether it takes part in collisions. */
  get collidable(): boolean {
    return (this.#flags & COLLIDABLE) !== 0;
  }

  set collidable(collidable: boolean) {
    this.#setFlag(COLLIDABLE, collidable);
  }

  /** Whether it and all its ancestors have the flags that the filter asks for. */
  matches(filter: NodeFilter): boolean {
    if (this.#inherited === UNKNOWN) {
      for (const node of this.#pathFromKnown((above) => above.#inherited !== UNKNOWN)) {
        node.#inherited = node.#parent ? node.#parent.#inherited & node.#flags : node.#flags;
      }
    }
    return (flagBits(filter) & ~this.#inherited) === 0;
  }

  /** Appends children, taking each from its former parent, and gives this node back. */
  add(...children: SceneNode[]): this {
    this.checkNotDisposed();
    for (const child of children) {
      if (!(child instanceof SceneNode)) throw new TypeError("A child must be a SceneNode");
      child.checkNotDisposed();
      if (child.#contains(this)) {
        throw new RangeError(`The node "${child.name}" would be its own descendant`);
      }
    }
    for (const child of children) {
      child.#parent?.remove(child);
      // Growing an empty array reserves 17 places, and most nodes have one child.
      if (this.#children) this.#children.push(child);
      else this.#children = [child];
      child.#setParent(this);
    }
    this.#reportStructure();
    return this;
  }

  /** Removes a child without disposing of it, and tells whether it was one. */
  remove(child: SceneNode): boolean {
    if (child.#parent !== this) return false;
    const children = this.#children!;
    if (children[children.length - 1] === child) children.pop();
    else children.splice(children.indexOf(child), 1);
    child.#setParent(undefined);
    this.#reportStructure();
    return true;
  }

  /** Makes one child active and the rest not, as a switch or a level of detail does; −1 for none. */
  selectChild(index: number): void {
    this.children.forEach((child, at) => child.active = at === index);
  }

  /** Goes through it and its descendants, each before its children, however deep the tree is. */
  *traverse(filter: NodeFilter = {}): Generator<SceneNode, void, undefined> {
    const wanted = flagBits(filter);
    const pending: SceneNode[] = this.matches(filter) ? [this] : [];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (wanted & ~node.#flags) continue;
      yield node;
      const children = node.children;
      for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
    }
  }

  /** Gives the first node of this name among it and its descendants. */
  find(name: string): SceneNode | undefined {
    for (const node of this.traverse()) if (node.name === name) return node;
    return undefined;
  }

  /** Says what was edited in place, so that what depends on it is worked out again. Default: all. */
  changed(...changes: NodeChange[]): void {
    for (const change of changes) {
      if (change === "transform" || change === "geometry" || change === "material") continue;
      throw new RangeError(`A change is "transform", "geometry" or "material", not "${change}"`);
    }
    if (changes.length === 0 || changes.includes("transform")) this.#forgetWorld();
  }

  /** Leaves its parent and lets go of its children. */
  protected override release(): void {
    this.#parent?.remove(this);
    for (const child of this.children) child.#setParent(undefined);
    this.#children = undefined;
    this.#reportStructure();
    super.release();
  }

  /** @internal */
  override _visualChildren(): readonly SceneNode[] {
    return this.children;
  }

  /** @internal */
  _watch(watcher: Watcher): void {
    // Only a node of a scene within a scene has more than one.
    const others = this.#watchers.filter((other) => !other.stale);
    this.#watchers = others.length > 0 ? [...others, watcher] : watcher.alone;
  }

  // Whether `node` is this one or below it. A descendant is fewer steps away than there are
  // descendants, so counting them while climbing keeps the building of deep trees linear.
  #contains(node: SceneNode): boolean {
    if (!this.#children || !node.#parent) return node === this;
    const descendants = this.traverse();
    for (let above: SceneNode | undefined = node; above; above = above.#parent) {
      if (above === this) return true;
      if (descendants.next().done) break;
    }
    return false;
  }

  static #knowsWorld(node: SceneNode): boolean {
    return node.#world !== undefined;
  }

  // Works out the world matrix, when the parent knows its own.
  #findWorld(): Float64Array {
    const outer = this.#parent && this.#parent.#world,
      own = this.#matrix && affinePart(this.#matrix);
    return this.#world = outer && own
      ? writeProduct(slabArray(Float64Array, 16), outer, own)
      : outer ?? own?.slice() ?? identityMatrix();
  }

  // The nodes from just below the nearest known ancestor down to this one.
  #pathFromKnown(isKnown: (node: SceneNode) => boolean): SceneNode[] {
    const path: SceneNode[] = [this];
    for (let node = this.#parent; node && !isKnown(node); node = node.#parent) path.push(node);
    return path.reverse();
  }

  #setParent(parent: SceneNode | undefined): void {
    this.#parent = parent;
    this.#forgetWorld();
    this.#forgetInherited();
  }

  #setFlag(flag: number, value: boolean): void {
    this.#flags = value ? this.#flags | flag : this.#flags & ~flag;
    this.#forgetInherited();
  }

  #forgetWorld(): void {
    if (!this.#world) return;
    const pending: SceneNode[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      node.#world = undefined;
      for (const watcher of node.#watchers) watcher.touched(node);
      for (const child of node.children) if (child.#world) pending.push(child);
    }
  }

  #forgetInherited(): void {
    if (this.#inherited === UNKNOWN) return;
    const pending: SceneNode[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      node.#inherited = UNKNOWN;
      for (const watcher of node.#watchers) watcher.touched(node);
      for (const child of node.children) if (child.#inherited !== UNKNOWN) pending.push(child);
    }
  }

  #reportStructure(): void {
    if (this.#watchers === NONE) return;
    for (const watcher of this.#watchers) watcher.stale = true;
  }
}
