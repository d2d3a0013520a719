// Makes shapes, so that those which share nodes in the file share geometry and materials too.
import type { Geometry } from "../scene/geometry.ts";
import type { Material } from "../scene/material.ts";
import type { ShapeOptions } from "../scene/shape.ts";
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
import { getBool, getNode, remember } from "./_x3d_fields.ts";
import { buildGeometry } from "./_x3d_geometry.ts";
import { buildMaterial, type Usage } from "./_x3d_material.ts";
import type { Fields, X3dNode } from "./_x3d_node.ts";

// No file gives more bytes of geometry than this for a byte of its own, unless it repeats a list.
const GEOMETRY_FOR_A_BYTE = 64;

/** A value for each sequence of keys. */
class Tree<T> {
  made?: { value: T };
  #branches?: Map<unknown, Tree<T>>;

  /** The place for a sequence that goes on with `key`. */
  at(key: unknown): Tree<T> {
    return remember(this.#branches ??= new Map(), key, () => new Tree<T>());
  }

  /** The value here, made on first use. */
  get(make: () => T): T {
    return (this.made ??= { value: make() }).value;
  }
}

/** About the bytes that a geometry comes to with its mesh. */
function weight(geometry: Geometry | undefined): number {
  if (!geometry || !("positions" in geometry)) return 0;
  const list = geometry.type === "faces" ? geometry.faces : geometry.indices ?? geometry.positions;
  return 4 * list.byteLength;
}

/** The geometry and materials of one scene. */
export class Shapes {
  #arrays = new VertexArrays();
  // Keyed by fields, which the instances of a prototype share where their nodes differ.
  #geometries = new Map<Fields, Geometry | undefined>();
  #vrml1Geometries = new Map<X3dNode, { state: Properties; geometry: Geometry | undefined }>();
  #materials = new Tree<Material>();
  #allowance: number;

  constructor(bytesParsed: number) {
    this.#allowance = GEOMETRY_FOR_A_BYTE * bytesParsed;
  }

  /** The parts of a Shape node; nothing if it has no geometry to show. */
  describe(shape: X3dNode): ShapeOptions | undefined {
    const node = getNode(shape, "geometry"), appearance = getNode(shape, "appearance");
    if (!node) return undefined;
    const build = () => this.#pay(node, buildGeometry(node, this.#arrays));
    const geometry = remember(this.#geometries, node.fields, build);
    if (!geometry) return undefined;
    const colors = getNode(node, "color")?.type.name === "ColorRGBA" ? "rgba" : "rgb";
    const doubleSided = !getBool(node, "solid", !node.type.name.endsWith("2D"));
    const place = this.#materials.at(appearance?.fields);
    const make = (usage: Usage) => buildMaterial(appearance, usage);
    return {
      geometry,
      material: this.#material(geometry, { place, doubleSided, colors, make }),
      shadowCaster: getBool(shape, "castShadow") &&
        (!appearance || getBool(appearance, "shadowCaster")),
    };
  }

  /** The parts of a VRML 1.0 shape under the current properties. */
  describeVrml1(node: X3dNode, state: Properties): ShapeOptions | undefined {
    let known = this.#vrml1Geometries.get(node);
    const indexed = /^(Indexed|Point)/.test(node.type.name), before = known?.state;
    const unchanged = before && palette(before) === palette(state) &&
      GEOMETRY_PROPERTIES.every((name) =>
        before[name] === state[name] ||
        (!indexed && !(name === "MaterialBinding" && palette(state)))
      );
    if (!known || !unchanged) {
      known = { state, geometry: this.#pay(node, buildVrml1Geometry(node, state, this.#arrays)) };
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
      material: this.#material(geometry, { place, doubleSided, colors: "rgba", make }),
    };
  }

  // The variant of a material that suits a geometry, which gets texture coordinates if it needs them.
  #material(
    geometry: Geometry,
    { place, make, doubleSided, colors }: Omit<Usage, "lines"> & {
      place: Tree<Material>;
      make: (usage: Usage) => Material;
    },
  ): Material {
    const lines = geometry.type === "lines" || geometry.type === "points";
    if (!("colors" in geometry && geometry.colors)) colors = "none";
    const variant = Number(doubleSided) + 2 * Number(lines) +
      4 * ["none", "rgb", "rgba"].indexOf(colors);
    const material = (variant ? place.at(variant) : place).get(() =>
      make({ doubleSided, colors, lines })
    );
    if (geometry.type === "faces" && (material.baseTexture || material.emissiveTexture)) {
      geometry.uvs ??= defaultUvs(geometry);
    }
    return material;
  }

  // Many geometries made from one long list are charged to the load's budget.
  #pay(node: X3dNode, geometry: Geometry | undefined): Geometry | undefined {
    const cost = weight(geometry), covered = Math.min(cost, this.#allowance);
    this.#allowance -= covered;
    node.document.context.spendBytes(cost - covered);
    return geometry;
  }
}
