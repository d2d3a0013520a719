// How a bake is best seen. With a scene, all of it follows from the scene and none from the grid.
import {
  type Box,
  boxContainsPoint,
  boxFromPoints,
  isEmptyBox,
  unionBoxes,
} from "../../geometry/box.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { detailBounds } from "../../lighting/detail_bounds.ts";
import { cellSize } from "../../lighting/grid_cells.ts";
import type { ProbeSet } from "../../lighting/probe_set.ts";
import { middleOf } from "../../lighting/survey.ts";
import { Camera } from "./_camera.ts";
import {
  EYE_HEIGHT,
  eyeHeightIn,
  findStart,
  INDOORS,
  lookAround,
  type Search,
  type Surroundings,
} from "./_find_start.ts";
import { SWATCH_RADIUS } from "./_swatches.ts";
import { advance, between, clamp, DOWN, luminance, quantile, UP } from "./_vectors.ts";
import type { Place } from "./view_data.ts";

/** How bright a white surface is shown in the usual light of the first view. */
const GREY = 0.55;

/** What the page needs to know of the size and shape of what it shows. */
export interface Visit {
  /** What is worth seeing, with its middle and half its diagonal. */
  box: Box;
  center: Vec3;
  radius: number;
  /** All that is drawn. */
  bounds: Box;
  /** The overview first. */
  places: Place[];
  /** The place to open on. */
  start: number;
  /** The percentage of the box's height that the overview cuts away, to see under the roof. */
  cut: number;
  eyeHeight: number;
  /** Units a second. */
  pace: number;
  probeRadius: number;
  /** A probe nearer to the eye is not drawn, lest it fill the view. */
  nearestProbe: number;
  /** The exposure that suits the first view. */
  stops: number;
}

/** What there is to see. */
export interface Sights extends Omit<Search, "box"> {
  set?: ProbeSet;
  viewpoints: Place[];
  /** Where cube maps were taken. */
  hints: Vec3[];
  /** Whether there are only balls that show a panorama's light. */
  isSwatch: boolean;
}

function boxOf({ surfaces, set, isSwatch }: Sights): Box {
  if (isSwatch) {
    const probe = set?.probes[0].position ?? [0, 0, 0];
    const row = { min: advance(probe, [1, 0.6, 0.6], -1), max: advance(probe, [2, 0.6, 0.6], 1) };
    return unionBoxes(row, surfaces.scene.bounds());
  }
  const detail = detailBounds(surfaces.scene);
  if (!isEmptyBox(detail) && Math.hypot(...between(detail.min, detail.max))) return detail;
  const points = set?.probes.flatMap(({ position }) => position) ?? [0, 0, 0];
  const { min, max } = set?.grid ?? boxFromPoints(points);
  const margin = set?.grid ? 0 : Math.hypot(...between(min, max)) * 0.1 || 1;
  return { min: advance(min, [1, 1, 1], -margin), max: advance(max, [1, 1, 1], margin) };
}

function overviewOf(center: Vec3, { radius, pitch }: { radius: number; pitch: number }): Place {
  const { forward } = Object.assign(new Camera(), { yaw: pitch ? 0.26 : 0, pitch });
  return {
    name: "Overview",
    position: advance(center, forward, -radius * 1.9),
    direction: forward,
  };
}

/** The radiance that most of what a place sees would stay below, were it white. */
function radianceAt({ position, direction }: Place, sights: Sights): number {
  const camera = new Camera(), values: number[] = [];
  camera.stand(position, direction);
  for (let i = 0; i < 144; i++) {
    const way = camera.ray([i % 16 + 0.5, (i >> 4) + 0.5], { width: 16, height: 9 });
    const hit = sights.surfaces.cast({ origin: position, direction: way }, {
      drawnBelow: Infinity,
    });
    if (hit && !hit.mesh.material.isMeshBasicMaterial) {
      values.push(sights.brightness(hit) / Math.PI);
    }
  }
  const ofProbes = () =>
    sights.set?.probes.map(({ sh }) => luminance(sh[0]) / Math.sqrt(4 * Math.PI)) ?? [];
  return quantile(values, 0.75) || quantile(ofProbes(), 0.75) || 0;
}

