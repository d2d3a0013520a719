// Reads a written scene and its pages as an engine would, with none of the code that made them.
import type { Document } from "npm:@gltf-transform/core@4.5.1";
import type { Vec3 } from "../../geometry/mod.ts";
import type { FloatImage } from "../../images/mod.ts";
import { io } from "./_validate.ts";

/** A lit triangle in the world. */
export interface LitTriangle {
  name: string;
  corners: Vec3[];
  /** Of its front, unless the mesh's own normals say otherwise. */
  normal: Vec3;
  uvs: number[][];
  page: number;
}

export const minus = (a: Vec3, b: Vec3) => a.map((value, k) => value - b[k]) as Vec3;
export const dot = (a: Vec3, b: Vec3) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const unit = (a: Vec3) => a.map((value) => value / Math.hypot(...a)) as Vec3;
const cross = (a: Vec3, b: Vec3) =>
  a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]) as Vec3;

function* trianglesOf(document: Document): Generator<LitTriangle> {
  for (const node of document.getRoot().listNodes()) {
    const m = node.getWorldMatrix();
    const mirror = Math.sign(
      dot(cross([m[0], m[1], m[2]], [m[4], m[5], m[6]]), [m[8], m[9], m[10]]),
    );
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const place = primitive.getExtras().lightmap as { page: number; texCoord: number };
      const indices = place ? primitive.getIndices()!.getArray()! : [];
      for (let at = 0; at < indices.length; at += 3) {
        const read = (name: string) =>
          [0, 1, 2].map((i) =>
            primitive.getAttribute(name)!.getElement(indices[at + i], [] as number[])
          );
        const corners = read("POSITION").map(([x, y, z]) =>
          [0, 1, 2].map((k) => m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k]) as Vec3
        );
        const normal = unit(
          cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])).map((value) =>
            value * mirror
          ) as Vec3,
        );
        yield {
          name: node.getName(),
          corners,
          normal,
          uvs: read(`TEXCOORD_${place.texCoord}`),
          page: place.page,
        };
      }
    }
  }
}

/** Bilinear filtering, clamped. */
export function filtered({ width, height, data }: FloatImage, [u, v]: number[]): Vec3 {
  const x = u * width - 0.5,
    y = v * height - 0.5,
    s = x - Math.floor(x),
    t = y - Math.floor(y),
    channels = data.length / width / height;
  const clamp = (value: number, size: number) => Math.min(Math.max(Math.floor(value), 0), size - 1);
  const at = (i: number, j: number, k: number) =>
    data[channels * (clamp(y + j, height) * width + clamp(x + i, width)) + k];
  return [0, 1, 2].map((k) =>
    (at(0, 0, k) * (1 - s) + at(1, 0, k) * s) * (1 - t) +
    (at(0, 1, k) * (1 - s) + at(1, 1, k) * s) * t
  ) as Vec3;
}

export class LitScene {
  constructor(readonly triangles: LitTriangle[], readonly pages: FloatImage[]) {}

  static async read(glb: Uint8Array, pages: FloatImage[]): Promise<LitScene> {
    return new LitScene([...trianglesOf(await io.readBinary(glb))], pages);
  }

  /** The light where a triangle's corners have these weights. */
  on({ uvs, page }: LitTriangle, weights: number[]): Vec3 {
    return filtered(
      this.pages[page],
      [0, 1].map((k) => uvs.reduce((sum, uv, i) => sum + uv[k] * weights[i], 0)),
    );
  }

  /** The light of each triangle that has a point and faces along a normal. */
  allAt(point: Vec3, normal: Vec3): Vec3[] {
    return this.triangles.flatMap((triangle) => {
      const { corners } = triangle;
      if (
        !(dot(triangle.normal, normal) > 0.5) ||
        Math.abs(dot(minus(point, corners[0]), triangle.normal)) > 1e-4
      ) return [];
      const areas = corners.map((_, i) =>
        dot(
          cross(minus(corners[(i + 1) % 3], point), minus(corners[(i + 2) % 3], point)),
          triangle.normal,
        )
      );
      const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
      return weights.every((weight) => weight > -1e-5) ? [this.on(triangle, weights)] : [];
    });
  }

  at(point: Vec3, normal: Vec3 = [0, 1, 0]): Vec3 {
    const [light] = this.allAt(point, normal);
    if (!light) throw new Error(`no lit surface at ${point} faces ${normal}`);
    return light;
  }
}
