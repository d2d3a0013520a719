import type { Vec3 } from "../geometry/mesh.ts";

/** The light at one point. */
export interface Probe {
  /** Where it was measured. A probe of a grid may have been moved within its cell. */
  position: Vec3;
  /** False if it is buried in a solid; its light is then borrowed from its neighbours. */
  valid: boolean;
  /** Radiance as spherical harmonics, one RGB triple a coefficient. */
  sh: Vec3[];
}

/** A box cut into equal cells, with a probe at the centre of each. */
export interface ProbeGrid {
  /** The box's lowest corner. */
  min: Vec3;
  /** The box's highest corner. */
  max: Vec3;
  /** The cells along each axis. */
  counts: Vec3;
}

/** Where the walls are around each probe of a grid, so that its light stays on its side of them. */
export interface ProbeVisibility {
  /** The version of this field's format. */
  version: 1;
  /** Up to eight planes a probe, in Base64, laid out as in `probes.bin`. */
  planes: string;
}

/** Baked probes. `JSON.stringify` makes a `probes.json` of it. */
export interface ProbeSet {
  /** The version of the format. */
  version: 1;
  /** In a grid, x varies fastest, then y, then z. */
  probes: Probe[];
  /** Present if the probes form a grid. */
  grid?: ProbeGrid;
  /** The walls around these probes. Only a grid has it, and not one baked by release 0.1. */
  visibility?: ProbeVisibility;
}

/** A probe as it was traced, before any invalid one is filled. */
export interface TracedProbe extends Probe {
  /** The standard error of its coefficients, as a share of the first one. */
  noise: number;
  /** For an invalid probe, the numbers of the neighbours that it can see. */
  sees?: number[];
}

/** A range of a bake's probes. It is plain JSON, and `mergeProbeParts` joins such parts. */
export interface ProbePart {
  /** The version of the format. */
  version: 1;
  /** A hash of the scene and the settings, equal in all parts of one bake. */
  bake: string;
  /** The number of probes in the whole bake. */
  total: number;
  /** The number of this part's first probe. */
  first: number;
  /** The probes from `first` on. */
  traced: TracedProbe[];
  /** Present if the probes form a grid. */
  grid?: ProbeGrid;
  /** The walls around these probes. Only a grid has it, and not one baked by release 0.1. */
  visibility?: ProbeVisibility;
}
