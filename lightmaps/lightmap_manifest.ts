/** The contents of `lightmaps.json`. Paths are relative to its folder, with forward slashes. */
export interface LightmapManifest {
  /** The version of the format. */
  version: 1;
  /** The glTF file whose primitives name their pages. */
  scene: string;
  /**
   * With `"ao"` and `"unlit"` the scene has the pages in its own textures, and they are not to be
   * applied again. With `"uv"` nothing was baked.
   */
  mode: "lightmap" | "ao" | "unlit" | "uv";
  /** Whether the pages leave the direct light of point, spot and directional lights to the engine. */
  indirect: boolean;
  /** Each page's size, and its files of irradiance. */
  pages: { width: number; height: number; exr?: string; compact?: string }[];
  /** Texels a world unit. */
  density: number;
  /** The fewest texels between two charts. */
  padding: number;
  /** What was baked: paths or URLs, and the values of `--sky`, `--sun` and `--up`. */
  source?: {
    input: string;
    sky?: string | [number, number, number];
    sun?: number[];
    up?: string;
  };
  /** How it was baked. */
  settings?: { samples: number; bounces: number; seed: number; denoise: boolean; matte: boolean };
  /** With `"unlit"`, what the light was multiplied by. */
  exposure?: number;
}
