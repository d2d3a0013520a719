// The controls beside the picture. All that comes from a file is set as text, never as markup.
import type { PageElement, PageWindow } from "./_dom.ts";
import type { ViewData } from "./_view_data.ts";

type Page = PageWindow["document"];

/** What the controls say. */
export interface Settings
  extends Record<"lighting" | "baked" | "lights" | "scene" | "probes" | "cube", boolean> {
  stops: number;
  roughness: number;
  /** Nothing above this height is drawn. */
  cutHeight: number;
}

/** A new element that holds text. */
export function textElement(page: Page, tag: string, text: string): PageElement {
  return Object.assign(page.createElement(tag), { textContent: text });
}

/** Fills in what the bake is, and sets the controls to suit it. */
export function fillPanel(page: Page, view: ViewData): void {
  const { title, scene, cube, warnings, stops } = view;
  const element = (id: string): PageElement => page.getElementById(id);
  page.title = `${title} · Cubelight`;
  element("title").textContent = title;
  for (const [name, value] of view.facts) {
    element("facts").append(textElement(page, "dt", name), textElement(page, "dd", value));
  }
  for (const { name } of scene?.places ?? []) {
    element("place").append(textElement(page, "option", name));
  }
  for (const warning of warnings) element("warning-list").append(textElement(page, "li", warning));
  element("warning-count").textContent = `Warnings (${warnings.length})`;
  element("warnings").hidden = !warnings.length;
  element("scene-controls").hidden = element("scene-switch").hidden = !scene;
  element("cube-controls").hidden = element("cube-switch").hidden = !cube;
  element("lights-switch").hidden = !scene?.lights.length;
  element("lights").checked = !view.direct;
  element("cut").value = view.roofed ? "25" : "0";
  Object.assign(element("stops"), { min: stops - 8, max: stops + 8, value: stops });
  element("controls").hidden = false;
}

/** Reads the controls, and brings their read-outs up to date. */
export function readSettings(page: Page, view: ViewData): Settings {
  const element = (id: string): PageElement => page.getElementById(id);
  const [stops, roughness, cut] = ["stops", "roughness", "cut"].map((id) => +element(id).value);
  const [lighting, baked, lights, scene, probes, cube] = [
    "lighting",
    "baked",
    "lights",
    "scene",
    "probes",
    "cube",
  ].map((id) => element(id).checked);
  element("stops-value").textContent = `${stops < 0 ? "−" : "+"}${Math.abs(stops).toFixed(1)} EV`;
  element("roughness-value").textContent = roughness.toFixed(2);
  element("cut-value").textContent = cut ? `${cut}%` : "off";
  element("baked").disabled = element("lights").disabled = !lighting;
  element("panorama").hidden = !(cube && view.cube);
  const cutHeight = cut ? view.extent[1] * (1 - cut / 50) : 1e38;
  return { lighting, baked, lights, scene, probes, cube, stops, roughness, cutHeight };
}

/** A few lines about a probe. */
export function describeProbe({ probes: { data }, origin }: ViewData, index: number): string {
  const at = index * 32,
    list = (values: number[], digits: number): string =>
      values.map((value) => Number(value.toPrecision(digits))).join(", ");
  const position = origin.map((value, axis) => Number((value + data[at + 28 + axis]).toFixed(4)));
  const mean = [...data.subarray(at, at + 3)].map((value) => value / Math.sqrt(4 * Math.PI));
  return `Probe ${index}, ${data[at + 31] ? "valid" : "invalid: its light is borrowed"}\n` +
    `Position ${list(position, 9)}\nMean radiance ${list(mean, 3)}`;
}
