// The packed scene that the path tracer reads, on both back ends. This file is at once
// AssemblyScript and TypeScript, and the shaders are given its constants.
//
// Beside the BVH there are three arrays: the textures' texels, the sky's RGB floats, and the tables
// below. A table's address counts 32-bit words, or rows of four words, from the start of the tables.
// Positions are relative to an origin at the probes.
//
// instance  rows 0-3: the columns of its matrix
//           row 4: its first triangle's row, a surface row, whether the matrix is needed
// triangle  one row: the rows of its vertices, and a surface row. One of the two surface rows is 0.
// vertex    one row: x, y, z, and the normal as two 16-bit octahedral coordinates
// surface   row 0: base colour, alpha
//           row 1: emitted radiance, alpha cutoff
//           row 2: flags, the rows of the base and emissive textures (or 0), its instance
//           row 3: from a vertex's row to its row of two uv pairs and to its colour (or 0),
//                  its first triangle's row, its triangle count
//           row 4: the distribution over its triangles, the chance of sampling this surface
// texture   row 0: its first texel, width, height, flags
//           rows 1-2: its uv transform
// light     row 0: position, range
//           row 1: the direction in which it shines, its kind (a float)
//           row 2: colour times intensity, the exponent of its drop-off
//           row 3: the three attenuation terms, 1 for VRML's falloff or 0 for glTF's
//           row 4: scale and offset that map the cone's angle (VRML) or cosine (glTF) to 0..1
//
// A distribution over n choices is n + 1 rising words from 0 to 2^31, so that the chance of a
// choice is exactly what sampling gives it.

// Words of the header, which starts the tables.
export const SKY_COLOR = 0;
export const INSTANCES = 4;
export const LIGHTS = 5;
export const LIGHT_COUNT = 6;
/** The rows of the emitting surfaces, and the distribution over them. */
export const EMITTERS = 7;
export const EMITTER_CHOICE = 8;
export const EMITTER_COUNT = 9;
/** 0 for a sky of one colour. */
export const SKY_WIDTH = 10;
export const SKY_HEIGHT = 11;
/** The sky is sampled by a coarser grid of cells; 0 columns if it is too even to need that. */
export const SKY_COLUMNS = 12;
export const SKY_BANDS = 13;
/** The distribution over the bands, then one over the columns of each band. */
export const SKY_CHOICE = 14;
/** The y of each edge between bands, from 1 down to -1. */
export const SKY_EDGES = 15;

/** Two rows: the corners of a box around all the emitters. */
export const EMITTER_BOX = 4;
/** 256 words: the linear value of each sRGB byte. */
export const SRGB_TABLE = 24;
/** 4 × 256 rows: what each byte of a bit-reversed index adds to a bit-reversed Sobol point. */
export const SOBOL_ROWS = 70;

export const INSTANCE_ROWS = 5;
export const SURFACE_ROWS = 5;
export const LIGHT_ROWS = 5;

// Flags of a surface.
export const SMOOTH = 1;
export const EMITS = 2;
export const UNLIT = 4;
export const MASKED = 8;
export const BLENDED = 16;
export const DOUBLE_SIDED = 32;
export const CASTS_NO_SHADOW = 64;

// Flags of a texture. The wrap along u is in bits 0-1, and along v in bits 2-3.
export const WRAP_CLAMP = 1;
export const WRAP_MIRROR = 2;
export const NEAREST = 16;
export const SECOND_UV = 32;
export const FLOAT_TEXELS = 64;

// Kinds of light.
export const POINT = 0;
export const SPOT = 1;
export const DIRECTIONAL = 2;

// Masks of instances and rays.
export const CASTERS = 1;
export const NON_CASTERS = 2;
export const EVERYTHING = 3;

/** A path surely goes on while it carries more than one part in this many of the light. */
export const ROULETTE = 2;

/** A point weighs at most this many punctual lights before it picks one to test for shadow. */
export const LIGHT_CANDIDATES = 16;

/** A run of a probe's samples is these words: x, y, z, seed, first sample, sample count. */
export const RUN_WORDS = 8;
/** The most samples in a run. */
export const RUN_SAMPLES = 256;
/** A probe samples the lights once for this many of its paths. */
export const PATHS_PER_GLANCE = 4;
/**
 * What a run gives: nine rows, its samples' radiance summed with the weights 1, y, z, x, xy, yz,
 * 3z² - 1, xz and x² - y², which are the spherical harmonics but for their constants.
 */
export const RUN_RESULT_WORDS = 36;

/** The most that one call of the kernel reads or writes. The traversal's stack follows it. */
export const SCRATCH_BYTES = 1048576;
export const STACK_BYTES = 65536;
