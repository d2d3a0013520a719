import type { Vec3 } from "../../geometry/mesh.ts";
import type { Settings } from "./_controls.ts";
import { mirrorBall, showCube } from "./_cube_views.ts";
import { lookAround } from "./_find_start.ts";
import { probeMarks } from "./_probe_marks.ts";
import { setUniforms } from "./_shaded.ts";
import { type Mesh, type Node, THREE } from "./_three.ts";
import { advance, between } from "./_vectors.ts";
import type { World } from "./_world.ts";
import type { HalfImage, ViewCube } from "./view_data.ts";

/** The state of the picture that markers depend on. */
export interface MarkerState {
  settings: Settings;
  eye: Vec3;
  /** A probe's number, or −1. */
  chosen: number;
  /** The levels of the chosen cube map, once they are there. */
  cube?: HalfImage;
}

/** What is drawn of a bake beside its light: probes, a mirror ball and the reflections' rooms. */
export class Markers {
  readonly group: Node = new THREE.Group();
  readonly #probes: Mesh[];
  readonly #ball = mirrorBall();
  readonly #rooms: Mesh[];
  readonly #balls: { center: Vec3; radius: number }[];

  constructor(private readonly world: World) {
    const { origin, parts: { set, view } } = world;
    const corner = (point: Vec3) => new THREE.Vector3(...between(origin, point));
    this.#probes = set ? probeMarks(set.probes, origin) : [];
    this.#balls = view.cubes.map((cube) => this.#placeBall(cube));
    this.#rooms = view.cubes.flatMap(({ box }) =>
      box ? [new THREE.Box3Helper(new THREE.Box3(corner(box.min), corner(box.max)), 0xffb31a)] : []
    );
    for (const room of this.#rooms) {
      Object.assign(room.material, {
        depthTest: false,
        transparent: true,
        toneMapped: false,
      });
    }
    this.group.add(this.#ball, ...this.#probes, ...this.#rooms);
  }

  update({ settings, eye, chosen, cube }: MarkerState): void {
    const { origin, visit: { probeRadius, nearestProbe } } = this.world,
      { which, cutHeight } = settings;
    for (const { material } of this.#probes) {
      setUniforms(material, {
        ...{
          chosen,
          radius: probeRadius,
          nearest: nearestProbe,
          cutHeight: Math.min(cutHeight - origin[1], 1e38),
        },
        ...{ showsAll: settings.probes, showsInvalid: settings.invalid },
      });
    }
    for (const marks of this.#probes) {
      marks.visible = settings.probes || settings.invalid || chosen >= 0;
    }
    for (const room of this.#rooms) room.visible = settings.rooms;
    const ball = settings.cube && cube ? this.#balls[which] : undefined;
    // The ball never fills the view, let alone holds the eye.
    this.#ball.visible = !!ball && Math.hypot(...between(eye, ball.center)) > ball.radius * 4;
    if (!ball) return;
    showCube(this.#ball, cube, settings.roughness);
    setUniforms(this.#ball.material, { radius: ball.radius });
    this.#ball.position.set(...between(origin, ball.center));
  }

  /** The number of the probe that is drawn first along a ray, nearer than `before`; or −1. */
  probeOnRay(
    { origin, direction }: { origin: Vec3; direction: Vec3 },
    { before, cutHeight }: { before: number; cutHeight: number },
  ): number {
    const { visit: { probeRadius, nearestProbe }, parts: { set } } = this.world;
    let found = -1;
    set?.probes.forEach(({ position }, index) => {
      const x = position[0] - origin[0], y = position[1] - origin[1], z = position[2] - origin[2];
      const along = x * direction[0] + y * direction[1] + z * direction[2];
      if (along < nearestProbe || along >= before || position[1] > cutHeight) return;
      if (x * x + y * y + z * z - along * along > (probeRadius * 1.2) ** 2) return;
      [before, found] = [along, index];
    });
    return found;
  }

  /** A ball is of a size that a person could hold, clear of the walls and of a probe at its place. */
  #placeBall({ position }: ViewCube): { center: Vec3; radius: number } {
    const { surfaces, visit, parts: { set, model } } = this.world, { probeRadius } = visit;
    const center = position ?? (set && !set.grid ? set.probes[0].position : visit.center);
    const clearance = lookAround(surfaces, center).hits.map(({ distance }) => distance * 0.6);
    const radius = model ? Math.min(probeRadius * 3, ...clearance) : probeRadius;
    const apart = (radius + probeRadius) / 0.9;
    const isTaken = set?.probes.some((probe) =>
      Math.hypot(...between(probe.position, center)) < radius
    );
    return { center: isTaken ? advance(center, [1, 0, 0], apart) : center, radius };
  }
}
