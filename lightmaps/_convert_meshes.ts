import type { Geometry } from "../scene/geometry.ts";
import type { Shape } from "../scene/shape.ts";
import { cached } from "./_cached.ts";
import { type Coordinates, coordinatesKey, coordinatesOf } from "./_convert_materials.ts";
import { type Accessor, accessorOf, type Draft, type Primitive } from "./_gltf_transform.ts";
import { unit } from "./_vectors.ts";

const MODES = { points: 0, lines: 1 } as const, TRIANGLES = 4;

/** Scales the first three of each `width` numbers to a length of 1, as glTF demands. */
function normalized(values: Float32Array, width: number): Float32Array {
  const result = values.slice();
  for (let at = 0; at < values.length; at += width) {
    result.set(unit([values[at], values[at + 1], values[at + 2]]), at);
  }
  return result;
}

function transformed(uvs: Float32Array, { transform }: Coordinates): Float32Array {
  if (!transform) return uvs;
  return uvs.map((_, i) =>
    transform[i & 1] * uvs[i & ~1] + transform[2 + (i & 1)] * uvs[i | 1] + transform[4 + (i & 1)]
  );
}

/** Gives a function that makes a shape's primitive, or nothing if it is empty. Instances share data. */
export function primitiveMaker({ document }: Draft): (shape: Shape) => Primitive | undefined {
  const accessors = new Map<Geometry, Map<string, Accessor>>();
  return (shape) => {
    const { geometry, material } = shape;
    const lines = geometry.type === "lines" || geometry.type === "points" ? geometry : undefined;
    const mesh: Partial<ReturnType<Shape["mesh"]>> = lines ?? shape.mesh();
    const count = mesh.positions!.length / 3, indices = mesh.indices;
    if (!count || indices?.length === 0) return undefined;
    const own = cached(accessors, geometry, () => new Map<string, Accessor>());
    const floats = (key: string, width: number, values: () => Float32Array) =>
      cached(own, key, () => {
        const finite = values().subarray(0, count * width).map((x) => Number.isFinite(x) ? x : 0);
        return accessorOf(finite, { document, width });
      });
    const primitive = document.createPrimitive().setMode(lines ? MODES[lines.type] : TRIANGLES)
      .setAttribute("POSITION", floats("positions", 3, () => mesh.positions!));
    if (indices) {
      primitive.setIndices(
        cached(own, "indices", () => accessorOf(indices, { document, width: 1 })),
      );
    }
    const { normals, tangents, colors, uvs, uvs1 } = mesh;
    if (normals) {
      primitive.setAttribute(
        "NORMAL",
        floats("normals", 3, () => normalized(normals, 3)),
      );
    }
    if (normals && tangents) {
      primitive.setAttribute("TANGENT", floats("tangents", 4, () => normalized(tangents, 4)));
    }
    if (colors) {
      const shares = () => colors.map((value) => Math.min(Math.max(value, 0), 1));
      primitive.setAttribute("COLOR_0", floats("colors", 4, shares));
    }
    const sets = coordinatesOf(material);
    if (uvs && !sets.length) sets.push({ uvSet: 0 });
    if (uvs1 && !sets.some(({ uvSet }) => uvSet)) sets.push({ uvSet: 1 });
    sets.forEach((set, i) => {
      const values = () =>
        transformed((set.uvSet && uvs1 || uvs) ?? new Float32Array(2 * count), set);
      primitive.setAttribute(`TEXCOORD_${i}`, floats(coordinatesKey(set), 2, values));
    });
    return primitive;
  };
}
