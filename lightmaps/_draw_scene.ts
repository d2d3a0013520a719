// A small rasteriser. It first finds the nearest triangle at each pixel, and then shades each once.
import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Shape } from "../scene/shape.ts";
import type { View } from "./_choose_view.ts";
import type { SurfacePoint } from "./_surface_look.ts";
import { cross, dot, unit } from "./_vectors.ts";

/** A shape, and its radiance and alpha. */
export interface Drawn {
  shape: Shape;
  look(point: SurfacePoint): Float32Array;
}

export interface Camera extends View {
  fieldOfView: number;
  width: number;
  height: number;
}

/** Each vertex as x × w, y × w and w, where x and y count pixels and w is the depth. */
function project(
  shape: Shape,
  { position, direction, fieldOfView, width, height }: Camera,
): Float64Array {
  const ahead = unit(direction),
    right = unit(cross(ahead, Math.abs(ahead[1]) > 0.999 ? [0, 0, -1] : [0, 1, 0]));
  const down = cross(ahead, right),
    focus = height / 2 / Math.tan(fieldOfView / 2),
    m = shape.worldMatrix;
  const axes = [
    right.map((x, k) => x * focus + ahead[k] * width / 2),
    down.map((y, k) => y * focus + ahead[k] * height / 2),
    ahead,
  ];
  const shift = position.map((value, k) => m[12 + k] - value) as Vec3,
    { positions: p } = shape.mesh();
  const rows = axes.flatMap((
    axis,
  ) => [dot(axis, m), dot(axis, m.subarray(4)), dot(axis, m.subarray(8)), dot(axis, shift)]);
  const result = new Float64Array(p.length);
  for (let at = 0; at < p.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      result[at + k] = rows[4 * k] * p[at] + rows[4 * k + 1] * p[at + 1] +
        rows[4 * k + 2] * p[at + 2] + rows[4 * k + 3];
    }
  }
  return result;
}

/** Gives RGB radiance, with NaN where nothing is seen. What is more than half see-through is left out. */
export function drawScene(drawn: Drawn[], camera: Camera): Float32Array {
  const { width, height } = camera, nearness = new Float32Array(width * height);
  const shapeAt = new Int32Array(width * height).fill(-1),
    cornerAt = new Uint32Array(width * height);
  const weights = new Float32Array(2 * width * height),
    point = { corner: 0, u: 0, v: 0 },
    e = new Float64Array(9);
  drawn.forEach(({ shape, look }, number) => {
    const { indices } = shape.mesh(), p = project(shape, camera), { material } = shape;
    const cutoff = material.alphaMode === "mask"
      ? material.alphaCutoff ?? 0.5
      : shape.blending
      ? 0.5
      : 0;
    const front = matrixDeterminant(shape.worldMatrix) < 0 ? 1 : -1;
    for (let corner = 0; corner < indices.length; corner += 3) {
      // Edge functions in homogeneous coordinates need no clipping (Olano and Greer).
      let top = Infinity, bottom = -Infinity, behind = 0;
      for (let i = 0; i < 3; i++) {
        const a = 3 * indices[corner + (i + 1) % 3], b = 3 * indices[corner + (i + 2) % 3];
        e[3 * i] = p[a + 1] * p[b + 2] - p[a + 2] * p[b + 1];
        e[3 * i + 1] = p[a + 2] * p[b] - p[a] * p[b + 2];
        e[3 * i + 2] = p[a] * p[b + 1] - p[a + 1] * p[b];
        top = Math.min(top, p[a + 1] / p[a + 2]), bottom = Math.max(bottom, p[a + 1] / p[a + 2]);
        behind += +(p[a + 2] <= 0);
      }
      const first = 3 * indices[corner],
        volume = e[0] * p[first] + e[1] * p[first + 1] + e[2] * p[first + 2];
      if (behind === 3 || !volume || (volume * front < 0 && !material.doubleSided)) continue;
      for (let i = 0; i < 9; i++) e[i] /= volume;
      const end = behind ? height : Math.min(bottom, height);
      for (let y = (behind ? 0 : Math.max(Math.floor(top), 0)) + 0.5; y < end; y++) {
        let left = 0, right = width;
        for (let i = 0; i < 9; i += 3) {
          const rest = e[i + 1] * y + e[i + 2];
          if (e[i] > 0) left = Math.max(left, -rest / e[i]);
          else if (e[i] < 0) right = Math.min(right, -rest / e[i]);
          else if (rest < 0) right = 0;
        }
        for (let x = Math.ceil(left - 0.5) + 0.5; x <= right; x++) {
          const pixel = (y - 0.5) * width + x - 0.5,
            u = e[3] * x + e[4] * y + e[5],
            v = e[6] * x + e[7] * y + e[8];
          const near = e[0] * x + e[1] * y + e[2] + u + v;
          if (near <= nearness[pixel]) continue;
          point.corner = corner, point.u = u / near, point.v = v / near;
          if (cutoff && look(point)[3] < cutoff) continue;
          nearness[pixel] = near, shapeAt[pixel] = number, cornerAt[pixel] = corner;
          weights[2 * pixel] = point.u, weights[2 * pixel + 1] = point.v;
        }
      }
    }
  });
  const light = new Float32Array(3 * width * height).fill(NaN);
  shapeAt.forEach((number, pixel) => {
    if (number < 0) return;
    point.corner = cornerAt[pixel], point.u = weights[2 * pixel], point.v = weights[2 * pixel + 1];
    const seen = drawn[number].look(point);
    for (let k = 0; k < 3; k++) light[3 * pixel + k] = seen[k];
  });
  return light;
}
