import { type Addressed, readAddress, writeAddress } from "./_address.ts";
import { Camera } from "./_camera.ts";
import { defaultsFor, readSettings, type Settings, setValue } from "./_controls.ts";
import { element, page, setRows } from "./_dom.ts";
import { fetchImage } from "./_fetch_data.ts";
import { FrameClock } from "./_frame_clock.ts";
import { describeProbe } from "./_inspect.ts";
import { PageWindow } from "./_page_window.ts";
import type { Painter } from "./_painter.ts";
import { fillPanel, showProblems, updatePanel } from "./_panel.ts";
import { TracedView } from "./_traced_view.ts";
import { between, dot } from "./_vectors.ts";
import type { World } from "./_world.ts";
import type { HalfImage } from "./view_data.ts";

/** Browsers limit how often an address may change. */
const ADDRESS_MILLISECONDS = 350;

/** The state of the page, which outlasts each bake that it shows. */
export class Viewer implements Addressed {
  readonly camera: Camera = new Camera();
  readonly pageWindow: PageWindow = new PageWindow();
  defaults: Addressed["defaults"];
  chosen = -1;
  /** Runs before each frame. */
  onFrame = (): void => {};
  readonly #clock: FrameClock;
  readonly #traced = new TracedView(() => this.#clock.request());
  readonly #cubes = new Map<string, Promise<HalfImage | undefined>>();
  #addressTimer?: ReturnType<typeof setTimeout>;

  constructor(public world: World, private readonly painter: Painter) {
    this.#clock = new FrameClock((density) => this.#draw(density), {
      isSlow: painter.context.isSoftware,
    });
    this.defaults = defaultsFor(world);
    fillPanel(world);
    this.follow(page.location.hash);
  }

  get settings(): Settings {
    return readSettings(this.world);
  }

  /** Shows a new bake with the same camera and controls, unless it is of quite another place. */
  replace(world: World): void {
    const [before, after] = [this.world.visit, world.visit], { stops } = this.defaults;
    const hasBoth = this.world.parts.model && world.parts.model;
    const isElsewhere = hasBoth && (Math.abs(Math.log2(after.radius / before.radius)) > 2 ||
      Math.hypot(...between(before.center, after.center)) > before.radius + after.radius);
    // A scene that was missing opens as it would have, if the camera has not been touched.
    const isFound = !this.world.parts.model && world.parts.model &&
      element("place").value !== "moved";
    const address = isElsewhere || isFound ? "" : writeAddress(this);
    this.world.dispose();
    this.#traced.reset();
    this.#cubes.clear();
    this.world = world;
    this.defaults = defaultsFor(world);
    fillPanel(world);
    // A change of exposure would hide a change of light, so only a picture too far off gets one.
    const isNear = Math.abs(after.stops - Number(stops)) <= 3;
    if (address && isNear) this.defaults.stops = stops;
    this.follow(address);
  }

  /** Takes the view of an address; the first view, if it has none. */
  follow(hash: string): void {
    const hasCamera = readAddress(hash, this), { start } = this.world.visit;
    if (hasCamera) element("place").value = this.#placeHere();
    else this.#stand(start);
    if (!hasCamera && start === 0 && !hash.includes("cut=")) {
      setValue("cut", String(this.world.visit.cut));
    }
    this.choose(this.world.parts.set?.probes[this.chosen] ? this.chosen : -1);
  }

  /** Goes to one of the places. The overview orbits, and opens the roof. */
  visit(index: number): void {
    this.#stand(index);
    setValue("cut", String(index ? 0 : this.world.visit.cut));
    if (!index || this.settings.mode === "orbit") setValue("mode", index ? "walk" : "orbit");
    this.changed();
  }

  /** Marks a probe and tells of it; −1 for none. */
  choose(index: number): void {
    this.chosen = index;
    setRows("chosen", index < 0 ? [] : describeProbe(this.world, index));
    this.changed();
  }

  /** To be called after the camera has moved. */
  moved(): void {
    if (this.settings.view !== "atlas") element("place").value = "moved";
    setRows("pointed", []);
    this.#clock.request({ isMoving: true });
    this.#keepAddress();
  }

  /** To be called after anything else has changed. */
  changed(): void {
    setRows("pointed", []);
    updatePanel(this.world, this.settings);
    this.#clock.request();
    this.#keepAddress();
  }

  /** The item of the menu of places that the camera is at. */
  #placeHere(): string {
    const { eye, forward, distance } = this.camera;
    const index = this.world.visit.places.findIndex(({ position, direction }) =>
      Math.hypot(...between(eye, position)) < distance / 1000 && dot(forward, direction) > 0.999999
    );
    return index < 0 ? "moved" : String(index);
  }

  #keepAddress(): void {
    this.#addressTimer ??= setTimeout(() => {
      this.#addressTimer = undefined;
      page.history.replaceState(null, "", writeAddress(this));
    }, ADDRESS_MILLISECONDS);
  }

  #stand(index: number): void {
    const { places, center, eyeHeight } = this.world.visit, { position, direction } = places[index];
    this.camera.stand(position, direction);
    this.camera.distance = index ? eyeHeight * 1.5 : Math.hypot(...between(position, center));
    element("place").value = String(index);
  }

  /** The levels of a cube map, which are fetched when they are first shown. */
  #cube(index: number): Promise<HalfImage | undefined> {
    const { cubes, problems } = this.world.parts.view, { file, name } = cubes[index];
    if (!this.#cubes.has(file)) {
      const tell = ({ message }: Error): undefined => {
        problems.push(`${name} is not shown: ${message}. Bake again.`);
        showProblems(problems);
      };
      this.#cubes.set(file, fetchImage(file).catch(tell));
    }
    return this.#cubes.get(file)!;
  }

  async #draw(density: number): Promise<void> {
    this.onFrame();
    const { world, settings, camera, pageWindow, chosen } = this,
      { clientWidth, clientHeight } = element("canvas");
    await world.lighting.apply({ ...settings, probes: settings.baked });
    const cube = settings.cube ? await this.#cube(settings.which) : undefined;
    if (world !== this.world) return;
    if (settings.compare !== "traced") this.#traced.pause();
    else {
      const materials = world.parts.view.matte ? "matte" : "full", scale = 2 ** -settings.stops;
      this.#traced.follow(camera, {
        size: { width: clientWidth, height: clientHeight },
        materials,
        scale,
      });
    }
    this.painter.draw(world, {
      settings,
      camera,
      pageWindow,
      chosen,
      cube,
      density,
      traced: this.#traced.image,
    });
    await this.painter.context.finished();
  }
}
