import { page } from "./_dom.ts";
import { clamp } from "./_vectors.ts";

/** A moving picture gets fewer pixels until a frame takes no longer than this. */
const SLOW_FRAME = 50, REST_MILLISECONDS = 300, COARSEST = 0.25;

/** Draws when asked, once a frame. A slow device draws coarsely while the camera moves. */
export class FrameClock {
  #frames = 0;
  #isDue = false;
  #isDrawing = false;
  #isMoving = false;
  #sharpness: number;
  #timer?: ReturnType<typeof setTimeout>;

  /** `draw` gets the canvas's pixels to one of the page's. */
  constructor(
    private readonly draw: (density: number) => Promise<void>,
    { isSlow }: { isSlow: boolean },
  ) {
    this.#sharpness = isSlow ? COARSEST : 1;
    // The first frame is a quick one too.
    this.#isMoving = isSlow;
  }

  /** Asks for a frame. `<body data-state>` is "drawn" once there is nothing left to draw. */
  request({ isMoving = false } = {}): void {
    page.document.body.dataset.state = "drawing";
    this.#isMoving ||= isMoving;
    this.#isDue = true;
    if (!this.#isDrawing) this.#run();
  }

  async #run(): Promise<void> {
    const nextFrame = () => new Promise((resolve) => page.requestAnimationFrame(resolve));
    let sharpness = 1;
    clearTimeout(this.#timer);
    this.#isDrawing = true;
    await nextFrame();
    while (this.#isDue) {
      const start = performance.now(), isMoving = this.#isMoving;
      sharpness = isMoving ? this.#sharpness : 1;
      this.#isDue = this.#isMoving = false;
      await this.draw(Math.min(page.devicePixelRatio, 2) * sharpness).catch(reportError);
      await nextFrame();
      page.document.body.dataset.frames = String(++this.#frames);
      const time = performance.now() - start;
      const step = time > SLOW_FRAME ? 0.8 : time < SLOW_FRAME * 0.4 ? 1.05 : 1;
      if (isMoving) this.#sharpness = clamp(sharpness * step, [COARSEST, 1]);
    }
    this.#isDrawing = false;
    if (sharpness < 1) this.#timer = setTimeout(() => this.request(), REST_MILLISECONDS);
    else page.document.body.dataset.state = "drawn";
  }
}
