// Writes the meshes and instances of a scene, and builds their trees.
import { type Box, boxFromPoints, isEmptyBox, transformBox } from "../geometry/box.ts";
import { buildBvh } from "../geometry/build_bvh.ts";
import { generateTangents } from "../geometry/generate_tangents.ts";
import {
  composeMatrix,
  invertMatrix,
  matrixDeterminant,
  multiplyMatrices,
} from "../geometry/matrix.ts";
import type { Mesh, Vec3 } from "../geometry/mesh.ts";
import { joinTrees, type Member, relocateTree, ROOT } from "../geometry/pack_bvh.ts";
import { TEXTURE_SLOTS } from "../scene/material_model.ts";
import type { Heap } from "./_heap.ts";
import { type PackedMesh, packMeshes, type Piece } from "./_pack_meshes.ts";
import type { Part } from "./_parts.ts";
import { splitVast } from "./_split_vast.ts";
import { ENTER_INSTANCE, FILTERED, USES_INSTANCES } from "./constants.ts";
import { SCENE_RECORDS, type World, writeRecord } from "./records.ts";

/** Small repeated meshes are copied, up to this many triangles, as one tree traces faster. */
const COPIED_TRIANGLES = 65536;
/** The most triangles of the shapes that go into one tree together. */
const JOINED_TRIANGLES = 1 << 22;
/** Trees of more rows are read ahead. */
const LARGE_ROWS = 1 << 17;

/** A part, and where it stands in the heap. */
export interface Placement extends Part {
  mesh: PackedMesh;
  /** Its instance's row and matrix, if it has one. */
  instance?: { row: number; matrix: Float64Array };
}

/** Whether rays can be taken into the space of a matrix: it must not squash a shape flat. */
function isSolid(matrix: Float64Array): boolean {
  const inverse = invertMatrix(matrix);
  const stretch = (m: Float64Array): number => Math.max(...m.subarray(0, 11).map(Math.abs));
  return !!inverse && stretch(matrix) * stretch(inverse) < 1e9;
}

/** The parts that share a tree, by their mesh. Meshes that cost the same fare the same. */
function findInstanced(parts: Part[]): Part[][] {
  const cost = (users: Part[]): number =>
    users[0].shape.mesh().indices.length / 3 * (users.length - 1);
  const byMesh = new Map<Mesh, Part[]>();
  for (const part of parts) {
    const mesh = part.shape.mesh();
    if (!byMesh.get(mesh)?.push(part)) byMesh.set(mesh, [part]);
  }
  const repeated = [...byMesh.values()]
    .filter((users) => users.length > 1).sort((a, b) => cost(a) - cost(b));
  let copied = 0;
  const first = repeated.find((users) => (copied += cost(users)) > COPIED_TRIANGLES);
  return repeated.filter((users) => first && cost(users) >= cost(first))
    .map((users) => users.filter(({ matrix }) => isSolid(matrix))).filter((users) => users.length);
}

/** A mesh with what the materials of its users need. */
function pieceOf(users: Part[], matrix: Float64Array): Piece {
  let mesh: Mesh = users[0].shape.mesh();
  const materials = [...new Set(users.map(({ material }) => material))];
  const textures = materials.flatMap((material) =>
    TEXTURE_SLOTS.flatMap((slot) => material[slot] ?? [])
  );
  const bumps = materials.find(({ normalTexture }) => normalTexture)?.normalTexture;
  if (bumps && (mesh.uvs ?? mesh.uvs1) && !(mesh.tangents && mesh.normals)) {
    mesh = generateTangents(mesh, { uvSet: mesh.uvs1 && (bumps.uvSet || !mesh.uvs) ? 1 : 0 });
  }
  const secondUvs = !!mesh.uvs1 && textures.some(({ uvSet }) => uvSet);
  return { mesh, matrix, surface: 0, filtered: false, textured: textures.length > 0, secondUvs };
}

