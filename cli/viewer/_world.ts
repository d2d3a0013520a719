import type { Vec3 } from "../../geometry/mesh.ts";
import { ProbeSampler } from "../../lighting/probe_sampler.ts";
import { Atlas } from "./_atlas.ts";
import { castShadows, keepStrongest } from "./_cast_shadows.ts";
import { backdrop } from "./_cube_views.ts";
import { cubeTexture } from "./_half_texture.ts";
import { lightMeter, type Reading } from "./_light_meter.ts";
import { Lighting } from "./_lighting.ts";
import type { Parts } from "./_load_parts.ts";
import { Markers } from "./_markers.ts";
import { planVisit, type Visit } from "./_plan_visit.ts";
import { type SurfaceHit, Surfaces } from "./_surfaces.ts";
import { swatches } from "./_swatches.ts";
import {
  dispose,
  type Light,
  type Mesh,
  meshesOf,
  type Node,
  type Renderer,
  type Texture,
  THREE,
} from "./_three.ts";
import { luminance, scaled } from "./_vectors.ts";
import type { HalfImage } from "./view_data.ts";

/** The texture units that a material and the bake may need; shadows get the rest. */
const RESERVED_TEXTURES = 11;
const ONE = 0x3c00;
const WHITE_SKY = { width: 16, height: 16, scale: 1, levels: [new Uint16Array(6144).fill(ONE)] };

/** One bake, ready to be drawn and asked about. Points are in the bake's coordinates. */
export class World {
  /** What is drawn, moved by minus `origin` so that single precision is enough. */
  readonly scene: Node = new THREE.Scene();
  readonly origin: Vec3;
  /** The part of it that is the model. */
  readonly frame: Node = new THREE.Group();
  readonly backdrop: Mesh = backdrop();
  readonly sky?: HalfImage;
  /** Whether `engines/` has anything to apply. If not, as after `--ao`, the sky lights the scene. */
  readonly isBaked: boolean;
  readonly surfaces: Surfaces;
  readonly lights: Light[];
  readonly measure: (hit: SurfaceHit) => Reading;
  readonly visit: Visit;
  readonly lighting: Lighting;
  readonly markers: Markers;
  #atlas?: Atlas;
  #environment?: Texture;

  constructor(readonly parts: Parts, renderer: Renderer) {
    const { view, set, pages, bake } = parts,
      { frame } = this,
      isSwatch = view.isPanorama && !parts.model;
    const model = isSwatch && bake?.reflections
      ? swatches(set?.probes[0].position ?? [0, 0, 0])
      : parts.model;
    if (model) frame.add(model.root);
    const surfaces = this.surfaces = new Surfaces(frame), { lights, total } = keepStrongest(frame);
    // A bake lights a scene that has no light at all by a white sky. Occlusion needs one to show.
    const glows = ({ material }: Mesh) =>
      material.isMeshBasicMaterial || material.emissive?.toArray().some(Boolean);
    const isDark = parts.model && !total && !meshesOf(frame).some(glows);
    this.isBaked = !!bake && (bake.lightmaps || bake.probes || bake.reflections);
    this.sky = parts.sky ?? (isDark || !this.isBaked ? WHITE_SKY : undefined);
    const ofSky = this.isBaked ? 0 : Math.PI * (this.sky?.scale ?? 0);
    const sampler = set && new ProbeSampler(set);
    this.measure = lightMeter({ view, surfaces, sampler, pages, lights });
    this.visit = planVisit({
      ...{ surfaces, set, isSwatch, viewpoints: model?.places ?? [] },
      hints: view.cubes.flatMap(({ position }) => position ? [position] : []),
      brightness: (hit) => luminance(this.measure(hit).total) + ofSky,
    });

    const shadowed = lights.slice(
      0,
      Math.min(renderer.capabilities.maxTextures - RESERVED_TEXTURES, 8),
    );
    castShadows(frame, { lights: shadowed, visit: this.visit });
    if (shadowed.length < total) {
      view.warnings.push(
        `Of ${total} lights, ${lights.length} are drawn, ${shadowed.length} with shadows`,
      );
    }
    this.lights = lights;
    this.lighting = new Lighting(frame, bake);
    this.origin = this.visit.center.map((at) => Math.abs(at) > 1000 ? at : 0) as Vec3;
    frame.position.set(...scaled(this.origin, -1));
    this.markers = new Markers(this);
    this.scene.add(frame, this.backdrop, this.markers.group).updateMatrixWorld(true);
  }

  /** The views of the lightmaps' layout. */
  get atlas(): Atlas {
    const { view: { lightmaps }, pages } = this.parts;
    return this.#atlas ??= new Atlas(this.frame, { lightmaps: lightmaps!, pages });
  }

  /** Runs a function while the scene is as it would be with no bake: under its lights and sky. */
  unbaked(draw: () => void): void {
    const { sky, scene } = this;
    // three.js mirrors a cube map unless it takes it for a render target's.
    this.#environment ??= sky &&
      Object.assign(cubeTexture(sky, 0), { isRenderTargetTexture: true });
    Object.assign(scene, {
      environment: this.#environment ?? null,
      environmentIntensity: sky?.scale,
    });
    this.lighting.without(draw);
    Object.assign(scene, { environment: null });
  }

  dispose(): void {
    this.lighting.undo();
    this.#environment?.dispose();
    dispose(this.scene);
    if (this.#atlas) dispose(this.#atlas.scene);
  }
}
