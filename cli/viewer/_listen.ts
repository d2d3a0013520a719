import { element, page, setRows } from "./_dom.ts";
import { HeldInput } from "./_held_input.ts";
import { describeSurface, findProbe, lookAtProbe, pointAt } from "./_inspect.ts";
import { Mover } from "./_mover.ts";
import { listenToPointers } from "./_pointers.ts";
import type { Viewer } from "./_viewer.ts";

/** Lets the mouse, fingers, keys and controls work the viewer. */
export function listen(viewer: Viewer): void {
  const { camera } = viewer, canvas = element("canvas"), onMove = () => viewer.moved();
  const mover = new Mover(camera, () => {
    const { world: { visit, surfaces }, settings: { mode, cutHeight, scene } } = viewer;
    return { mode, visit, surfaces, cutHeight: scene ? cutHeight : -Infinity };
  });
  const steered = () => viewer.settings.view === "atlas" ? viewer.pageWindow : mover;

  /** Tells of the surface at a pixel, and gives the probe that is drawn there. */
  function point(pixel?: number[]): number {
    const { world, settings } = viewer,
      size = { width: canvas.clientWidth, height: canvas.clientHeight };
    const ray = pixel && { origin: camera.eye, direction: camera.ray(pixel, size) };
    const { hit, probe } = ray && settings.view !== "atlas"
      ? pointAt(world, { ray, settings })
      : { probe: -1, hit: undefined };
    setRows("pointed", hit && probe < 0 ? describeSurface(world, hit) : []);
    canvas.dataset.over = probe < 0 ? "" : "probe";
    return probe;
  }
  function pick(pixel?: number[]): void {
    const probe = point(pixel);
    if (probe === viewer.chosen) return;
    viewer.choose(probe);
    point(pixel);
  }
  function goToProbe(index: number): void {
    lookAtProbe(viewer.world, { camera, index });
    viewer.moved();
    viewer.choose(index);
  }
  function stepProbe(step: number): void {
    const count = viewer.world.parts.set?.probes.length;
    if (count) goToProbe((Math.max(viewer.chosen, step < 0 ? 0 : -1) + step + count) % count);
  }

  listenToPointers(canvas, { steered, onMove, onClick: pick, onHover: point });
  const commands = {
    Home: () => viewer.visit(0),
    Enter: () => pick([canvas.clientWidth / 2, canvas.clientHeight / 2]),
    Escape: () => pick(),
    "[": () => stepProbe(-1),
    "]": () => stepProbe(1),
  };
  const held = new HeldInput(element("stick"), { steered, onMove, commands });
  viewer.onFrame = () => {
    if (!held.isHeld) return;
    held.advance();
    viewer.moved();
  };

  element("place").addEventListener("input", () => viewer.visit(Number(element("place").value)));
  element("mode").addEventListener("input", () => {
    // There is no floor under the overview.
    const { start } = viewer.world.visit, isAbove = element("place").value === "0";
    if (start && isAbove && viewer.settings.mode === "walk") viewer.visit(start);
  });
  page.addEventListener("input", ({ target }) => target.id !== "find" && viewer.changed());
  element("finder").addEventListener("submit", (event) => {
    event.preventDefault();
    const index = findProbe(viewer.world, element("find").value);
    const last = viewer.world.parts.set!.probes.length - 1;
    element("find-error").textContent = index < 0
      ? `Give a number from 0 to ${last}, or x, y, z.`
      : "";
    if (index >= 0) goToProbe(index);
  });
  page.addEventListener("hashchange", () => viewer.follow(page.location.hash));
  new page.ResizeObserver(() => viewer.changed()).observe(canvas);
}
