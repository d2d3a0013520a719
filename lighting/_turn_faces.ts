import type { Vec3 } from "../geometry/mesh.ts";
import { cubeTexelAt, cubeTexelDirection } from "../images/cube_geometry.ts";
import type { FloatImage } from "../images/image.ts";
import { blankLike } from "../images/pixels.ts";

/** RGB faces that show in each direction what `faces` do in its `source`, which only swaps and negates axes. */
export function turnFaces(faces: FloatImage, source: (direction: Vec3) => Vec3): FloatImage {
  const size = faces.width, turned = blankLike(faces, "rgb32f"), next = Math.min(1, size - 1);
  for (let face = 0, to = 0; face < 6; face++) {
    const [first, right, down] = [[0, 0], [next, 0], [0, next]].map(([x, y]) => {
      const texel = cubeTexelAt(source(cubeTexelDirection({ face, x, y }, size)), size);
      return 3 * ((texel.face * size + texel.y) * size + texel.x);
    });
    for (let y = 0; y < size; y++) {
      for (let x = 0, from = first + y * (down - first); x < size; x++, from += right - first) {
        for (let c = 0; c < 3; c++) turned.data[to++] = faces.data[from + c];
      }
    }
  }
  return turned;
}
