// Unfolds a parsed file of any version into a tree of scene nodes.
import { composeMatrix, matrixDeterminant } from "../geometry/matrix.ts";
import type { Light } from "../scene/light.ts";
import { SceneNode, type SceneNodeOptions } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { cached } from "./_cached.ts";
import type { Properties } from "./_vrml1_properties.ts";
import { buildBackground } from "./_x3d_background.ts";
import { getBool, getFloat, getNodes, getString, getStrings } from "./_x3d_fields.ts";
import { buildLight, buildViewpoint } from "./_x3d_lights.ts";
import { inlinedDocument, link } from "./_x3d_link.ts";
import { measure } from "./_x3d_measure.ts";
import { type Fields, typeName, warnOnce, type X3dDocument, type X3dNode } from "./_x3d_node.ts";
import { placePrebuilt } from "./_x3d_prebuild.ts";
import type { ShapeParts, Shapes } from "./_x3d_shapes.ts";
import { chain, nodeMatrix } from "./_x3d_transform.ts";

/** What a node inherits from those before it. Only nodes of VRML 1.0 change it. */
interface State {
  /** From the node's own space to that of the scene node that it is put in. */
  matrix: Float64Array | undefined;
  /** Replaced, never changed, so that it can be kept. */
  properties: Properties;
  /** Metres in the unit of length of the file that is being unfolded. */
  unit: number;
}

const ALL_CHILDREN = -3;

/** The state at the start of a scene node that has taken over the matrix. */
function inside(state: State, unit = state.unit): State {
  return { matrix: undefined, properties: state.properties, unit };
}

class Builder {
  /** Inlines in other formats, and where they go. */
  readonly models: { node: X3dNode; parent: SceneNode }[] = [];
  /** The first active background of each file. */
  readonly backgrounds = new Map<X3dDocument, { node: X3dNode; world: Float64Array }>();

  #directions = new Map<Fields, Set<string>>();

  constructor(readonly shapes: Shapes) {}

  /** Adds what some nodes stand for to `parent`. */
  addAll(nodes: readonly X3dNode[], parent: SceneNode, state: State): void {
    for (const node of nodes) {
      const { type } = node;
      if (node.prebuilt) parent.add(placePrebuilt(node, state.matrix));
      else if (type.vrml1 && type.role) this.#addVrml1(node, parent, state);
      else if (type.role === "children" || type.role === "layers") this.#add(node, parent, state);
      else if (type.role) {
        warnOnce(node, `skipped ${typeName(type)}, which cannot be a child node`);
      }
    }
  }

