// Turns a scene into the arrays that both back ends trace: see `kernels/_path_layout.as.ts`.
import { packInstances } from "../geometry/pack_bvh.ts";
import { boxFromPoints } from "../geometry/box.ts";
import { buildBvh } from "../geometry/build_bvh.ts";
import { composeMatrix, invertMatrix, multiplyMatrices } from "../geometry/matrix.ts";
import type { Mesh, Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import { srgbToLinear } from "../images/srgb.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import type { Scene } from "../scene/scene.ts";
import type { Shape } from "../scene/shape.ts";
import { packLights } from "./_pack_lights.ts";
import { meshRows, packMeshes, type Piece } from "./_pack_meshes.ts";
import { packSky } from "./_pack_sky.ts";
import { alphaFlag, packSurfaces, type Placement } from "./_pack_surfaces.ts";
import { TexturePacker } from "./_pack_textures.ts";
import { sobolTable } from "./_sobol_table.ts";
import { Tables } from "./_tables.ts";

/** Small repeated meshes are copied, up to this many triangles, as one tree traces faster. */
const COPIED_TRIANGLES = 65536;

/** A scene as the path tracer reads it. */
export interface PackedScene {
  bvh: Uint8Array;
  tables: Uint32Array;
  texels: Uint8Array;
  sky: Float32Array;
  /** The point of the world that its coordinates are measured from. */
  origin: Vec3;
  /** What any of its shapes has. */
  uses: Record<
    "instances" | "normals" | "colors" | "textures" | "floatTexels" | "alpha" | "nonCasters",
    boolean
  >;
}

type Instance = Parameters<typeof packInstances>[0][number];

/** Sorts shapes into those that share a tree of their mesh, and those that join one large tree. */
function sortShapes(shapes: Shape[]): { instanced: Map<Mesh, Shape[]>; joined: Shape[] } {
  const users = new Map<Mesh, Shape[]>();
  for (const shape of shapes) {
    const mesh = shape.mesh();
    if (!users.get(mesh)?.push(shape)) users.set(mesh, [shape]);
  }
  const repeated = [...users].filter(([, shapes]) => shapes.length > 1)
    .map(([mesh, shapes]) => ({
      mesh,
      shapes,
      copies: mesh.indices.length / 3 * (shapes.length - 1),
    }));
  const instanced = new Map<Mesh, Shape[]>();
  let copied = 0;
  for (const { mesh, shapes, copies } of repeated.sort((a, b) => a.copies - b.copies)) {
    if ((copied += copies) <= COPIED_TRIANGLES) continue;
    // A ray cannot be taken into the space of a shape that is squashed flat.
    const solid = shapes.filter((shape) => invertMatrix(shape.worldMatrix));
    if (solid.length) instanced.set(mesh, solid);
  }
  const sharing = new Set([...instanced.values()].flat());
  return { instanced, joined: shapes.filter((shape) => !sharing.has(shape)) };
}

/** A shape's matrix, with its translation measured from `origin`. */
function fromOrigin({ worldMatrix: world }: Shape, origin: Vec3): number[] {
  const matrix: number[] = [];
  for (let i = 0; i < 16; i++) {
    matrix.push(i >= 12 && i < 15 ? world[i] - origin[i - 12] : world[i]);
  }
  return matrix;
}

function translation(offset: Vec3, sign: number): Float64Array {
  return composeMatrix({ translation: offset.map((value) => value * sign) });
}

/** The middle of a mesh: measured from there, a mesh far from its own origin keeps its digits. */
function middleOf({ positions }: Mesh): Vec3 {
  const { min, max } = boxFromPoints(positions);
  return min.map((low, axis) =>
    Number.isFinite(low + max[axis]) ? (low + max[axis]) / 2 : 0
  ) as Vec3;
}

function areaScale(m: Float64Array): number {
  const [x, y, z] = [0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2]));
  return (x * y + y * z + z * x) / 3;
}

