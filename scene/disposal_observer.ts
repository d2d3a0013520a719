import { Component, type ComponentOptions } from "./component.ts";

/**
 * A reference to a component that calls back, and becomes empty, when its target is disposed of.
 *
 * @example
 * ```ts
 * import { Component, DisposalObserver } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const lost: string[] = [];
 * const selection = new DisposalObserver((target) => lost.push(target.name));
 * selection.target = new Component({ name: "Door" });
 * selection.target.dispose();
 * assertEquals(lost, ["Door"]);
 * assertEquals(selection.target, undefined);
 * ```
 */
export class DisposalObserver<T extends Component = Component> extends Component {
  #listener: (target: T) => void;
  #target: T | undefined;
  #stop: (() => void) | undefined;

  /** Makes an observer. It is transient, and stops observing when it is disposed of itself. */
  constructor(listener: (target: T) => void, options: ComponentOptions & { target?: T } = {}) {
    super(options);
    this.transient = true;
    this.#listener = listener;
    this.target = options.target;
  }

  /** The component that it observes. */
  get target(): T | undefined {
    return this.#target;
  }

  set target(target: T | undefined) {
    if (target) this.checkNotDisposed();
    const stop = target?.onDispose(() => {
      this.target = undefined;
      this.#listener(target);
    });
    this.#stop?.();
    this.#stop = stop;
    this.#target = target;
  }

  /** Stops observing. */
  protected override release(): void {
    this.target = undefined;
    super.release();
  }
}
