import type { Vec3 } from "../../geometry/mesh.ts";
import { advance, Camera } from "./_camera.ts";
import type { PageElement, PageWindow } from "./_dom.ts";
import { navigate } from "./_navigation.ts";
import { describeProbe, fillPanel, readSettings } from "./_panel.ts";
import { createRenderer } from "./_renderer.ts";
import { unpackView } from "./_unpack_view.ts";
import type { ViewData } from "./_view_data.ts";

/** The nearest probe below a height that a ray hits, or −1. */
export function probeOnRay(
  { probes: { count, data }, probeRadius }: ViewData,
  { eye, ray, cutHeight }: { eye: Vec3; ray: Vec3; cutHeight: number },
): number {
  let nearest = Infinity, found = -1;
  for (let index = 0; index < count; index++) {
    const center = data.subarray(index * 32 + 28, index * 32 + 31), way = advance(center, eye, -1);
    const along = way[0] * ray[0] + way[1] * ray[1] + way[2] * ray[2];
    if (along <= 0 || along >= nearest || center[1] > cutHeight) continue;
    if (Math.hypot(...advance(way, ray, -along)) > probeRadius * 1.2) continue;
    nearest = along;
    found = index;
  }
  return found;
}

/** Gives the canvas the screen's pixels, and says where in it an element lies. */
export function fitCanvas(canvas: PageElement, inset: PageElement, density: number): number[] {
  const outer = canvas.getBoundingClientRect(), inner = inset.getBoundingClientRect();
  for (const side of ["width", "height"] as const) {
    const pixels = Math.max(Math.round(outer[side] * density), 1);
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
  return [inner.left - outer.left, outer.bottom - inner.bottom, inner.width, inner.height]
    .map((length) => Math.round(length * density));
}

/** Shows a bake, and draws it again whenever something changes. */
export function showView(window: PageWindow, view: ViewData): void {
  const page = window.document, element = (id: string): PageElement => page.getElementById(id);
  const canvas = element("canvas"), gl = canvas.getContext("webgl2", { alpha: false });
  if (!gl) throw new Error("This browser has no WebGL 2, which the viewer needs.");
  fillPanel(page, view);
  const render = createRenderer(gl, view);
  // Rooms are seen from above, through the cut, and a sky from level with its horizon.
  const pitch = view.roofed ? -0.85 : view.scene ? -0.3 : -0.12;
  const camera = new Camera(Math.hypot(...view.extent), pitch);
  let chosen = -1;
  const redraw = (): void => {
    if (page.body.dataset.state === "drawing") return;
    page.body.dataset.state = "drawing";
    window.requestAnimationFrame(() => {
      const settings = readSettings(page, view);
      const inset = fitCanvas(canvas, element("panorama"), Math.min(window.devicePixelRatio, 2));
      page.body.dataset.state = "drawn";
      render({ camera, settings, chosen, inset, width: canvas.width, height: canvas.height });
    });
  };
  const onClick = (pixel: number[]): void => {
    const { probes, cutHeight } = readSettings(page, view);
    const ray = camera.ray(pixel, canvas.getBoundingClientRect());
    chosen = probes ? probeOnRay(view, { eye: camera.eye, ray, cutHeight }) : -1;
    element("message").textContent = chosen < 0 ? "" : describeProbe(view, chosen);
    redraw();
  };
  navigate(canvas, camera, { onMove: redraw, onClick });
  element("place").addEventListener("input", () => {
    const place = view.scene?.places[element("place").selectedIndex - 1];
    if (place) camera.visit(place);
    else camera.overview();
    element("cut").value = view.roofed && !place ? "25" : "0";
  });
  element("controls").addEventListener("input", redraw);
  window.addEventListener("resize", redraw);
  canvas.addEventListener("webglcontextlost", () => {
    element("message").textContent = "The browser took the GPU away. Reload the page.";
  });
  redraw();
}

/** Fetches the bake and shows it, or else says what went wrong. */
export async function startPage(window: PageWindow): Promise<void> {
  const message = window.document.getElementById("message");
  try {
    const response = await fetch("view.bin");
    if (!response.ok) throw new Error(await response.text());
    showView(window, unpackView(await response.arrayBuffer()));
    message.textContent = "";
  } catch (error) {
    message.textContent = (error as Error).message;
    window.document.body.dataset.state = "failed";
    throw error;
  }
}
