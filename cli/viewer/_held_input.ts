// Keys and the thumb stick, which steer for as long as they are held.
import type { Vec3 } from "../../geometry/mesh.ts";
import { page, type PageElement, type PageEvent } from "./_dom.ts";
import type { Steered } from "./_pointers.ts";

/** Each key's axis and sign. The axes are right, up, forward, turn right and look down. */
const KEYS: Record<string, [axis: number, sign: number]> = {
  KeyD: [0, 1],
  KeyA: [0, -1],
  KeyE: [1, 1],
  KeyQ: [1, -1],
  KeyW: [2, 1],
  KeyS: [2, -1],
  ArrowRight: [3, 1],
  ArrowLeft: [3, -1],
  ArrowDown: [4, 1],
  ArrowUp: [4, -1],
};

/** A key that is only tapped counts as held this long, and no frame counts for more than that. */
const TAP_SECONDS = 0.06, LONGEST_FRAME = 0.5;
const RADIANS_A_SECOND = 1.4, HURRY = 3;

/** What the keys do. */
export interface KeyActions {
  steered(): Steered;
  onMove(): void;
  /** By the name of their key. */
  commands: Record<string, (event: PageEvent) => void>;
}

/** Whether the control that has the focus has a use of its own for a key. */
function isTaken({ target: { type, id }, key, ctrlKey, metaKey }: PageEvent): boolean {
  if (ctrlKey || metaKey || type === "text") return true;
  if (key === "Enter") return id !== "canvas" && id !== "body";
  if (key === "Home") return type === "range";
  return key.startsWith("Arrow") && ["range", "radio", "select-one"].includes(type);
}

/** The keys, wherever the focus is, and the stick. */
export class HeldInput {
  readonly #keys = new Set<string>();
  #stick = [0, 0];
  #hurries = false;
  #since = 0;

  constructor(stick: PageElement, private readonly actions: KeyActions) {
    page.addEventListener("keydown", (event) => this.#press(event));
    page.addEventListener("keyup", (event) => {
      this.#hurries = event.shiftKey;
      this.#keys.delete(event.code);
    });
    page.addEventListener("blur", () => this.#keys.clear());
    this.#listenToStick(stick);
  }

  get isHeld(): boolean {
    return this.#keys.size > 0 || this.#stick.some(Boolean);
  }

  /** Steers for the time since the last call. */
  advance(): void {
    const seconds = Math.min((performance.now() - this.#since) / 1000, LONGEST_FRAME);
    if (!this.isHeld || seconds <= 0) return;
    this.#steer([...this.#keys], seconds);
    this.#since = performance.now();
  }

  #steer(keys: string[], seconds: number): void {
    const axes = [this.#stick[0], 0, -this.#stick[1], 0, 0], steered = this.actions.steered();
    for (const key of keys) axes[KEYS[key][0]] += KEYS[key][1];
    const [right, down] = axes.splice(3).map((sign) => sign * seconds * RADIANS_A_SECOND);
    if (right || down) steered.turn(right, down);
    steered.go(axes.map((share) => share * seconds * (this.#hurries ? HURRY : 1)) as Vec3);
  }

  #press(event: PageEvent): void {
    const { code, key, repeat, altKey, shiftKey } = event, { commands, onMove } = this.actions;
    this.#hurries = shiftKey;
    if (isTaken(event)) return;
    if (Object.hasOwn(commands, key)) commands[key](event);
    else if (!Object.hasOwn(KEYS, code) || altKey) return;
    else if (!repeat) {
      if (!this.isHeld) this.#since = performance.now() + TAP_SECONDS * 1000;
      this.#keys.add(code);
      this.#steer([code], TAP_SECONDS);
      onMove();
    }
    event.preventDefault();
  }

  #listenToStick(stick: PageElement): void {
    let finger: number | undefined;
    const lean = (way: number[]): void => {
      this.#stick = way.map((share) => share / Math.max(Math.hypot(...way), 1));
      this.#stick.forEach((share, axis) => stick.style.setProperty(`--${"xy"[axis]}`, `${share}`));
    };
    const follow = ({ pointerId, offsetX, offsetY }: PageEvent): void => {
      if (pointerId !== finger) return;
      if (!this.isHeld) this.#since = performance.now();
      lean([offsetX, offsetY].map((pixels) => 2 * pixels / stick.clientWidth - 1));
      this.actions.onMove();
    };
    stick.addEventListener("pointerdown", (event) => {
      stick.setPointerCapture(finger = event.pointerId);
      follow(event);
    });
    stick.addEventListener("pointermove", follow);
    stick.addEventListener("lostpointercapture", () => {
      finger = undefined;
      lean([0, 0]);
    });
  }
}
