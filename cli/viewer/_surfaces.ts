// What is drawn, as a scene of our own that rays can be cast at.
import { multiplyMatrices } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import type { TriangleGeometry } from "../../scene/geometry.ts";
import { Scene } from "../../scene/scene.ts";
import { Shape } from "../../scene/shape.ts";
import type { ShapeHit } from "../../scene/shape_hit.ts";
import { type Geometry, type Mesh, meshesOf, type Node, THREE } from "./_three.ts";
import { dot, scaled } from "./_vectors.ts";

/** A point of a surface. Its normal faces the ray. */
export interface SurfaceHit extends ShapeHit {
  mesh: Mesh;
  /** The three vertices of the mesh around the point. */
  corners: Uint32Array;
}

/** What a ray passes through. */
export interface CastOptions {
  maxDistance?: number;
  /** What is not drawn: the backs of one-sided surfaces, and all above this height. */
  drawnBelow?: number;
  /** Glass, and other surfaces that show what is behind them. */
  throughGlass?: boolean;
}

/** A mesh's indices, which three.js lets it do without. */
export function indicesOf({ index, attributes }: Geometry): Uint32Array {
  const indices = new Uint32Array(Math.floor((index ?? attributes.position!).count / 3) * 3);
  for (let i = 0; i < indices.length; i++) indices[i] = index ? index.getX(i) : i;
  return indices;
}

/** A mesh's triangles as they are posed. */
function trianglesOf(mesh: Mesh): TriangleGeometry {
  const { count } = mesh.geometry.attributes.position!, point = new THREE.Vector3();
  const positions = new Float32Array(count * 3);
  for (let i = 0; i < count; i++) positions.set(mesh.getVertexPosition(i, point).toArray(), i * 3);
  const indices = indicesOf(mesh.geometry).map((index) => index < count ? index : 0);
  return { type: "triangles", positions, indices };
}

/** The surfaces of a model that has not been moved from the bake's coordinates. */
export class Surfaces {
  readonly scene: Scene = new Scene();
  readonly #meshes = new Map<Shape, Mesh>();

  constructor(model: Node) {
    const shared = new Map<unknown, TriangleGeometry>();
    model.updateMatrixWorld(true);
    for (const mesh of meshesOf(model)) {
      if (!mesh.geometry.attributes.position) continue;
      const key = mesh.isSkinnedMesh || mesh.morphTargetInfluences ? mesh : mesh.geometry;
      if (!shared.has(key)) shared.set(key, trianglesOf(mesh));
      const { instanceMatrix, matrixWorld: { elements }, userData } = mesh;
      for (let i = 0; i < (instanceMatrix ? mesh.count : 1); i++) {
        const own = instanceMatrix?.array.subarray(i * 16, i * 16 + 16);
        const matrix = own ? multiplyMatrices(elements, own) : elements;
        const name = userData.name ?? mesh.parent?.userData.name ?? mesh.name;
        const shape = new Shape({ geometry: shared.get(key)!, matrix, name });
        this.#meshes.set(shape, mesh);
        this.scene.add(shape);
      }
    }
  }

  /** The first surface along a unit direction. */
  cast(
    ray: { origin: Vec3; direction: Vec3 },
    { maxDistance, drawnBelow, throughGlass }: CastOptions = {},
  ): SurfaceHit | undefined {
    const counts = ({ shape, point, frontFace }: ShapeHit): boolean => {
      const { side, transparent, transmission } = this.#meshes.get(shape)!.material;
      if (throughGlass && (transparent || transmission)) return false;
      if (drawnBelow === undefined) return true;
      return point[1] <= drawnBelow && (frontFace || side === THREE.DoubleSide);
    };
    const filter = throughGlass || drawnBelow !== undefined ? counts : undefined;
    const hit = this.scene.raycast(ray, { maxDistance, filter });
    if (!hit) return undefined;
    const { shape, triangle, normal } = hit, { indices } = shape.geometry as TriangleGeometry;
    return {
      ...hit,
      normal: dot(normal, ray.direction) > 0 ? scaled(normal, -1) : normal,
      mesh: this.#meshes.get(shape)!,
      corners: indices.subarray(triangle * 3, triangle * 3 + 3),
    };
  }

  /** How far a unit direction is free. */
  reach(origin: Vec3, direction: Vec3): number {
    return this.scene.raycast({ origin, direction })?.distance ?? Infinity;
  }
}
