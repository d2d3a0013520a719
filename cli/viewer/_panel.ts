// The text around the picture.
import { type Control, controlsOf, liveControls, type Settings } from "./_controls.ts";
import { element, page, setRows, textElement } from "./_dom.ts";
import { FALSE_COLORS, FIRST_STOP } from "./_light_views.ts";
import type { World } from "./_world.ts";

const VIEWS = { lit: "Lit", light: "Light only", false: "False colour", color: "Colours only" };
const LAYOUTS = { density: "Texel density", charts: "Charts", atlas: "Atlas" };

/** A number with three digits. */
export function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}

function fillMenu(id: string, options: Record<string, string> | string[]): void {
  const items = Object.entries(options)
    .map(([value, text]) => Object.assign(textElement("option", text), { value }));
  element(id).replaceChildren(...items);
}

/** Shows messages across the top of the page, in place of the earlier ones. */
export function showProblems(problems: string[]): void {
  const list = element("problems");
  // A screen reader would say the same ones again.
  if (list.textContent === problems.join("")) return;
  list.replaceChildren(...problems.map((text) => textElement("p", text)));
}

/** Fills in what the bake is, and gives it the controls that it has a use for. */
export function fillPanel(world: World): void {
  const { view: { title, facts, warnings, cubes, lightmaps }, model, set } = world.parts;
  page.document.title = `${title} · Cubelight`;
  element("title").textContent = title;
  const triangles = world.surfaces.scene.shapes().reduce((sum, it) => sum + it.triangleCount(), 0);
  setRows("facts", model ? [["Triangles", triangles.toLocaleString("en")], ...facts] : facts);
  element("warning-list").replaceChildren(...warnings.map((text) => textElement("li", text)));
  element("warning-count").textContent = `Warnings (${warnings.length})`;
  element("warnings").hidden = !warnings.length;
  fillMenu("view", { ...VIEWS, ...lightmaps && LAYOUTS });
  fillMenu("place", { ...world.visit.places.map(({ name }) => name) as object, moved: "Your own" });
  Object.assign(element("place").querySelector("[value=moved]"), { disabled: true, hidden: true });
  fillMenu("mode", { orbit: "Orbit", ...model && { walk: "Walk" }, fly: "Fly" });
  fillMenu("compare", {
    none: "Nothing",
    traced: "Path tracer",
    ...world.isBaked && { unbaked: "Unbaked" },
  });
  fillMenu("which", cubes.map(({ name }) => name));
  fillMenu("page", lightmaps?.pages.map((_, index) => `Page ${index}`) ?? []);
  Object.assign(element("stops"), { min: world.visit.stops - 10, max: world.visit.stops + 10 });
  element("roughness").max = String(Math.max(0, ...cubes.map((it) => it.roughness.length - 1)));
  for (const [id, use] of Object.entries(controlsOf(world))) element(`${id}-row`).hidden = !use;
  element("finder").hidden = !set;
  element("controls").hidden = false;
}

function setReadout(id: Control, text: string): void {
  element(`${id}-value`).textContent = text;
  element(id).setAttribute("aria-valuetext", text);
}

/** What the colours of a view mean. */
function legendOf({ view, stops }: Settings, { parts }: World): [string, [string, string][]] {
  if (view === "density") {
    const colors = ["#2659ff", "#4dcc59", "#ff3326"];
    const steps = colors.map((
      color,
      i,
    ): [string, string] => [color, short(parts.view.lightmaps!.density * 4 ** (i - 1))]);
    return ["Texels a unit", [...steps, ["#737373", "none"]]];
  }
  const from = (index: number): string =>
    (Math.PI * 2 ** (FIRST_STOP - 1 + index - stops)).toPrecision(2);
  const bands = FALSE_COLORS.map((
    color,
    i,
  ): [string, string] => [color, i ? String(Number(from(i))) : "0"]);
  return ["Irradiance, from", view === "false" ? bands : []];
}

/** Brings the read-outs up to date, and turns off the controls that have no effect. */
export function updatePanel(world: World, settings: Settings): void {
  const { stops, cut, which, roughness, split, compare, view, mode } = settings;
  const levels = world.parts.view.cubes[which]?.roughness ?? [0];
  for (const [id, isLive] of Object.entries(liveControls(world, settings))) {
    element(id).disabled = !isLive;
  }
  element("place").disabled = view === "atlas";
  element("roughness").max = String(levels.length - 1);
  setReadout("stops", `${stops < 0 ? "−" : "+"}${Math.abs(stops).toFixed(1)} EV`);
  setReadout("roughness", levels[roughness].toFixed(2));
  setReadout("cut", cut ? `${cut}%` : "off");
  element("panorama").hidden = !settings.cube;
  element("panorama-name").textContent = world.parts.view.cubes[which]?.name ?? "";
  element("divider").hidden = compare === "none";
  element("divider").style.setProperty("--split", `${split}%`);
  element("left-name").textContent = compare === "traced" ? "Real time" : "Baked";
  if (compare === "unbaked") element("right-name").textContent = "Unbaked";
  page.document.body.dataset.mode = view === "atlas" ? view : mode;

  const [caption, steps] = legendOf(settings, world);
  element("legend").hidden = !steps.length;
  element("legend-name").textContent = caption;
  element("legend-steps").replaceChildren(...steps.map(([color, text]) => {
    const step = textElement("span", text);
    step.style.setProperty("border-color", color);
    return step;
  }));
}
