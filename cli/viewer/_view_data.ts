// What the server sends to the page. Points are relative to `origin`, so that single precision is
// enough for a scene that lies far from its own.
import type { Vec3 } from "../../geometry/mesh.ts";
import type { ProbeGrid } from "../../lighting/probe_set.ts";
import type { TextureWrap } from "../../scene/material.ts";

/** Triangles, lines or points. */
export interface ViewMesh {
  mode: "TRIANGLES" | "LINES" | "POINTS";
  positions: Float32Array;
  indices?: Uint32Array;
  normals?: Float32Array;
  colors?: Float32Array;
  uvs?: Float32Array;
  uvs1?: Float32Array;
}

/** RGBA pixels, as sRGB bytes or linear floats, and the way they are sampled. */
export interface ViewTexture {
  width: number;
  height: number;
  data: Uint8Array | Float32Array;
  wraps: TextureWrap[];
  nearest: boolean;
}

/** Uniforms by name. */
export type Numbers = Record<string, number | ArrayLike<number>>;

/** A material. Textures are given by their numbers. */
export interface ViewMaterial {
  uniforms: Numbers;
  baseTexture?: number;
  emissiveTexture?: number;
  doubleSided: boolean;
}

/** All the instances of a mesh that are drawn alike. */
export interface ViewBatch {
  mesh: number;
  material: number;
  matrices: Float32Array;
  mirrored: boolean;
  blended: boolean;
  castsShadow: boolean;
}

/** A light, as the rows that the shaders read, and its layers of the shadow map. */
export interface ViewLight {
  rows: number[];
  layers: number;
}

/** A named place to look from. */
export interface ViewPlace {
  name: string;
  position: Vec3;
  direction: Vec3;
}

/** A scene, ready to draw. */
export interface ViewScene {
  triangles: number;
  meshes: ViewMesh[];
  textures: ViewTexture[];
  materials: ViewMaterial[];
  batches: ViewBatch[];
  lights: ViewLight[];
  places: ViewPlace[];
  /** The distance from the origin to its farthest corner. */
  reach: number;
}

/** Levels of six RGB faces, whose values times `scale` are the light. */
export interface ViewCube {
  size: number;
  scale: number;
  levels: Float32Array[];
}

/** Probes of 32 floats each: 27 coefficients, the weight, the position, and 1 if valid. */
export interface ViewProbes {
  count: number;
  data: Float32Array;
}

/** Where the page looks at first, and how large things are. */
export interface ViewFrame {
  origin: Vec3;
  /** Half the extent of what matters, along each axis. */
  extent: Vec3;
  probeRadius: number;
  /** The centre and radius of the ball that mirrors the cube map. */
  ball: [...Vec3, number];
  /** Whether a roof hides most probes. */
  roofed: boolean;
}

/** A bake, ready to draw. */
export interface ViewData extends ViewFrame {
  title: string;
  facts: [name: string, value: string][];
  warnings: string[];
  scene?: ViewScene;
  /** Whether the probes already hold the direct light of the scene's lights. */
  direct: boolean;
  /** The stops of exposure that suit the light. */
  stops: number;
  probes: ViewProbes;
  /** The grid that lights the scene, if it is not `probes`. */
  resampled?: ViewProbes;
  grid: ProbeGrid;
  /** The coefficients that light what is far outside the grid, padded to 28. */
  meanProbe: Float32Array;
  cube?: { sharp: ViewCube; glossy: ViewCube; roughness: number[] };
  sky?: ViewCube;
}
