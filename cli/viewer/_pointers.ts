import type { PageElement } from "./_dom.ts";
import type { Mover } from "./_mover.ts";

/** What input steers: the camera, or the view of the atlas. */
export type Steered = Pick<Mover, "turn" | "go" | "pan" | "approach">;

/** What the mouse and fingers do. */
export interface PointerActions {
  steered(): Steered;
  onMove(): void;
  /** A press that does not move. */
  onClick(pixel: number[]): void;
  /** Without a pixel, the mouse has left. */
  onHover(pixel?: number[]): void;
}

/** Lets the mouse and fingers steer. */
export function listenToPointers(canvas: PageElement, actions: PointerActions): void {
  const { steered, onMove, onClick, onHover } = actions, pointers = new Map<number, number[]>();
  let travelled = 0;
  canvas.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    travelled = pointers.size ? Infinity : 0;
    pointers.set(pointerId, [offsetX, offsetY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    const { pointerId, offsetX: x, offsetY: y } = event, last = pointers.get(pointerId);
    if (!last) return onHover([x, y]);
    const height = canvas.clientHeight;
    const right = (x - last[0]) / height, down = (y - last[1]) / height;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(right, down) * height;
    if (other) {
      const gap = (from: number[]): number =>
        Math.hypot(from[0] - other[0], from[1] - other[1]) + 1;
      steered().approach(Math.log(gap([x, y]) / gap(last)));
      steered().pan(-right / 2, down / 2);
    } else if (event.shiftKey || event.buttons > 1) steered().pan(-right, down);
    else steered().turn(right * 2, down * 2);
    onMove();
  });
  canvas.addEventListener("pointerup", ({ pointerId, offsetX, offsetY, pointerType }) => {
    const slack = pointerType === "touch" ? 10 : 4;
    if (pointers.delete(pointerId) && travelled < slack) onClick([offsetX, offsetY]);
  });
  canvas.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener("pointerleave", ({ pointerType }) => {
    // A finger leaves as soon as it has tapped.
    if (pointerType === "mouse") onHover();
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    // A wheel counts pixels, or else lines.
    steered().approach(-event.deltaY * (event.deltaMode ? 0.04 : 0.0012));
    onMove();
  }, { passive: false });
}
