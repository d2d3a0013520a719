import { parseJson } from "../streams/parse_json.ts";
import { InputError } from "../streams/input_error.ts";
import { isRecord } from "./_accepts.ts";
import { FORMAT_NAME, FORMAT_VERSION } from "./_saved_components.ts";
import { typeNameOf } from "./_type_name.ts";
import { entryAt, ValueDecoder } from "./_value_codec.ts";
import { Component, type ComponentClass } from "./component.ts";
import { declaredProperties } from "./declared_properties.ts";
import { Light } from "./light.ts";
import { Scene } from "./scene.ts";
import { SceneNode } from "./scene_node.ts";
import { Shape } from "./shape.ts";
import { Viewpoint } from "./viewpoint.ts";

/** Options for {@linkcode deserializeComponent}. */
export interface DeserializeComponentOptions<T extends Component> {
  /** The class that the root must be of. */
  root?: ComponentClass<T>;
  /** The program's own classes that may occur, beside `root` and those of this module. */
  types?: readonly ComponentClass[];
  /** Where the text came from, for error messages. */
  file?: string;
}

type Saved = Record<string, unknown>;

/**
 * Makes a tree of components from what {@linkcode serializeComponent} wrote.
 *
 * Malformed text or geometry, an unknown type or property and a newer version throw an `InputError`.
 *
 * @example
 * ```ts
 * import { deserializeComponent, Scene, serializeComponent, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "sphere", radius: 2 } }));
 * const copy = deserializeComponent(serializeComponent(scene), { root: Scene });
 * assertEquals(copy.stats(), scene.stats());
 * ```
 */
export function deserializeComponent<T extends Component = Component>(
  text: string,
  { root, types = [], file }: DeserializeComponentOptions<T> = {},
): T {
  const known = [Component, SceneNode, Scene, Shape, Light, Viewpoint, root ?? Component, ...types];
  const classes = new Map(known.map((type) => [typeNameOf(type), type]));
  const made: Component[] = [];
  const document = parseJson(text.replace(/^\ufeff/, ""), file);
  let place = "";
  try {
    const { components, objects } = tablesOf(document);
    const forEach = (step: (saved: Saved, component: Component) => void) =>
      components.forEach((saved, number) => {
        place = `component ${number}: `;
        if (!isRecord(saved)) throw new TypeError("expected an object");
        step(saved, made[number]);
      });
    forEach(({ type }) => {
      const found = classes.get(type as string);
      if (!found) {
        throw new TypeError(`unknown type ${JSON.stringify(type)}; list its class in types`);
      }
      made.push(new found());
    });
    place = "";
    if (root && !(made[0] instanceof root)) {
      throw new TypeError(
        `expected a ${typeNameOf(root)}, not a ${typeNameOf(made[0].constructor)}`,
      );
    }
    const decoder = new ValueDecoder(objects, made), linked = new Set([made[0]]);
    forEach((saved, component) => setProperties(component, saved.properties, decoder));
    forEach((saved, component) => link(component, saved, { made, linked }));
    forEach(({ custom }, component) => {
      if (custom !== undefined) component.loadCustomData(decoder.decode(custom));
    });
    // Arrays that do not fit each other show only when they are meshed; the mesh is kept for use.
    forEach((_, component) => void (component instanceof Shape && component.mesh()));
    return made[0] as T;
  } catch (cause) {
    disposeQuietly(made);
    throw new InputError(place + (cause instanceof Error ? cause.message : cause), { file, cause });
  }
}

// The two tables of a document of a version that can be read.
function tablesOf(document: unknown): { components: unknown[]; objects: unknown[] } {
  if (!isRecord(document) || document.format !== FORMAT_NAME) {
    throw new TypeError(`not a saved tree of components: "format" is not "${FORMAT_NAME}"`);
  }
  const { version, components, objects } = document;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new TypeError(`"version" must be a whole number, 1 or more`);
  }
  if (version > FORMAT_VERSION) {
    throw new RangeError(
      `version ${version} is newer than ${FORMAT_VERSION}, which this library reads`,
    );
  }
  if (!Array.isArray(components) || components.length === 0 || !Array.isArray(objects)) {
    throw new TypeError(`expected the lists "components", with the root first, and "objects"`);
  }
  return { components, objects };
}

// Assigns declared properties and no others, in the order of their declaration.
function setProperties(component: Component, saved: unknown, decoder: ValueDecoder): void {
  if (!isRecord(saved)) throw new TypeError(`"properties" must be an object`);
  const declared = declaredProperties(component), type = typeNameOf(component.constructor);
  for (const key of Object.keys(saved)) {
    if (declared.some(({ name }) => name === key)) continue;
    throw new TypeError(`${type} has no property ${JSON.stringify(key)}`);
  }
  for (const { name, accepts } of declared) {
    if (!Object.hasOwn(saved, name)) continue;
    const value = decoder.decode(saved[name]);
    if (accepts?.(value) === false) throw new TypeError(`the ${name} of a ${type} is malformed`);
    (component as unknown as Saved)[name] = value;
  }
}

// Gives a component its owner and its children of both kinds.
function link(
  component: Component,
  { owner, children = [], components = [] }: Saved,
  { made, linked }: { made: Component[]; linked: Set<Component> },
): void {
  if (!Array.isArray(children) || !Array.isArray(components)) {
    throw new TypeError(`"children" and "components" must be lists`);
  }
  if (owner !== undefined) component.owner = entryAt(made, owner, "component");
  for (const number of components) component.addComponent(entryAt(made, number, "component"));
  for (const number of children) {
    const child = entryAt(made, number, "component");
    if (!(component instanceof SceneNode && child instanceof SceneNode)) {
      throw new TypeError("only scene nodes can have and be children");
    }
    if (linked.has(child)) throw new RangeError(`component ${number} has its place already`);
    linked.add(child);
    component.add(child);
  }
}

// Frees what a failed load made. The error of the load is the one to report.
function disposeQuietly(components: Component[]): void {
  for (const component of components) {
    try {
      component.dispose();
    } catch {
      continue;
    }
  }
}