/** Parts in groups of a bounded size. */
function inGroups(parts: Part[]): Part[][] {
  const groups: Part[][] = [];
  let room = 0;
  for (const part of parts) {
    const triangles = part.shape.mesh().indices.length / 3;
    if (triangles > room) groups.push([]), room = JOINED_TRIANGLES;
    groups.at(-1)!.push(part);
    room -= triangles;
  }
  return groups;
}

/** `detail` is the size of a typical shape. `pause` is awaited between steps. */
export async function packShapes(
  heap: Heap,
  parts: Part[],
  { detail, pause }: { detail: number; pause: () => Promise<void> },
): Promise<{ placements: Placement[]; world: World }> {
  const placements: Placement[] = [], members: Member[] = [];
  let treeRows = 0;
  const build = async (
    pieces: Piece[],
  ): Promise<{ packed: PackedMesh[]; box: Box; root: number }> => {
    const { joined: { positions, indices }, numbers, packed } = packMeshes(heap, pieces);
    await pause();
    const bvh = buildBvh(positions, { indices });
    const at = heap.align() * 16;
    heap.add(relocateTree(bvh, at, numbers));
    treeRows += bvh.byteLength / 16;
    const box = bvh.bounds;
    bvh.dispose();
    await pause();
    return { packed, box, root: at + ROOT };
  };

  const instanced = findInstanced(parts), sharing = new Set(instanced.flat());
  for (const group of inGroups(parts.filter((part) => !sharing.has(part)))) {
    const pieces: Piece[] = [];
    for (const part of group) {
      const { matrix, surface, filtered, size } = part, piece = pieceOf([part], matrix);
      const finer = size > 256 * detail ? splitVast(piece.mesh, { matrix, detail }) : undefined;
      pieces.push({ ...piece, ...finer, surface, filtered });
      if (piece.mesh.indices.length > 3000) await pause();
    }
    const { packed, box, root } = await build(pieces);
    group.forEach((part, i) => placements.push({ ...part, mesh: packed[i] }));
    members.push({ box, reference: root });
  }

  const { Instance } = SCENE_RECORDS, block = heap.reserve(sharing.size * Instance.rows);
  let row = 0;
  for (const users of instanced) {
    // Measured from its middle, a mesh far from its own origin keeps its digits.
    const bounds = boxFromPoints(users[0].shape.mesh().positions);
    const middle = bounds.min.map((low, axis) => (low + bounds.max[axis]) / 2)
      .map((value) => Number.isFinite(value) ? value : 0) as Vec3;
    const toMesh = composeMatrix({ translation: middle });
    const { packed: [mesh], box, root } = await build([pieceOf(users, invertMatrix(toMesh)!)]);
    for (const part of users) {
      const matrix = multiplyMatrices(part.matrix, toMesh), back = invertMatrix(matrix)!;
      writeRecord(Instance, block, row, {
        x: matrix,
        y: matrix.subarray(4),
        z: matrix.subarray(8),
        shift: matrix.subarray(12),
        backX: back,
        backY: back.subarray(4),
        backZ: back.subarray(8),
        handedness: Math.sign(matrixDeterminant(matrix)),
        surface: part.surface,
        filtered: part.filtered ? FILTERED : 0,
        root,
      });
      placements.push({ ...part, mesh, instance: { row: block.first + row, matrix } });
      const reference = (block.first + row) * 16 + ENTER_INSTANCE;
      members.push({ box: transformBox(box, matrix), matrix, reference });
      row += Instance.rows;
    }
  }

  let root = members[0]?.reference;
  if (members.length !== 1 || sharing.size || isEmptyBox(members[0].box)) {
    root = heap.align() * 16 + ROOT;
    heap.add(joinTrees(members, root - ROOT));
  }
  const features = sharing.size ? USES_INSTANCES : 0;
  return { placements, world: { root, features, isLarge: +(treeRows + row > LARGE_ROWS) } };
}
