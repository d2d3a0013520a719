// Makes shapes, so that those which share nodes in the file share geometry and materials too.
import type { Geometry } from "../scene/geometry.ts";
import type { Material } from "../scene/material.ts";
import { TEXTURE_SLOTS } from "../scene/material_model.ts";
import type { ShapeOptions } from "../scene/shape.ts";
import { cached } from "./_cached.ts";
import { buildVrml1Geometry } from "./_vrml1_geometry.ts";
import {
  buildVrml1Material,
  GEOMETRY_PROPERTIES,
  isSolid,
  palette,
  type Properties,
} from "./_vrml1_properties.ts";
import { VertexArrays } from "./_x3d_arrays.ts";
import { defaultUvs } from "./_x3d_faces.ts";
import { getBool, getInts, getNode, getString } from "./_x3d_fields.ts";
import { buildGeometry } from "./_x3d_geometry.ts";
import { buildMaterial, type Usage } from "./_x3d_material.ts";
import type { Fields, X3dNode } from "./_x3d_node.ts";
import { pointsMatrix } from "./_x3d_points.ts";
import { wireframe } from "./_x3d_wireframe.ts";

/** What a shape has beside its name and the place of its node. */
export type ShapeParts =
  & Pick<ShapeOptions, "geometry" | "material" | "shadowCaster" | "visible">
  & { matrix: Float64Array | undefined };

const COLORS: readonly Usage["colors"][] = ["none", "rgb", "rgba"];

/** A value for each sequence of keys. */
class Tree<T> {
  made?: { value: T };
  #branches?: Map<unknown, Tree<T>>;

  /** The place for a sequence that goes on with `key`. */
  at(key: unknown): Tree<T> {
    return cached(this.#branches ??= new Map(), key, () => new Tree<T>());
  }

  /** The value here, made on first use. */
  get(make: () => T): T {
    return (this.made ??= { value: make() }).value;
  }
}

/** Charges a geometry and its mesh to the load's budget: many may be made from one long list. */
function pay(node: X3dNode, geometry: Geometry | undefined): Geometry | undefined {
  // Checking a list is work even where nothing comes of it.
  let list: ArrayBufferView = getInts(node, node.fields.index ? "index" : "coordIndex");
  if (geometry && "positions" in geometry) {
    list = geometry.type === "faces" ? geometry.faces : geometry.indices ?? geometry.positions;
  }
  node.document.context.spendBytes(4 * list.byteLength);
  return geometry;
}

/** The geometry and materials of one scene. */
export class Shapes {
  #arrays = new VertexArrays();
  // Keyed by fields, which the instances of a prototype share where their nodes differ.
  #geometries = new Map<Fields, Geometry | undefined>();
  #vrml1Geometries = new Map<X3dNode, { state: Properties; geometry: Geometry | undefined }>();
  #wireframes = new Map<Geometry, Geometry>();
  #materials = new Tree<Material>();

  /**
   * The parts of a Shape node; nothing if it has no geometry to show. With `once`, it is not asked
   * about again and no other shape can have its unnamed nodes, so nothing is kept of those.
   */
  describe(shape: X3dNode, once = false): ShapeParts | undefined {
    const node = getNode(shape, "geometry"), appearance = getNode(shape, "appearance");
    if (!node) return undefined;
    const filled = once && !node.name ? this.#build(node) : this.#sharedGeometry(node);
    if (!filled) return undefined;
    const wired = getString(shape, "shading") === "WIREFRAME";
    const geometry = wired ? cached(this.#wireframes, filled, wireframe) : filled;
    const colors = getNode(node, "color")?.type.name === "ColorRGBA" ? "rgba" : "rgb";
    const doubleSided = !getBool(node, "solid", !node.type.name.endsWith("2D"));
    const shared = !once || !appearance || appearance.name;
    const place = shared ? this.#materials.at(appearance?.fields) : undefined;
    const make = (usage: Usage) => buildMaterial(appearance, usage);
    const material = this.#material(geometry, { place, doubleSided, colors, make });
    const hollow = wired && geometry.type !== "lines" && geometry.type !== "points";
    return {
      geometry,
      matrix: pointsMatrix(node),
      material: hollow ? { ...material, alpha: 0, alphaMode: "blend" } : material,
      shadowCaster: getBool(shape, "castShadow") &&
        (!appearance || getBool(appearance, "shadowCaster")),
      visible: getBool(shape, "visible"),
    };
  }

  /** The parts of a VRML 1.0 shape under the current properties. */
  describeVrml1(node: X3dNode, state: Properties): ShapeParts | undefined {
    let known = this.#vrml1Geometries.get(node);
    const indexed = /^(Indexed|Point)/.test(node.type.name), before = known?.state;
    const unchanged = before && palette(before) === palette(state) &&
      GEOMETRY_PROPERTIES.every((name) =>
        before[name] === state[name] ||
        (!indexed && !(name === "MaterialBinding" && palette(state)))
      );
    if (!known || !unchanged) {
      known = { state, geometry: pay(node, buildVrml1Geometry(node, state, this.#arrays)) };
      this.#vrml1Geometries.set(node, known);
    }
    const { geometry } = known;
    if (!geometry) return undefined;
    const place = this.#materials.at("VRML 1.0").at(state.Texture2).at(state.Texture2Transform)
      .at(state.Material);
    const doubleSided = indexed && !isSolid(state);
    const make = (usage: Usage) => buildVrml1Material(state, usage);
    return {
      geometry,
      matrix: indexed && state.Coordinate3 ? pointsMatrix(state.Coordinate3) : undefined,
      material: this.#material(geometry, { place, doubleSided, colors: "rgba", make }),
    };
  }

  #build(node: X3dNode): Geometry | undefined {
    return pay(node, buildGeometry(node, this.#arrays));
  }

  #sharedGeometry(node: X3dNode): Geometry | undefined {
    return cached(this.#geometries, node.fields, () => this.#build(node));
  }

  // The variant of a material that suits a geometry, which gets any texture coordinates it needs.
  #material(
    geometry: Geometry,
    { place, make, doubleSided, colors }: Omit<Usage, "lines"> & {
      place: Tree<Material> | undefined;
      make: (usage: Usage) => Material;
    },
  ): Material {
    const lines = geometry.type === "lines" || geometry.type === "points";
    if (!("colors" in geometry && geometry.colors)) colors = "none";
    const usage = { doubleSided, colors, lines };
    const variant = Number(doubleSided) + 2 * Number(lines) + 4 * COLORS.indexOf(colors);
    const material = place
      ? (variant ? place.at(variant) : place).get(() => make(usage))
      : make(usage);
    if (geometry.type === "faces" && TEXTURE_SLOTS.some((slot) => material[slot])) {
      geometry.uvs ??= defaultUvs(geometry);
    }
    return material;
  }
}
