import { createImage } from "./create_image.ts";
import {
  cubeSolidAngles,
  type CubeTexel,
  cubeTexelAt,
  cubeTexelDirection,
} from "./cube_geometry.ts";
import type { FloatImage } from "./image.ts";

/**
 * Doubles the size of six RGB faces. Each texel splits in four, and each part then trades a quarter
 * of its light with every neighbour, across edges too. That interpolates linearly, and since both
 * sides trade the same solid angle, the total is kept.
 */
export function doubleFaces({ width: from, data: source }: FloatImage): FloatImage {
  const size = 2 * from, angles = cubeSolidAngles(size);
  const result = createImage({ width: size, height: size, depth: 6 }), { data } = result;
  const parent = (face: number, x: number, y: number) =>
    3 * ((face * from + (y >> 1)) * from + (x >> 1));
  for (let face = 0, at = 0; face < 6; face++) {
    for (let y = 0; y < size; y++) {
      for (let x = 0; x < size; x++, at += 3) {
        const own = parent(face, x, y), angle = angles[y * size + x];
        // The other two neighbours have the same parent, so trading with them changes nothing.
        const across = neighbor({ face, x, y }, x & 1 ? 1 : -1, 0, size);
        const down = neighbor({ face, x, y }, 0, y & 1 ? 1 : -1, size);
        const first = parent(across.face, across.x, across.y),
          second = parent(down.face, down.x, down.y);
        const firstShare = Math.min(1, angles[across.y * size + across.x] / angle) / 4;
        const secondShare = Math.min(1, angles[down.y * size + down.x] / angle) / 4;
        for (let i = 0; i < 3; i++) {
          data[at + i] = (1 - firstShare - secondShare) * source[own + i] +
            firstShare * source[first + i] + secondShare * source[second + i];
        }
      }
    }
  }
  return result;
}

/** The texel one step away, which may be on the next face. */
function neighbor({ face, x, y }: CubeTexel, dx: number, dy: number, size: number): CubeTexel {
  if (x + dx >= 0 && x + dx < size && y + dy >= 0 && y + dy < size) {
    return { face, x: x + dx, y: y + dy };
  }
  const justOver = { face, x: x + 0.501 * dx, y: y + 0.501 * dy };
  return cubeTexelAt(cubeTexelDirection(justOver, size), size);
}
