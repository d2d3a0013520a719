/**
 * An ordered list of numbered nodes with a splay tree over it. Node 0 is both ends of the list and
 * the missing child. Inserting and removing need no search, as the list knows the neighbours; a
 * search must end with `splay`, which makes it O(log n) amortised.
 */
export class SplayList {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The earlier child of node n at 2n, the later one at 2n + 1. The root is node 0's earlier. */
  readonly children: Int32Array;
  // The place in `children` that holds each node.
  readonly #slots: Int32Array;
  #used = 0;
  #free = 0;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity + 1);
    this.previous = new Int32Array(capacity + 1);
    this.children = new Int32Array(2 * capacity + 2);
    this.#slots = new Int32Array(capacity + 1);
  }

  clear(): void {
    this.next[0] =
      this.previous[0] =
      this.children[0] =
      this.#used =
      this.#free =
        0;
  }

  /** Adds a node after `before`, and gives its number. */
  insertAfter(before: number): number {
    const { next, previous, children } = this;
    let node = this.#free;
    if (node !== 0) this.#free = next[node];
    else node = ++this.#used;
    const after = next[before];
    next[before] = previous[after] = node;
    previous[node] = before;
    next[node] = after;
    children[2 * node] = children[2 * node + 1] = 0;
    // Of two neighbours, one has no child on the side of the other.
    this.#attach(children[2 * after] === 0 ? 2 * after : 2 * before + 1, node);
    return node;
  }

  remove(node: number): void {
    const { next, previous, children } = this;
    const after = next[node];
    next[previous[node]] = after;
    previous[after] = previous[node];
    let heir = children[2 * node] || children[2 * node + 1];
    if (children[2 * node] !== 0 && children[2 * node + 1] !== 0) {
      heir = after;
      this.#attach(this.#slots[heir], children[2 * heir + 1]);
      this.#attach(2 * heir, children[2 * node]);
      this.#attach(2 * heir + 1, children[2 * node + 1]);
    }
    this.#attach(this.#slots[node], heir);
    next[node] = this.#free;
    this.#free = node;
  }

  /** Makes a node the root. */
  splay(node: number): void {
    const slots = this.#slots;
    while (slots[node] !== 0) {
      const parent = slots[node] >> 1;
      if (slots[parent] !== 0) this.#rotate((slots[node] ^ slots[parent]) & 1 ? node : parent);
      this.#rotate(node);
    }
  }

  // Lifts a node over its parent.
  #rotate(node: number): void {
    const slot = this.#slots[node], parent = slot >> 1, inner = 2 * node + (~slot & 1);
    this.#attach(this.#slots[parent], node);
    this.#attach(slot, this.children[inner]);
    this.#attach(inner, parent);
  }

  #attach(slot: number, node: number): void {
    this.children[slot] = node;
    this.#slots[node] = slot;
  }
}
