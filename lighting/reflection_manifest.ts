/** Where a reflection was taken, and the room that it shows. */
export interface ReflectionPlace {
  /** Where the cube map was taken. A panorama has none. */
  position?: [number, number, number];
  /** The room, to which reflections are corrected for parallax. Outdoors there is none. */
  box?: { min: [number, number, number]; max: [number, number, number] };
}

/** The contents of `reflections.json`. */
export interface ReflectionManifest {
  /** The version of the format. */
  version: 1;
  /** The perceptual roughness of each level, the same in all the files. */
  roughness: number[];
  /** Prefiltered cube maps in the compact form; `file` is a name in the same folder. */
  cubes: (ReflectionPlace & { file: string })[];
}
