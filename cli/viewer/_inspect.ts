// What the page says of a surface or a probe, and how a probe is found.
import type { Vec3 } from "../../geometry/mesh.ts";
import { surveyDirections } from "../../lighting/survey.ts";
import { parseTriple } from "./_address.ts";
import type { Camera } from "./_camera.ts";
import type { Settings } from "./_controls.ts";
import { short } from "./_panel.ts";

import type { SurfaceHit } from "./_surfaces.ts";
import { advance, between, scaled } from "./_vectors.ts";
import type { World } from "./_world.ts";

/** Names and values. */
export type Rows = [name: string, value: string][];

const light = (rgb: Vec3): string => rgb.map(short).join(", ");

function place(point: Vec3, { visit }: World): string {
  const digits = Math.min(Math.max(Math.ceil(3 - Math.log10(visit.eyeHeight)), 0), 12);
  return point.map((value) => Number(value.toFixed(digits))).join(", ");
}

/** The surface and the probe that are seen along a ray. A probe behind a wall is not. */
export function pointAt(
  world: World,
  { ray, settings }: { ray: { origin: Vec3; direction: Vec3 }; settings: Settings },
): { hit?: SurfaceHit; probe: number } {
  const { cutHeight, scene, probes } = settings;
  const cast = (throughGlass: boolean) =>
    scene ? world.surfaces.cast(ray, { drawnBelow: cutHeight, throughGlass }) : undefined;
  const probe = probes
    ? world.markers.probeOnRay(ray, { before: cast(true)?.distance ?? Infinity, cutHeight })
    : -1;
  return { hit: cast(false), probe };
}

export function describeSurface(world: World, hit: SurfaceHit): Rows {
  const { total, baked, source, direct } = world.measure(hit), { material } = hit.mesh;
  const rows: Rows = [
    ["Mesh", hit.shape.name || "(no name)"],
    ["Material", material.name || "(no name)"],
    ["Position", place(hit.point, world)],
  ];
  if (material.isMeshBasicMaterial) return [...rows, ["Irradiance", "none: it is unlit"]];
  const shares: Rows = direct ? [["Baked", light(baked)], ["Direct", light(direct)]] : [];
  return [...rows, ["Irradiance", light(total)], ...shares, ["From", source]];
}

export function describeProbe(world: World, index: number): Rows {
  const { position, valid, sh } = world.parts.set!.probes[index];
  return [
    ["Probe", `${index}, ${valid ? "valid" : "invalid: its light is borrowed"}`],
    ["Position", place(position, world)],
    ["Mean radiance", light(scaled(sh[0], 1 / Math.sqrt(4 * Math.PI)))],
  ];
}

/** The probe with a number, or the nearest to a position; −1 if the text is neither. */
export function findProbe({ parts: { set } }: World, text: string): number {
  const { probes } = set!, point = parseTriple(text);
  if (/^\s*\d+\s*$/.test(text)) return Number(text) < probes.length ? Number(text) : -1;
  if (!point) return -1;
  const distances = probes.map(({ position }) => Math.hypot(...between(point, position)));
  return distances.reduce((best, distance, i) => distance < distances[best] ? i : best, 0);
}

/** Looks at a probe from near by, with no wall between: from the side that the camera is on, if it can. */
export function lookAtProbe(
  world: World,
  { camera, index }: { camera: Camera; index: number },
): void {
  const { position: origin } = world.parts.set!.probes[index];
  const wanted = world.visit.probeRadius * 15;
  const ways = [
    scaled(camera.forward, -1),
    ...surveyDirections().sort((a, b) => Math.abs(a[1]) - Math.abs(b[1])),
  ];
  const free = ways.map((direction) => {
    const hit = world.surfaces.cast({ origin, direction }, { drawnBelow: Infinity });
    return Math.min((hit?.distance ?? Infinity) * 0.8, wanted);
  });
  camera.distance = Math.max(...free) || wanted;
  const way = ways[Math.max(free.indexOf(camera.distance), 0)];
  camera.stand(advance(origin, way, camera.distance), scaled(way, -1));
}