/** Writes the meshes and the instances, and builds their trees. */
function packShapes(
  tables: Tables,
  { instanced, joined }: ReturnType<typeof sortShapes>,
  origin: Vec3,
): { bvh: Uint8Array; placements: Placement[] } {
  const instances: Instance[] = [], placements: Placement[] = [], records: number[][] = [];
  const build = (pieces: Piece[]): { bvh: Instance["bvh"]; packed: Placement["mesh"][] } => {
    const { joined: { positions, indices }, packed } = packMeshes(tables, pieces);
    return { bvh: buildBvh(positions, { indices }), packed };
  };
  const maskOf = (shape: Shape): number => shape.shadowCaster ? layout.CASTERS : layout.NON_CASTERS;

  for (const mask of [layout.CASTERS, layout.NON_CASTERS]) {
    const shapes = joined.filter((shape) => maskOf(shape) === mask);
    if (!shapes.length) continue;
    const pieces = shapes.map((shape): Piece => ({
      mesh: shape.mesh(),
      matrix: fromOrigin(shape, origin),
      surface: tables.reserve(layout.SURFACE_ROWS),
    }));
    const { bvh, packed } = build(pieces), instance = instances.length;
    instances.push({ bvh, mask, filtered: shapes.some(alphaFlag) });
    records.push([packed[0].firstTriangle, 0, 0]);
    shapes.forEach((shape, i) =>
      placements.push({
        shape,
        surface: pieces[i].surface,
        mesh: packed[i],
        instance,
        areaScale: 1,
      })
    );
  }
  for (const [source, shapes] of instanced) {
    const middle = middleOf(source), toMesh = translation(middle, 1);
    const { bvh, packed: [mesh] } = build([
      { mesh: source, matrix: translation(middle, -1), surface: 0 },
    ]);
    for (const shape of shapes) {
      const matrix = multiplyMatrices(fromOrigin(shape, origin), toMesh);
      const surface = tables.reserve(layout.SURFACE_ROWS), instance = instances.length;
      instances.push({ bvh, matrix, mask: maskOf(shape), filtered: !!alphaFlag(shape) });
      records.push([mesh.firstTriangle, surface, 1]);
      placements.push({ shape, surface, mesh, instance, areaScale: areaScale(matrix) });
    }
  }

  const firstRow = tables.reserve(instances.length * layout.INSTANCE_ROWS);
  tables.words[layout.INSTANCES] = firstRow;
  instances.forEach(({ matrix = [] }, i) => {
    const at = (firstRow + i * layout.INSTANCE_ROWS) * 4;
    tables.reals.set(matrix, at);
    tables.words.set(records[i], at + 16);
  });
  const bvh = packInstances(instances);
  for (const tree of new Set(instances.map(({ bvh }) => bvh))) tree[Symbol.dispose]();
  return { bvh, placements };
}

/** Packs the active, visible shapes and the lights. Rays are most precise near `origin`. */
export function packScene(
  scene: Scene,
  { origin, sky }: { origin: Vec3; sky: Vec3 | FloatImage },
): PackedScene {
  const shapes = scene.shapes({ active: true, visible: true })
    .filter((shape) => shape.mesh().indices.length > 0);
  const sorted = sortShapes(shapes);
  const meshes = [...sorted.instanced.keys(), ...sorted.joined.map((shape) => shape.mesh())];
  const rows = meshes.reduce((total, mesh) => total + meshRows(mesh), 0);
  const tables = new Tables(rows + shapes.length * 16 + 4096);
  tables.reserve(layout.SOBOL_ROWS);
  tables.addWords(sobolTable());
  for (let byte = 0; byte < 256; byte++) {
    tables.reals[layout.SRGB_TABLE + byte] = srgbToLinear(byte / 255);
  }

  const { bvh, placements } = packShapes(tables, sorted, origin);
  const textures = new TexturePacker(tables);
  packSurfaces(tables, textures, { placements, origin });
  packLights(tables, scene.lights(), origin);
  const skyPixels = packSky(tables, sky);
  const texels = textures.finish();
  const uses = {
    instances: sorted.instanced.size > 0,
    normals: meshes.some((mesh) => mesh.normals),
    colors: meshes.some((mesh) => mesh.colors),
    textures: texels.length > 0,
    floatTexels: textures.hasFloats,
    alpha: shapes.some(alphaFlag),
    nonCasters: shapes.some((shape) => !shape.shadowCaster),
  };
  return { bvh, tables: tables.finish(), texels, sky: skyPixels, origin, uses };
}
