import type { Vec3 } from "../../geometry/mesh.ts";
import type { Size } from "./_camera.ts";
import type { Steered } from "./_pointers.ts";
import { clamp } from "./_vectors.ts";

/** The part of an atlas's page that is shown. Whatever would move the camera pans or zooms it. */
export class PageWindow implements Steered {
  #middle = [0.5, 0.5];
  #zoom = 0.94;

  /** The place in the middle of a picture, and how many such pictures the page spans. */
  within(picture: Size, page: Size): number[] {
    const across = page.width / picture.width, down = page.height / picture.height;
    return [
      ...this.#middle,
      ...[across, down].map((it) => it / Math.max(across, down) * this.#zoom),
    ];
  }

  turn(right: number, down: number): void {
    this.pan(-right / 2, down / 2);
  }

  go([right, up, forward]: Vec3): void {
    this.pan(right, up);
    this.approach(forward * 2);
  }

  pan(right: number, up: number): void {
    this.#middle = [right, -up].map((way, i) => clamp(this.#middle[i] + way / this.#zoom, [0, 1]));
  }

  approach(amount: number): void {
    this.#zoom = clamp(this.#zoom * Math.exp(amount), [0.5, 500]);
  }
}