/**
 * The place to open on: the author's first viewpoint in a room, or else the best room that has
 * light, or else the first viewpoint in the midst of things. None, if the scene is a mere object.
 */
function chooseStart(
  sights: Sights,
  { box, outside }: { box: Box; outside: Place },
): Place | undefined {
  const { surfaces, viewpoints, hints } = sights;
  const authored = viewpoints.slice(0, 16)
    .find(({ position }) => lookAround(surfaces, position).indoors >= INDOORS);
  if (authored) return authored;
  const found = findStart({ ...sights, box }, hints), room = found && { name: "Inside", ...found };
  if (room && radianceAt(room, sights) >= radianceAt(outside, sights) / 1000) return room;
  return viewpoints.find(({ position }) => boxContainsPoint(box, position));
}

/** The percentage of a box's height that is to be cut away to see a place from above. */
function cutAbove(
  { point, height, indoors }: Surroundings,
  { box, surfaces }: Omit<Search, "brightness">,
): number {
  if (indoors < INDOORS) return 0;
  const eyeHeight = Math.min(surfaces.reach(point, DOWN), height / 2), top = box.max[1];
  const headroom = Math.min(
    surfaces.reach(point, UP),
    height - eyeHeight,
    eyeHeight * 3,
    top - point[1],
  );
  return clamp(Math.ceil((top - point[1] - headroom * 0.7) / (top - box.min[1]) * 100), [1, 95]);
}

export function planVisit(sights: Sights): Visit {
  const { surfaces, set, viewpoints, isSwatch } = sights;
  const box = boxOf(sights), center = middleOf(box);
  const radius = Math.hypot(...between(box.min, box.max)) / 2;
  const outside = overviewOf(center, { radius, pitch: isSwatch ? 0 : -0.35 });
  const inside = isSwatch ? undefined : chooseStart(sights, { box, outside });
  const around = inside && lookAround(surfaces, inside.position);
  const cut = around ? cutAbove(around, { box, surfaces }) : 0;
  const all = new Set([
    cut ? overviewOf(center, { radius, pitch: -0.85 }) : outside,
    ...inside && !viewpoints.includes(inside) ? [inside] : [],
    ...viewpoints,
  ]);
  const start = inside ? [...all].indexOf(inside) : 0;
  const places = [...all].map((it) => ({
    ...it,
    name: it.name || `Viewpoint ${viewpoints.indexOf(it) + 1}`,
  }));
  const isInMetres = radius > 3 && radius < 500;
  const eyeHeight = around && cut ? eyeHeightIn(around) : isInMetres ? EYE_HEIGHT : radius / 4;
  const radiance = radianceAt(places[start], sights);
  const hasSurfaces = !isEmptyBox(surfaces.scene.bounds());
  const cells = set?.grid ? cellSize(set.grid).filter((_, axis) => set.grid!.counts[axis] > 1) : [];
  const largest = !hasSurfaces ? radius / 12 : around ? eyeHeight * 0.06 : radius / 40;
  const probeRadius = isSwatch
    ? SWATCH_RADIUS
    : Math.min(largest, ...cells.map((side) => side / 6));
  return {
    ...{ box, center, radius, places, start, cut, eyeHeight },
    bounds: hasSurfaces ? unionBoxes(box, surfaces.scene.bounds()) : box,
    pace: clamp(around ? around.size * 0.6 : radius / 2, [eyeHeight, eyeHeight * 4]),
    probeRadius,
    nearestProbe: probeRadius * (isSwatch ? 2 : 10),
    stops: radiance > 0 ? Math.round(Math.log2(GREY / radiance) * 2) / 2 : 0,
  };
}
