// The controls beside the picture: what they say, what they start at, and which have an effect.
import { atlasUvOf } from "./_atlas.ts";
import { element } from "./_dom.ts";
import { LIGHT_VIEWS } from "./_light_views.ts";
import type { Mode } from "./_mover.ts";
import { meshesOf } from "./_three.ts";
import type { World } from "./_world.ts";

const SWITCHES = [
  "scene",
  "probes",
  "invalid",
  "cube",
  "rooms",
  "lightmaps",
  "baked",
  "reflections",
  "lights",
] as const;
const NUMBERS = ["stops", "split", "which", "roughness", "cut", "page"] as const;
const CHOICES = ["view", "compare", "tone", "mode"] as const;

/** The id of a control. */
export type Control = typeof SWITCHES[number] | typeof NUMBERS[number] | typeof CHOICES[number];

/** The controls, in the order of the address. */
export const CONTROLS: Control[] = [...CHOICES, ...NUMBERS, ...SWITCHES];

/** What the controls say, less what the others overrule. */
export interface Settings
  extends
    Record<typeof SWITCHES[number], boolean>,
    Record<typeof NUMBERS[number], number>,
    Record<typeof CHOICES[number], string> {
  mode: Mode;
  /** Nothing above this height is drawn. */
  cutHeight: number;
}

/** A control's value as text. */
export function valueOf(id: Control): string {
  const { type, checked, value } = element(id);
  return type === "checkbox" ? String(Number(checked)) : value;
}

/** Sets a control. A menu that lacks the value stays as it is. */
export function setValue(id: Control, value: string): void {
  const control = element(id), earlier = control.value;
  if (control.type === "checkbox") control.checked = value === "1";
  else if (control.type !== "range" || Number.isFinite(parseFloat(value))) control.value = value;
  if (!control.value) control.value = earlier;
}

/** What the controls start at. A scene with lightmaps opens as it will ship, with nothing added. */
export function defaultsFor({ visit, parts: { view, model } }: World): Record<Control, string> {
  const isInside = visit.start > 0, marks = String(Number(!model || !view.lightmaps));
  return {
    ...{ view: view.lightmaps && !view.lightmaps.pages[0]?.file ? "charts" : "lit" },
    ...{ compare: "none", tone: "Linear", mode: isInside ? "walk" : "orbit", split: "50" },
    ...{ stops: String(visit.stops), roughness: "0", cut: "0", page: "0" },
    which: String(
      Math.max(
        view.cubes.findIndex(({ roughness, file }) =>
          roughness.length > 1 && file !== "blurred.bin"
        ),
        0,
      ),
    ),
    ...{ scene: "1", probes: marks, invalid: "0", rooms: "0", cube: marks },
    ...{ lightmaps: "1", baked: "1", reflections: "1", lights: "1" },
  };
}

/** Which controls a bake has any use for. */
export function controlsOf({ lights, parts, frame }: World): Partial<Record<Control, unknown>> {
  const { view, model, bake, set } = parts, hasModel = meshesOf(frame).length > 0;
  return {
    ...{ scene: hasModel, view: model, compare: model, cut: model, lights: lights.length },
    ...{ probes: set, invalid: set?.probes.some(({ valid }) => !valid) },
    ...{ rooms: view.cubes.some(({ box }) => box) },
    ...{ cube: view.cubes.length, which: view.cubes.length > 1, roughness: view.cubes.length },
    ...{ lightmaps: model && bake?.lightmaps, page: (view.lightmaps?.pages.length ?? 0) > 1 },
    ...{ baked: hasModel && bake?.probes, reflections: hasModel && bake?.reflections },
  };
}

/** Reads the controls. */
export function readSettings({ visit: { box }, parts: { model, view } }: World): Settings {
  const settings = Object.fromEntries([
    ...SWITCHES.map((id) => [id, element(id).checked]),
    ...NUMBERS.map((id) => [id, Number(element(id).value)]),
    ...CHOICES.map((id) => [id, element(id).value]),
  ]) as Settings;
  const isLayout = !LIGHT_VIEWS.includes(settings.view);
  if (!model || !settings.scene) Object.assign(settings, { view: "lit", compare: "none", cut: 0 });
  // The path tracer draws the whole scene, and only as it looks.
  else if (settings.compare === "traced") Object.assign(settings, { view: "lit", cut: 0 });
  else if (isLayout) {
    Object.assign(settings, { compare: "none", probes: false, invalid: false, cube: false });
  }
  settings.cube &&= view.cubes.length > 0;
  settings.roughness = Math.min(
    settings.roughness,
    (view.cubes[settings.which]?.roughness.length ?? 1) - 1,
  );
  const cutHeight = box.max[1] - (box.max[1] - box.min[1]) * settings.cut / 100;
  return { ...settings, cutHeight: settings.cut ? cutHeight : Infinity };
}

/** Which controls would change the picture, as the others stand. */
export function liveControls(world: World, settings: Settings): Partial<Record<Control, boolean>> {
  const { view, compare, scene, cube, which } = settings, { bake, view: data } = world.parts;
  const isLayout = !LIGHT_VIEWS.includes(view), isFlat = view === "atlas";
  const showsLight = scene && !isLayout && view !== "color", isTraced = compare === "traced";
  const meshes = meshesOf(world.frame).filter(({ material }) => !material.isMeshBasicMaterial);
  const mapped = bake?.lightmaps && settings.lightmaps
    ? meshes.filter(({ geometry }) => atlasUvOf(geometry))
    : [];
  const needsProbes = mapped.length < meshes.length, hasProbes = !!bake?.probes && settings.baked;
  const shines = view === "lit" && meshes.some(({ material }) => material.isMeshStandardMaterial);
  const lacksDirect = (needsProbes && !(hasProbes && data.direct)) ||
    (mapped.length > 0 && !data.lightmaps!.direct);
  const isExposed = !isLayout || (isFlat && !!world.parts.pages[settings.page]);
  return {
    ...{
      view: scene && !isTraced,
      compare: scene && !isLayout,
      cut: scene && !isTraced && !isFlat,
    },
    ...{ stops: isExposed, tone: isExposed, mode: !isFlat, page: isFlat, scene: !isLayout },
    ...{ probes: !isLayout, invalid: !isLayout, rooms: !isLayout, cube: !isLayout, which: cube },
    roughness: cube && data.cubes[which].roughness.length > 1,
    ...{ lightmaps: showsLight, baked: showsLight && needsProbes },
    reflections: showsLight && (shines || (needsProbes && !hasProbes)),
    lights: showsLight && (shines || lacksDirect || compare === "unbaked"),
  };
}
