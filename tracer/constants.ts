// @internal Shared between modules; no part of the public API.
// The whole numbers that packing and shading agree on. `deno task kernels` passes them on.

// Rows of a packed scene. Those before the first are zeros, for lanes that have nothing to read.
export const WORLD = 16;
/** 256 words: the linear value of each sRGB byte. */
export const SRGB_TABLE = 32;
/** 4 × 256 rows: what each byte of a bit-reversed index adds to a bit-reversed Sobol point. */
export const SOBOL_TABLE = SRGB_TABLE + 64;
/** What GGX reflects: see `_albedo_table.ts`. */
export const ALBEDO_TABLE = SOBOL_TABLE + 1024;
export const ALBEDO_STEPS = 32;

// What a scene has. Shading skips the rest.
export const USES_INSTANCES = 1;
export const USES_NORMALS = 2;
export const USES_COLORS = 4;
export const USES_TEXTURES = 8;
export const USES_FLOAT_TEXELS = 16;
/** Alpha, glass, or shapes that cast no shadow. */
export const USES_FILTER = 32;
export const USES_GLOSS = 64;
export const USES_SOLID_GLASS = 128;
export const USES_LIGHTS = 256;
export const USES_EMITTERS = 512;
export const USES_TREE_LIGHTS = 1024;
export const USES_SKY = 2048;
export const USES_PANORAMA = 4096;
export const USES_GUIDE = 8192;
export const USES_NORMAL_MAPS = 16384;
/** Textures of the coat or of transmission. */
export const USES_RARE_MAPS = 32768;

// Flags of a surface.
export const SMOOTH = 1;
export const EMITS = 2;
export const UNLIT = 4;
export const MASKED = 8;
export const BLENDED = 16;
export const DOUBLE_SIDED = 32;
export const CASTS_NO_SHADOW = 64;
export const GLOSSY = 128;
export const GLASS = 256;
export const SOLID = 512;

// Flags of a texture.
export const CLAMP_U = 1;
export const MIRROR_U = 2;
export const CLAMP_V = 4;
export const MIRROR_V = 8;
export const NEAREST = 16;
export const SECOND_UV = 32;
export const FLOAT_TEXELS = 64;
export const SRGB = 128;
export const TRANSFORMED = 256;

// Flags of a light.
export const SPOT = 1;
export const DIRECTIONAL = 2;
export const VRML_FALLOFF = 4;
/** The most lights that are listed, and so weighed one by one. */
export const LISTED_LIGHTS = 4;

/** The bits of a pointer that are its row. The others are flags. */
export const ROW_BITS = 0x0fffffff;
/** On a triangle's number in a packet: its surface may let a ray through. */
export const FILTERED = 0x10000000;
export const TWIN = 0x10000000;
export const IS_LAMP = 0x10000000;

// References of a tree, beside those of `kernels/bvh_layout.as.ts`: their lowest four bits.
export const ENTER_INSTANCE = 7;
export const LEAVE_INSTANCE = 11;

/** Directions are binned on a square of equal areas, with 2 to this power bins a side. */
export const BIN_LEVELS = 4;
export const BINS = 4 ** BIN_LEVELS;
// From a cell to its quadtrees for bounces and for the sky, and to its cut through the lamp tree.
export const CELL_BOUNCES = 3;
export const CELL_SKY = CELL_BOUNCES + (BINS - 1) / 3;
export const CELL_CUT = CELL_SKY + (BINS - 1) / 3;

// Flags of a path.
/** It has had a reflection that was no mirror's. */
export const SCATTERED = 1;
/** It has had any reflection. */
export const REFLECTED = 2;
/** It has gone through a shape that casts no shadow, only to find the light behind it. */
export const ONLY_LIGHT = 4;
/** At its first point it leaves out point, spot and directional lights. */
export const INDIRECT_ONLY = 8;
/** At its first point it leaves out all light that has not been reflected. */
export const BOUNCED_ONLY = 16;
/** What follows from that for its first ray, which counts no light that it finds. */
export const BLIND = 32;
/** It ends with its first ray. */
export const DIRECT_ONLY = 64;

// Sources of a shadow ray's light, which are also their lanes in a visit's tally.
export const FROM_LIGHT = 1;
export const FROM_LAMP = 2;
export const FROM_SKY = 3;
/** Added to a source without size, whose rays go straight through solid glass. */
export const UNBENT = 4;

// What a ray met.
export const MET_NOTHING = 0;
export const MET_FRONT = 1;
export const MET_BACK = 2;
export const MET_DOUBLE_SIDED_BACK = 3;

/** A probe aims at the lamps, and at the sky, once for this many of its paths. */
export const PATHS_PER_GLANCE = 4;

// Kinds of item. Only the CPU has the last three.
export const VIEWS = 0;
export const PROBES = 1;
export const SURFACES = 2;
export const GLANCES = 3;
export const BEAMS = 4;
export const LOOKS = 5;

// A thread of the CPU: the most that a call brings or takes, its most paths, and all that it needs.
export const EXCHANGE_BYTES = 4 << 20;
export const MOST_SLOTS = 1 << 17;
export const SCRATCH_BYTES = 14 << 20;
