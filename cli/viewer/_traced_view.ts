import type { Camera, Size } from "./_camera.ts";
import { element } from "./_dom.ts";
import type { TraceAnswer, TraceRequest } from "./_trace_worker.ts";
import type { HalfImage } from "./view_data.ts";

/** The most pixels that are traced, and how long the camera must have stood still. */
const PIXELS = 200_000, REST_MILLISECONDS = 250;

/** The path tracer's picture from the camera, which gets cleaner for as long as that stays. */
export class TracedView {
  /** None until the first samples of the present camera are in. */
  image?: HalfImage;
  #worker?: Worker;
  #id = 0;
  #key = "";
  #timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly onImage: () => void) {}

  /** Starts over if the camera has moved. */
  follow(
    camera: Camera,
    { size, ...rest }: { size: Size } & Pick<TraceRequest, "materials" | "scale">,
  ): void {
    const shrink = Math.min(Math.sqrt(PIXELS / (size.width * size.height)), 1);
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * shrink));
    const { eye: position, forward: direction, up } = camera;
    const shot = {
      position,
      direction,
      up,
      width,
      height,
      fieldOfView: 2 * Math.atan(camera.spans(size)[1]),
    };
    if (JSON.stringify(shot) === this.#key) return;
    this.pause();
    this.#key = JSON.stringify(shot);
    element("right-name").textContent = "Path tracer: starting…";
    const request: TraceRequest = { id: this.#id, shot, ...rest };
    this.#timer = setTimeout(() => this.#start().postMessage(request), REST_MILLISECONDS);
  }

  /** Stops tracing. */
  pause(): void {
    clearTimeout(this.#timer);
    if (this.#key) this.#worker?.postMessage(null);
    [this.image, this.#key] = [undefined, ""];
    this.#id++;
  }

  /** Stops, and forgets the scene. */
  reset(): void {
    this.pause();
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  #start(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(new URL("./_trace_worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => this.#hear(data);
    worker.onerror = ({ message }) =>
      this.#hear({ id: this.#id, error: message ?? "it did not start" });
    return this.#worker = worker;
  }

  #hear({ id, image, samples, error }: TraceAnswer): void {
    if (id !== this.#id) return;
    const count = `${samples} sample${samples === 1 ? "" : "s"}`;
    element("right-name").textContent = error
      ? `Path tracer failed: ${error}`
      : `Path tracer: ${count}`;
    this.image = image;
    this.onImage();
  }
}
