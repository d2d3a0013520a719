import { boxMesh } from "../geometry/box_mesh.ts";
import { coneMesh } from "../geometry/cone_mesh.ts";
import { cylinderMesh } from "../geometry/cylinder_mesh.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { sphereMesh } from "../geometry/sphere_mesh.ts";
import type { BoxGeometry, RoundGeometry, SphereGeometry } from "./geometry.ts";

type Primitive = BoxGeometry | SphereGeometry | RoundGeometry;

// Files repeat the same few primitives thousands of times without saying that they are the same.
const MOST_REMEMBERED = 256;
const recent = /* @__PURE__ */ new Map<string, WeakRef<Mesh>>();

/** The mesh of a primitive: that of an equal one if it is still in use. */
export function primitiveMesh(geometry: Primitive, fine: boolean): Mesh {
  const { type, size, radius, height, side, top, bottom } = geometry as
    & Omit<BoxGeometry, "type">
    & RoundGeometry;
  const key = [type, size, radius, height, side, top, bottom, fine].join(" ");
  let mesh = recent.get(key)?.deref();
  if (mesh) return mesh;
  if (recent.size >= MOST_REMEMBERED) recent.clear();
  recent.set(key, new WeakRef(mesh = makeMesh(geometry, fine)));
  return mesh;
}

// A new mesh.
function makeMesh(geometry: Primitive, fine: boolean): Mesh {
  if (geometry.type === "box") return boxMesh({ size: geometry.size, fine });
  if (geometry.type === "sphere") return sphereMesh({ radius: geometry.radius, fine });
  const { radius, height, side, top, bottom } = geometry;
  return geometry.type === "cone"
    ? coneMesh({ bottomRadius: radius, height, side, bottom, fine })
    : cylinderMesh({ radius, height, side, top, bottom, fine });
}
