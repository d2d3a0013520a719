import type { Geometry } from "../scene/geometry.ts";
import { cached } from "./_cached.ts";
import type { Accessors } from "./_gltf_accessors.ts";
import { type Influences, morph, skinVertices } from "./_gltf_deform.ts";
import type { DracoMesh } from "./_gltf_draco.ts";
import type { GltfObject } from "./_gltf_object.ts";
import { soundTangents } from "./_gltf_tangents.ts";
import {
  mendNormals,
  normalizeAll,
  sequence,
  usableElements,
  warnDropped,
} from "./_vertex_data.ts";

const POINTS = 0, LINES = 1, LINE_LOOP = 2, LINE_STRIP = 3, TRIANGLES = 4, STRIP = 5, FAN = 6;

/** What a primitive is read with. */
export interface PrimitiveOptions {
  accessors: Accessors;
  /** The primitives that Draco had packed. */
  unpacked: Map<GltfObject, DracoMesh>;
  /** Primitives may share their vertices, so what is found out about those is kept. */
  rgba: Map<Float32Array, Float32Array>;
  finite: Map<Float32Array, Float32Array>;
  badNormals: Map<Float32Array, number>;
  tangents: Map<Float32Array, Float32Array | undefined>;
  /** The texture coordinate sets that its material uses. */
  uvSets: number[];
  /** The weight of each morph target. */
  weights: number[];
  /** The matrices of its skin's joints. */
  joints: Float64Array[] | undefined;
}

/** Spells out strips, loops and fans as separate segments or triangles. */
function listElements(indices: Uint32Array, mode: number): Uint32Array {
  const count = indices.length;
  if (mode === POINTS) return indices;
  if (mode === LINES || mode === TRIANGLES) {
    return indices.subarray(0, count - count % (mode === LINES ? 2 : 3));
  }
  if (mode === LINE_LOOP || mode === LINE_STRIP) {
    const segments = count < 2 ? 0 : mode === LINE_LOOP ? count : count - 1;
    return new Uint32Array(2 * segments).map((_, i) => indices[((i + 1) >> 1) % count]);
  }
  const list = new Uint32Array(3 * Math.max(count - 2, 0));
  let length = 0;
  for (let i = 0; i + 2 < count; i++) {
    const swap = mode === STRIP ? i & 1 : 0;
    const a = indices[mode === FAN ? 0 : i], b = indices[i + 1 + swap], c = indices[i + 2 - swap];
    // A repeated index only joins one strip to the next.
    if (a === b || b === c || a === c) continue;
    list[length++] = a;
    list[length++] = b;
    list[length++] = c;
  }
  return list.subarray(0, length);
}

/** Gives RGB colours an alpha of 1. */
function withAlpha(colors: Float32Array): Float32Array {
  const rgba = new Float32Array(colors.length / 3 * 4).fill(1);
  for (let from = 0, to = 0; from < colors.length; to++) {
    for (let k = 0; k < 3; k++) rgba[to++] = colors[from++];
  }
  return rgba;
}

/** The values with another in the place of each that is not finite: the same array if all are. */
function replaceNonFinite(values: Float32Array, other: number): Float32Array {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return Number.isFinite(sum) ? values : values.map((x) => Number.isFinite(x) ? x : other);
}

/** Reads a primitive in its default pose. One without positions gives nothing. */
export function readPrimitive(
  primitive: GltfObject,
  options: PrimitiveOptions,
): Geometry | undefined {
  const { accessors, uvSets, weights, joints } = options, { context } = primitive;
  const attributes = primitive.object("attributes") ?? primitive.missing("attributes");
  const unpacked = options.unpacked.get(primitive);
  const stored = (name: string, types: string[]) => {
    const accessor = attributes.link(name, "accessors");
    return accessor && (unpacked?.attributes.get(name) ?? accessors.floats(accessor, types));
  };
  const vertices = (stored("POSITION", ["VEC3"])?.length ?? 0) / 3;
  if (vertices === 0) return undefined;

  const attribute = (name: string, width: number) => {
    const types = [`VEC${width}`], values = stored(name, types), length = vertices * width;
    if (!values) return undefined;
    if (values.length < length) {
      context.warn(`${attributes.at(name)} has fewer elements than POSITION and is ignored`);
      return undefined;
    }
    const isTangent = name === "TANGENT";
    const displacements = primitive.objects("targets").flatMap((target, i) => {
      const accessor = weights[i] ? target.link(name, "accessors") : undefined;
      if (!accessor) return [];
      const offsets = accessors.floats(accessor, isTangent ? ["VEC3"] : types);
      if (offsets.length < (isTangent ? 3 * vertices : length)) {
        throw target.error(`${name} has too few elements`);
      }
      context.spendBytes(4 * length);
      return [{ weight: weights[i], offsets }];
    });
    return morph(
      values.length > length ? values.subarray(0, length) : values,
      displacements,
      isTangent,
    );
  };
  let positions = attribute("POSITION", 3)!, normals = attribute("NORMAL", 3);
  // Tangents mean nothing without the normals that they were made for.
  let tangents = normals && !context.matte ? attribute("TANGENT", 4) : undefined;
  if (joints) {
    const influences: Influences[] = [];
    for (let set = 0; attributes.has(`JOINTS_${set}`); set++) {
      const joints = attribute(`JOINTS_${set}`, 4), weights = attribute(`WEIGHTS_${set}`, 4);
      if (joints && weights) influences.push({ joints, weights });
    }
    context.spendBytes(40 * vertices * (influences.length || 1));
    ({ positions, normals, tangents } = skinVertices(
      { positions, normals, tangents },
      influences,
      joints,
    ));
  }

  const mode = unpacked ? TRIANGLES : primitive.integer("mode") ?? TRIANGLES;
  if (mode > FAN) throw primitive.error(`there is no mode ${mode}`);
  const size = mode === POINTS ? 1 : mode < TRIANGLES ? 2 : 3;
  const indexAccessor = primitive.link("indices", "accessors");
  const order = unpacked?.indices ??
    (indexAccessor ? accessors.indices(indexAccessor) : sequence(vertices));
  context.spendBytes(order.byteLength * (mode > TRIANGLES ? 3 : 1));
  const listed = listElements(order, mode), indices = usableElements(positions, listed, size);
  warnDropped(context, (listed.length - indices.length) / size, primitive.path);

  const colorWidth = attributes.link("COLOR_0", "accessors")?.string("type") === "VEC3" ? 3 : 4;
  let colors = attribute("COLOR_0", colorWidth);
  if (colors && colorWidth === 3) colors = cached(options.rgba, colors, () => withAlpha(colors!));
  colors &&= cached(options.finite, colors, (given) => replaceNonFinite(given, 1));
  if (size < 3) return { type: size === 1 ? "points" : "lines", positions, indices, colors };
  if (normals && cached(options.badNormals, normals, () => normalizeAll(normals!)) > 0) {
    context.spendBytes(normals.byteLength);
    normals = mendNormals(normals, positions, indices);
  }
  tangents &&= cached(options.tangents, tangents, (given) => soundTangents(given, normals!));
  const [first = 0, second = first === 1 ? 0 : 1] = uvSets;
  const [uvs, uvs1] = [first, second].map((set) => {
    const values = attribute(`TEXCOORD_${set}`, 2);
    return values && cached(options.finite, values, (given) => replaceNonFinite(given, 0));
  });
  return { type: "triangles", positions, indices, normals, tangents, uvs, uvs1, colors };
}