  #add(node: X3dNode, parent: SceneNode, state: State): void {
    const { name } = node.type, { matrix } = state;
    if (name === "Shape") {
      return this.#addShape(node, parent, this.shapes.describe(node), state);
    }
    if (this.#addLightOrViewpoint(node, parent, state)) return;
    if (name.endsWith("Background")) {
      if (this.backgrounds.has(node.document) || !parent.matches({ active: true })) return;
      this.backgrounds.set(node.document, { node, world: chain(parent.worldMatrix, matrix)! });
      return;
    }
    const group = this.#addGroup(parent, {
      name: node.name ?? (getString(node, "name") || undefined),
      matrix: chain(matrix, nodeMatrix(node)),
      visible: getBool(node, "visible"),
      collidable: getBool(node, "enabled"),
    });
    const inner = inside(state);
    if (name.startsWith("Inline")) this.#addInline(node, group, inner);
    else this.#addChildren(node, group, inner);
  }

  #addChildren(node: X3dNode, group: SceneNode, state: State): void {
    const { name } = node.type, children = getNodes(node, "children");
    const proxy = getNodes(node, "proxy"), shown = node.fields.shown as boolean[] | undefined;
    if (name === "Switch" || name === "LOD") {
      this.#addChoices(
        children,
        group,
        state,
        name === "LOD" ? 0 : getFloat(node, "whichChoice", -1),
      );
    } else if (proxy.length) {
      this.addAll(children, this.#addGroup(group, { collidable: false }), state);
      this.addAll(proxy, this.#addGroup(group, { visible: false }), state);
    } else if (shown) {
      // CADLayer has a flag for each child in X3D 3, and one for them all in X3D 4.
      for (const [i, child] of children.entries()) {
        const visible = shown[node.document.version < 4 ? i : 0] ?? true;
        this.addAll([child], this.#addGroup(group, { visible }), state);
      }
    } else {
      this.addAll(children, group, state);
      this.addAll(getNodes(node, "skeleton"), group, state);
      this.addAll(getNodes(node, "skin"), group, state);
    }
  }

  // Gives `group` exactly one child for each choice, so that a caller can choose again by number.
  #addChoices(choices: readonly X3dNode[], group: SceneNode, state: State, chosen: number): void {
    const before = { ...state };
    for (const [i, choice] of choices.entries()) {
      const active = i === chosen;
      this.addAll([choice], this.#addGroup(group, { active }), active ? state : { ...before });
    }
  }

  #addInline(node: X3dNode, parent: SceneNode, state: State): void {
    const document = inlinedDocument(node);
    if (!document && node.content !== "model") return;
    const unit = document?.lengthUnit ?? 1, scale = unit / state.unit;
    const matrix = chain(state.matrix, scaling(scale));
    const group = matrix ? this.#addGroup(parent, { matrix }) : parent;
    if (document) this.addAll(document.roots, group, inside(state, unit));
    else this.models.push({ node, parent: group });
  }

  #addVrml1(node: X3dNode, parent: SceneNode, state: State): void {
    const name = typeName(node.type), children = getNodes(node, "children");
    switch (name) {
      case "Separator":
      case "WWWAnchor":
      case "TransformSeparator": {
        const group = this.#addGroup(parent, { name: node.name, matrix: state.matrix });
        const inner = inside(state);
        this.addAll(children, group, inner);
        if (name === "TransformSeparator") state.properties = inner.properties;
        return;
      }
      case "Group":
      case "Switch":
      case "LOD": {
        // These let changes of state out, so they leave the matrix to their children.
        const group = this.#addGroup(parent, { name: node.name });
        const chosen = name === "LOD" ? 0 : getFloat(node, "whichChild", -1);
        if (name === "Group" || chosen === ALL_CHILDREN) return this.addAll(children, group, state);
        return this.#addChoices(children, group, state, chosen);
      }
      case "WWWInline": {
        const group = this.#addGroup(parent, { name: node.name }), document = inlinedDocument(node);
        if (!document || getBool(node, "separate")) return this.#addInline(node, group, state);
        return this.addAll(document.roots, group, state);
      }
      case "Transform":
      case "Translation":
      case "Rotation":
      case "Scale":
      case "MatrixTransform":
        state.matrix = chain(state.matrix, nodeMatrix(node));
        return;
      case "Cube":
      case "Sphere":
      case "Cone":
      case "Cylinder":
      case "IndexedFaceSet":
      case "IndexedLineSet":
      case "PointSet":
        return this.#addShape(
          node,
          parent,
          this.shapes.describeVrml1(node, state.properties),
          state,
        );
    }
    if (this.#addLightOrViewpoint(node, parent, state)) return;
    state.properties = { ...state.properties, [name]: node };
  }

  #addLightOrViewpoint(node: X3dNode, parent: SceneNode, { matrix }: State): boolean {
    const name = typeName(node.type);
    if (name.endsWith("Light")) {
      const volume = Math.abs(matrixDeterminant(chain(parent.worldMatrix, matrix)!));
      const light = buildLight(node, matrix, Math.cbrt(volume));
      parent.add(light);
      if (this.#repeats(node, light)) light.active = false;
    } else if (name.endsWith("Viewpoint") || name.endsWith("Camera")) {
      parent.add(buildViewpoint(node, matrix));
    } else return false;
    return true;
  }

  // Every light shines on the whole scene here. A part that brings a DirectionalLight meant only
  // for itself must not make the scene brighter each time that it is used.
  #repeats(node: X3dNode, light: Light): boolean {
    if (light.type !== "directional" || getBool(node, "global", false)) return false;
    if (!light.matches({ active: true })) return false;
    const seen = cached(this.#directions, node.fields, () => new Set<string>());
    const direction = light.worldDirection.map((x) => Math.round(x * 1000)).join();
    if (seen.has(direction)) return true;
    seen.add(direction);
    return false;
  }

  #addShape(node: X3dNode, parent: SceneNode, parts: ShapeParts | undefined, state: State): void {
    if (!parts) return;
    const { geometry, material, shadowCaster, visible } = parts,
      { name } = node,
      matrix = chain(state.matrix, parts.matrix);
    parent.add(new Shape({ geometry, material, shadowCaster, name, matrix, visible }));
  }

  #addGroup(parent: SceneNode, options: SceneNodeOptions): SceneNode {
    const group = new SceneNode(options);
    parent.add(group);
    return group;
  }
}

/** The matrix that scales evenly; nothing for a factor of 1. */
function scaling(factor: number): Float64Array | undefined {
  return factor === 1 ? undefined : composeMatrix({ scale: [factor, factor, factor] });
}

/** The scene of a parsed file, in metres. Its background goes to the file's context. */
export async function buildScene(document: X3dDocument, shapes: Shapes): Promise<SceneNode> {
  const paid = (await link(document, shapes)).reduce((sum, { paidNodes }) => sum + paidNodes, 0);
  document.context.spendNodes(Math.max(measure(document) - paid, 0));
  const builder = new Builder(shapes);
  const { context, lengthUnit: unit } = document, root = new SceneNode({ matrix: scaling(unit) });
  builder.addAll(document.roots, root, { matrix: undefined, properties: {}, unit });
  for (const { node, parent } of builder.models) {
    const model = await node.document.context.loadScene(getStrings(node, "url"));
    if (model) parent.add(model);
  }
  const sky = builder.backgrounds.get(document) ?? [...builder.backgrounds.values()][0];
  if (sky && !context.nested) context.setBackground(await buildBackground(sky.node, sky.world));
  return root;
}
