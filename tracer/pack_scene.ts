// @internal Shared between modules; no part of the public API.
// Turns a scene into the rows that both back ends trace: see `records.ts`.
import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import { ALBEDO_ROWS, albedoTable } from "./_albedo_table.ts";
import { Heap } from "./_heap.ts";
import type { LampTree } from "./_lamp_tree.ts";
import { packLamps } from "./_pack_lamps.ts";
import { packShapes } from "./_pack_shapes.ts";
import { type PackedSky, packSky } from "./_pack_sky.ts";
import { packSurfaces } from "./_pack_surfaces.ts";
import { srgbTable, TexturePacker } from "./_pack_textures.ts";
import { partsOf, typical } from "./_parts.ts";
import { sobolTable } from "./_sobol_table.ts";
import * as C from "./constants.ts";
import { packLights } from "./pack_lights.ts";
import { SCENE_RECORDS, type World } from "./records.ts";

/** What to make of a scene. */
export interface PackOptions {
  /** The point of the world that coordinates are measured from. Rays are most precise near it. */
  origin: Vec3;
  /** Gives the sky, knowing whether the scene has light of its own. */
  sky(hasLight: boolean): Vec3 | FloatImage;
  /** Takes every material as Lambertian. */
  matte?: boolean;
  /** Leaves out the scene's own light. */
  dark?: boolean;
  signal?: AbortSignal;
}

/** A scene as the path tracer reads it. */
export interface PackedScene {
  heap: Heap;
  /** The header, but for the bake's settings and its guide. */
  world: World & { features: number };
  sky: PackedSky;
  lampTree?: LampTree;
  /** How many point, spot and directional lights shine. */
  lightCount: number;
}

/** Lets a signal be heard during long work. */
function pauser(signal: AbortSignal | undefined): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (signal && performance.now() - last > 50) {
      await new Promise((resolve) => setTimeout(resolve));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** Packs the active, visible shapes and the lights. */
export async function packScene(scene: Scene, options: PackOptions): Promise<PackedScene> {
  const { origin, matte = false, dark = false } = options, { Surface, Light } = SCENE_RECORDS;
  const heap = new Heap(), pause = pauser(options.signal);
  const tables = heap.reserve(C.ALBEDO_TABLE + ALBEDO_ROWS);
  tables.reals.set(srgbTable(), C.SRGB_TABLE * 4);
  tables.words.set(sobolTable(), C.SOBOL_TABLE * 4);

  const shapes = scene.shapes({ active: true, visible: true })
    .filter((shape) => shape.mesh().indices.length > 0);
  const surfaces = heap.reserve(shapes.length * Surface.rows);
  const parts = partsOf(shapes, {
    origin,
    matte,
    surfaceOf: (i) => surfaces.first + i * Surface.rows,
  });
  const { placed, rows } = packLights(dark ? [] : scene.lights(), origin);
  const detail = typical(parts, ({ size }) => size);
  const { placements, world } = await packShapes(heap, parts, { detail, pause });
  const packed = packSurfaces(surfaces, { placements, textures: new TexturePacker(heap) });
  const emitters = dark ? [] : packed.emitters;
  await pause();
  if (packed.features & C.USES_GLOSS) tables.reals.set(albedoTable(), C.ALBEDO_TABLE * 4);

  const lights = heap.add(rows.words);
  const far = placed.filter(({ source }) => source.type === "directional").length;
  const listed = placed.length > C.LISTED_LIGHTS ? Math.min(far, C.LISTED_LIGHTS) : placed.length;
  const others = placed.map((light, i) => ({ ...light, row: lights + i * Light.rows })).slice(
    listed,
  );
  const lampTree = packLamps(heap, { emitters, surfaces, lights: others });
  const shines = !!lampTree && emitters.length > 0;
  const sky = packSky(heap, options.sky(shines || placed.length > 0));
  await pause();

  const features = world.features! | packed.features & ~(shines ? 0 : C.USES_EMITTERS) |
    sky.world.features! | (listed ? C.USES_LIGHTS : 0) |
    (lampTree && others.length ? C.USES_TREE_LIGHTS : 0);
  const grain = typical(parts, ({ size, magnitude }) => size * 4e-6 + magnitude * 1.2e-7);
  const header = { features, grain, lights, lightCount: listed, lampTree: lampTree?.first };
  return {
    heap,
    world: { ...world, ...sky.world, ...header },
    sky,
    lampTree,
    lightCount: placed.length,
  };
}
