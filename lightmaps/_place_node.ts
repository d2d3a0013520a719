// A glTF node turns, scales and moves, in that order. Any other matrix takes two nodes.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Draft, GltfNode } from "./_gltf_transform.ts";
import { cross, dot, unit } from "./_vectors.ts";

type Columns = [Vec3, Vec3, Vec3];

/** Turns pairs of columns until they are at right angles (one-sided Jacobi). Gives the turn. */
function straighten(columns: Columns): Columns | undefined {
  const turn: Columns = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  let turned = false;
  for (let step = 0; step < 30; step++) {
    const i = step % 3, j = (step + 1) % 3, both = dot(columns[i], columns[j]);
    const first = dot(columns[i], columns[i]), second = dot(columns[j], columns[j]);
    if (both * both <= 1e-13 * first * second) continue;
    const angle = Math.atan2(2 * both, first - second) / 2,
      cos = Math.cos(angle),
      sin = Math.sin(angle);
    for (const matrix of [columns, turn]) {
      const a = matrix[i], b = matrix[j];
      matrix[i] = a.map((value, k) => cos * value + sin * b[k]) as Vec3;
      matrix[j] = b.map((value, k) => cos * value - sin * a[k]) as Vec3;
    }
    turned = true;
  }
  return turned ? turn : undefined;
}

/** A rotation whose axes lie along the columns, of which some may have no length. */
function axesOf(columns: Columns): Columns {
  const [a, b, c] = [0, 1, 2].sort((i, j) =>
    dot(columns[j], columns[j]) - dot(columns[i], columns[i])
  );
  const axes: Columns = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  if (!dot(columns[a], columns[a])) return axes;
  axes[a] = unit(columns[a]);
  const other: Vec3 = Math.abs(axes[a][0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const isFlat = dot(columns[b], columns[b]) < 1e-24 * dot(columns[a], columns[a]);
  axes[b] = unit(isFlat ? cross(axes[a], other) : columns[b]);
  axes[c] = cross(axes[(c + 1) % 3], axes[(c + 2) % 3]);
  return axes;
}

/** Gives a node a matrix. Returns the node for its contents: itself, or a new child. */
export function placeNode(
  node: GltfNode,
  { matrix, draft }: { matrix: ArrayLike<number>; draft: Draft },
): GltfNode {
  const columns = [0, 4, 8].map((at) => [matrix[at], matrix[at + 1], matrix[at + 2]]) as Columns;
  const turn = straighten(columns), axes = axesOf(columns);
  const rotate = (target: GltfNode, [x, y, z]: Columns) =>
    target.setMatrix([...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]).setScale([1, 1, 1]);
  rotate(node, axes).setScale(axes.map((axis, i) => dot(axis, columns[i])) as Vec3)
    .setTranslation([matrix[12], matrix[13], matrix[14]]);
  if (!turn) return node;
  const back = turn.map((_, i) => turn.map((column) => column[i])) as Columns;
  const inner = rotate(draft.document.createNode(), back);
  node.addChild(inner);
  return inner;
}
