// @internal Shared between modules; no part of the public API.
// What the command tells the page. Every file that is named here is in the site's `data/`.
import type { Box } from "../../geometry/box.ts";
import type { Mesh, Vec3 } from "../../geometry/mesh.ts";
import type { CubeMap, FloatImage } from "../../images/image.ts";
import type { LightOptions } from "../../scene/light.ts";
import type { Material } from "../../scene/material.ts";
import type { SceneNodeOptions } from "../../scene/scene_node.ts";

/** `view.json`. */
export interface ViewData {
  version: 1;
  title: string;
  facts: [name: string, value: string][];
  /** What makes the picture less than the truth, each with what to do about it. */
  problems: string[];
  warnings: string[];
  /** What `stamp` answers until the folder changes. An exported site has none. */
  stamp?: string;
  /** Whether there is a `scene.glb` to draw, and a packed {@linkcode ViewScene} in `traced.bin`. */
  hasScene: boolean;
  /** Lights that are not in `scene.glb`: the sun of `--sun`, and those that glTF cannot hold. */
  lights: ViewLight[];
  /** Whether a panorama was baked, so that no scene is missing. */
  isPanorama: boolean;
  /** The files of `data/bake/`, the folder that `engines/` reads. */
  bakeFiles: string[];
  /** Whether there is a `probes.bin`. */
  hasProbes: boolean;
  /** Whether the probes hold the direct light of the scene's lights. */
  direct: boolean;
  /** Whether the bake took all materials for matte. */
  matte: boolean;
  lightmaps?: ViewLightmaps;
  cubes: ViewCube[];
  /** Whether there is a `sky.bin`, a packed {@linkcode HalfImage}. */
  hasSky: boolean;
}

/** The atlas of a scene. */
export interface ViewLightmaps {
  /** Whether the pages light the scene; else its own textures do, or nothing yet. */
  applied: boolean;
  /** Whether the pages hold the direct light of the scene's lights. */
  direct: boolean;
  /** Texels a unit. */
  density: number;
  pages: { width: number; height: number; file?: string }[];
}

/** A cube map of the bake. */
export interface ViewCube {
  name: string;
  /** A compact HDR file, or a packed {@linkcode HalfImage}. */
  file: string;
  /** The roughness of each level. */
  roughness: number[];
  position?: Vec3;
  /** The room that its reflection is corrected for. */
  box?: Box;
}

/** Levels of RGBA half floats, each half as wide as the last. The light is `scale` times theirs. */
export interface HalfImage {
  width: number;
  height: number;
  levels: Uint16Array[];
  scale: number;
}

/** A place to look from. */
export interface Place {
  name: string;
  position: Vec3;
  direction: Vec3;
}

/** A light in world space. Without a range it has no end. */
export type ViewLight =
  & Required<Omit<LightOptions, keyof SceneNodeOptions | "range">>
  & { range?: number; matrix: number[] };

/** The shapes that share a mesh and a material. */
export interface ViewBatch {
  mesh: number;
  material: number;
  shadowCaster: boolean;
  matrices: number[][];
}

/** What the path tracer sees of a scene, as the baker loads it. */
export interface ViewScene {
  meshes: Mesh[];
  materials: Material[];
  batches: ViewBatch[];
  lights: ViewLight[];
  sky?: Vec3 | FloatImage | CubeMap;
}
