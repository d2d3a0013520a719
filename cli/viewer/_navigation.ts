import type { Camera } from "./_camera.ts";
import type { PageElement, PageEvent } from "./_dom.ts";

/** Moves the camera for a key, and says whether the key has a meaning. */
export function pressKey(camera: Camera, { code, ctrlKey, metaKey }: PageEvent): boolean {
  const step = 0.06;
  const actions: Record<string, () => void> = {
    ArrowLeft: () => camera.turn(-step, 0),
    ArrowRight: () => camera.turn(step, 0),
    ArrowUp: () => camera.turn(0, -step),
    ArrowDown: () => camera.turn(0, step),
    KeyW: () => camera.slide(0, 0, step),
    KeyS: () => camera.slide(0, 0, -step),
    KeyA: () => camera.slide(-step, 0),
    KeyD: () => camera.slide(step, 0),
    KeyQ: () => camera.slide(0, -step),
    KeyE: () => camera.slide(0, step),
    Home: () => camera.overview(),
  };
  if (ctrlKey || metaKey || !actions[code]) return false;
  actions[code]();
  return true;
}

/** Lets mouse, touch and keys move the camera. A press that does not move is a click. */
export function navigate(
  canvas: PageElement,
  camera: Camera,
  { onMove, onClick }: { onMove(): void; onClick(pixel: number[]): void },
): void {
  const pointers = new Map<number, number[]>();
  let travelled = 0;
  canvas.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    travelled = pointers.size ? Infinity : 0;
    pointers.set(pointerId, [offsetX, offsetY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    const { pointerId, offsetX: x, offsetY: y } = event, last = pointers.get(pointerId);
    if (!last) return;
    const { height } = canvas.getBoundingClientRect();
    const right = (x - last[0]) / height, down = (y - last[1]) / height;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(right, down) * height;
    if (other) {
      const gap = (from: number[]): number =>
        Math.hypot(from[0] - other[0], from[1] - other[1]) + 1;
      camera.approach(Math.log(gap([x, y]) / gap(last)));
      camera.slide(-right / 2, down / 2);
    } else if (event.shiftKey || event.buttons > 1) camera.slide(-right, down);
    else camera.turn(right * 3, down * 3);
    onMove();
  });
  canvas.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled < 4) onClick([offsetX, offsetY]);
  });
  canvas.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    // A wheel counts pixels, or else lines.
    camera.approach(-event.deltaY * (event.deltaMode ? 0.04 : 0.0012));
    onMove();
  }, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    if (!pressKey(camera, event)) return;
    event.preventDefault();
    onMove();
  });
}
