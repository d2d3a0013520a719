// The matrices of a cube face. A GPU samples a cube as if each face were seen from outside, so a
// view from inside must be mirrored. The projection does that, and the view stays a rigid motion.
import { frustumFromMatrix } from "../geometry/frustum.ts";
import { multiplyMatrices } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { CaptureCamera } from "./capture_options.ts";

/** The camera's right, up and backward axes in the world, for each face. */
const AXES = [
  [[0, 0, 1], [0, 1, 0], [-1, 0, 0]],
  [[0, 0, -1], [0, 1, 0], [1, 0, 0]],
  [[-1, 0, 0], [0, 0, -1], [0, -1, 0]],
  [[-1, 0, 0], [0, 0, 1], [0, 1, 0]],
  [[-1, 0, 0], [0, 1, 0], [0, 0, -1]],
  [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
];

/** Depth at infinity. At 1 itself, whatever is very far would round to the cleared value. */
const HORIZON = 1 - 2 ** -22;

/** The projection that all faces share. */
export function faceProjection(near: number, far: number, reversed: boolean): number[] {
  const excess = near / (far - near);
  const reach = far === Infinity ? HORIZON : 1 + excess;
  const [slope, offset] = reversed ? [excess, near * (1 + excess)] : [-reach, -near * reach];
  return [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, slope, -1, 0, 0, offset, 0];
}

/** The parts of a camera that depend on its face and position. */
export function faceView(
  face: number,
  { position, projection, far }: { position: Vec3; projection: number[]; far: number },
): Pick<CaptureCamera, "viewMatrix" | "projectionMatrix" | "viewProjectionMatrix" | "frustum"> {
  const view = new Float64Array(16);
  AXES[face].forEach((axis, row) => {
    for (let column = 0; column < 3; column++) {
      view[4 * column + row] = axis[column];
      view[12 + row] -= axis[column] * position[column];
    }
  });
  view[15] = 1;
  const viewProjection = multiplyMatrices(projection, view);
  const { planes } = frustumFromMatrix(viewProjection);
  return {
    viewMatrix: new Float32Array(view),
    projectionMatrix: new Float32Array(projection),
    viewProjectionMatrix: new Float32Array(viewProjection),
    // The horizon leaves a sixth plane, far behind the camera.
    frustum: { planes: far === Infinity ? planes.slice(0, 20) : planes },
  };
}
