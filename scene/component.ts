import { isString } from "./_accepts.ts";
import { typeNameOf } from "./_type_name.ts";
import { NONE } from "./_internal.ts";
import { throwCollected } from "./_throw_collected.ts";
import { ListenerList } from "./listener_list.ts";

/** The part of an editor's inspector that a property belongs in. */
export type PropertySection = "basic" | "layout" | "other";

/** What a class says about a property that is saved, and perhaps translated. */
export interface PropertyDeclaration {
  /** One section or several. Default `"other"`. */
  section?: PropertySection | readonly PropertySection[];
  /** Whether it holds text to translate, or the name of the boolean property that decides. */
  translatable?: boolean | string;
  /** Whether a saved value is fit to be loaded into it. Default: any is. */
  accepts?: (value: unknown) => boolean;
}

/** The declared properties of a class, by name. */
export type PropertyDeclarations = Readonly<Record<string, PropertyDeclaration>>;

/** A class of components that can be made without arguments. */
export interface ComponentClass<T extends Component = Component> {
  /** Makes a component with default properties. */
  new (): T;
  /** The name of the class in saved trees. */
  readonly typeName: string;
}

/** Options for the {@linkcode Component} constructor. */
export interface ComponentOptions {
  /** Default: none, which is `""`. */
  name?: string;
  /** The component whose disposal disposes of this one. */
  owner?: Component;
}

// What most components never have, kept apart so that they stay small.
interface Links {
  owner?: Component;
  owned?: Set<Component>;
  holder?: Component;
  components?: Set<Component>;
  listeners?: ListenerList<[Component]>;
  transient?: boolean;
  disposed?: boolean;
}

/**
 * A named object with an owner, non-visual children and declared properties.
 *
 * Disposing of it reaches the components that it owns, and those of its children that have no owner.
 *
 * @example
 * ```ts
 * import { Component } from "@cubelight/std/scene";
 * import { assert } from "@std/assert";
 *
 * const level = new Component({ name: "Level" });
 * const timer = new Component({ name: "Timer", owner: level });
 * level.dispose();
 * assert(timer.disposed);
 * ```
 */
export class Component implements Disposable {
  /** The name of the class in saved trees; a subclass that states none goes by its own name. */
  static readonly typeName: string = "Component";
  /** The properties that this class adds to those of its base class, or declares anew. */
  static readonly properties: PropertyDeclarations = {
    name: { section: "basic", accepts: isString },
  };

  /** Its name, or `""`. Names need not be unique; see {@linkcode proposeComponentName}. */
  name: string;
  #links: Links | undefined;

  /** Makes a component. */
  constructor({ name = "", owner }: ComponentOptions = {}) {
    this.name = name;
    if (owner) this.owner = owner;
  }

  /** The component whose disposal disposes of this one. */
  get owner(): Component | undefined {
    return this.#links?.owner;
  }

  set owner(owner: Component | undefined) {
    if (owner === this.owner) return;
    if (owner) {
      this.checkNotDisposed();
      owner.checkNotDisposed();
      if (owner === this || this.#links?.owned) this.#checkNotAbove(owner, "owner");
      ((owner.#links ??= {}).owned ??= new Set()).add(this);
    }
    const links = this.#links ??= {};
    if (links.owner) links.owner.#links?.owned?.delete(this);
    links.owner = owner;
  }

  /** The components that it owns, oldest first. */
  get owned(): readonly Component[] {
    return this.#links?.owned ? [...this.#links.owned] : NONE;
  }

  /** Its non-visual children, which are saved and translated with it. */
  get components(): readonly Component[] {
    return this.#links?.components ? [...this.#links.components] : NONE;
  }

  /** Whether saving and translating pass it over, as suits a child that a constructor makes. */
  get transient(): boolean {
    return this.#links?.transient ?? false;
  }

  set transient(transient: boolean) {
    (this.#links ??= {}).transient = transient;
  }

  /** Whether it has been disposed of. */
  get disposed(): boolean {
    return this.#links?.disposed ?? false;
  }

  /** Adds a non-visual child, taking it from the component that held it, and gives it back. */
  addComponent<T extends Component>(component: T): T {
    this.checkNotDisposed();
    component.checkNotDisposed();
    const child: Component = component;
    if (child === this || child.#links?.components) child.#checkNotAbove(this, "holder");
    const links = child.#links ??= {};
    links.holder?.removeComponent(child);
    links.holder = this;
    ((this.#links ??= {}).components ??= new Set()).add(child);
    return component;
  }

  /** Removes a non-visual child without disposing of it, and tells whether it was there. */
  removeComponent(component: Component): boolean {
    if (!this.#links?.components?.delete(component)) return false;
    component.#links!.holder = undefined;
    return true;
  }

  /** Gives the component of this name that it owns or has as a non-visual child. */
  findComponent(name: string): Component | undefined {
    return [...this.owned, ...this.components].find((component) => component.name === name);
  }

  /** Gives the component of this name, first making and adding one if there is none. */
  ensureComponent<T extends Component>(name: string, type: ComponentClass<T>): T {
    const found = this.findComponent(name);
    if (found instanceof type) return found;
    if (found) throw new TypeError(`The component "${name}" is not a ${typeNameOf(type)}`);
    const made = this.addComponent(new type());
    made.name = name;
    made.owner = this;
    return made;
  }

  /** Calls `listener` when it is disposed of, and gives a function that cancels this. */
  onDispose(listener: (component: Component) => void): () => void {
    this.checkNotDisposed();
    return ((this.#links ??= {}).listeners ??= new ListenerList()).add(listener);
  }

  /** Gives data to save beside the declared properties; it may refer to components. */
  saveCustomData(): unknown {
    return undefined;
  }

  /** Takes back what `saveCustomData` gave, once the whole tree has its properties and children. */
  loadCustomData(_data: unknown): void {}

  /** Disposes of it, then of what it owns, newest first. Errors are thrown once all is done. */
  dispose(): void {
    const errors: unknown[] = [];
    const attempt = (step: () => void) => {
      try {
        step();
      } catch (error) {
        errors.push(error);
      }
    };
    const pending: Component[] = [this];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const component = next, links = component.#links ??= {};
      if (links.disposed) continue;
      links.disposed = true;
      attempt(() => links.listeners?.emit(component));
      for (const children of [component._visualChildren(), component.components]) {
        for (const child of children) if (!child.owner) pending.push(child);
      }
      for (const owned of component.owned) pending.push(owned);
      attempt(() => component.release());
      for (const child of component.components) component.removeComponent(child);
      links.holder?.removeComponent(component);
      links.listeners = undefined;
      component.owner = undefined;
    }
    throwCollected(errors, "Several components failed while being disposed of");
  }

  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Frees what a subclass holds; called once, on disposal. An override calls `super.release()`. */
  protected release(): void {}

  /** Throws if it has been disposed of. */
  protected checkNotDisposed(): void {
    if (this.disposed) throw new TypeError(`The component "${this.name}" has been disposed of`);
  }

  /** @internal */
  _visualChildren(): readonly Component[] {
    return NONE;
  }

  // Refuses a link that would close a ring.
  #checkNotAbove(other: Component, link: "owner" | "holder"): void {
    for (let above: Component | undefined = other; above; above = above.#links?.[link]) {
      if (above === this) {
        const verb = link === "owner" ? "own" : "hold";
        throw new RangeError(`The component "${this.name}" would ${verb} itself`);
      }
    }
  }
}
