// @internal Shared between modules; no part of the public API.
// Every record of the tracer. `deno task kernels` makes WGSL and AssemblyScript of these: for `Path`,
// the structure, `PATH_ROWS`, `loadPath`, `storePath` and a reader a field, such as `pathSeed`.
//
// A packed scene is one array of rows, and fields that point into it hold the number of a row, or
// of a word where they say so; 0 is none. Positions are measured from an origin at the job.
import { record, type RecordValues } from "./_record.ts";

export { type RecordLayout, type Rows, sizeOf, viewRows, writeRecord } from "./_record.ts";

/** The records of a packed scene. */
export const SCENE_RECORDS = {
  /** The one header, at `WORLD`. */
  World: /* @__PURE__ */ record({
    skyColor: "vec3f",
    /** How far apart rounding may have put surfaces that were drawn in one plane. */
    grain: "f32",
    /** The reference at which traversal starts. */
    root: "u32",
    /** The `USES_` flags. */
    features: "u32",
    bounces: "u32",
    /** How far a path's ray goes before it sees the sky. */
    reach: "f32",
    /** The word at which the panorama's RGB floats start. */
    skyPixels: "u32",
    skyWidth: "u32",
    skyHeight: "u32",
    /** A quadtree of the sky's light, `skyLevels` deep. */
    skyTree: "u32",
    skyLevels: "u32",
    /** The word of a flag for each bin: whether its light is uneven. */
    skyDetails: "u32",
    /** The lights that every point weighs one by one; all others are lamps in a tree. */
    lights: "u32",
    lightCount: "u32",
    lampTree: "u32",
    /** A cell's cut through the lamp tree has 2 to this power entries. */
    cutLevels: "u32",
    /** The density, per steradian, above which a probe aims at a light. */
    smallLight: "f32",
    /** The chords by which a mirror blurs small lights: seen by a probe, and as a caustic. */
    probeBlur: "f32",
    causticBlur: "f32",
    /** The tree that finds a point's cell, and the cells. The first cell is for want of a guide. */
    cellTree: "u32",
    cells: "u32",
    /** The radiance, summed over its channels, that is dark enough to matter less. */
    typical: "f32",
    /** 1 if the trees are too large for the nearer caches, so that it pays to read ahead. */
    isLarge: "u32",
  }),
  /** A mesh's tree under a matrix. Triangles in world space have no instance. */
  Instance: /* @__PURE__ */ record({
    x: "vec3f",
    surface: "u32",
    y: "vec3f",
    /** −1 if the matrix mirrors, else 1. */
    handedness: "f32",
    z: "vec3f",
    shift: "vec3f",
    /** The columns of the inverse of x, y, z. */
    backX: "vec3f",
    root: "u32",
    backY: "vec3f",
    backZ: "vec3f",
    /** `FILTERED` or 0. */
    filtered: "u32",
  }),
  Triangle: /* @__PURE__ */ record({
    a: "u32",
    b: "u32",
    c: "u32",
    /** 0 if its instance has the surface. With `TWIN` if it is one side of a face given twice. */
    surface: "u32",
  }),
  /** Only a mesh with texture coordinates has the second row. */
  Vertex: /* @__PURE__ */ record({
    position: "vec3f",
    /** Two signed 16-bit coordinates on an octahedron. */
    normal: "u32",
    uv: "vec2f",
    /** As the normal; the lowest bit is set if the bitangent is turned around. */
    tangent: "u32",
  }),
  /** A shape's material. Fields that end in `Map` point to textures. */
  Surface: /* @__PURE__ */ record({
    flags: "u32",
    baseMap: "u32",
    roughnessMap: "u32",
    normalMap: "u32",
    color: "vec3f",
    alpha: "f32",
    metallic: "f32",
    roughness: "f32",
    normalScale: "f32",
    transmission: "f32",
    /** What the coat reflects head on, before `specular`. */
    coat: "vec3f",
    specular: "f32",
    emission: "vec3f",
    emissionMap: "u32",
    cutoff: "f32",
    /** From a vertex's row to the row of its second texture coordinates, and of its colour. */
    secondUvs: "u32",
    colors: "u32",
    /** Of surfaces in one plane, the one of the greater rank is on top. */
    rank: "u32",
    /** For each unit of length in solid glass, in powers of 2. */
    absorption: "vec3f",
    ior: "f32",
    specularMap: "u32",
    coatMap: "u32",
    transmissionMap: "u32",
    firstTriangle: "u32",
    /** The word of a list of leaves of the lamp tree, one for each `chunk` triangles. */
    leaves: "u32",
    chunk: "u32",
  }),
  Texture: /* @__PURE__ */ record({
    /** The word at which its texels start: RGBA bytes, or four floats. */
    texels: "u32",
    width: "u32",
    height: "u32",
    flags: "u32",
    matrix: "vec4f",
    shift: "vec2f",
  }),
  /** A point, spot or directional light. */
  Light: /* @__PURE__ */ record({
    position: "vec3f",
    range: "f32",
    axis: "vec3f",
    flags: "u32",
    /** Times the intensity. */
    color: "vec3f",
    dropOff: "f32",
    attenuation: "vec3f",
    /** Scale and offset that take the cone's angle (VRML) or its cosine (glTF) to 0..1. */
    ramp: "vec2f",
  }),
  /** A leaf of the lamp tree: a light, or consecutive triangles that emit. */
  Lamp: /* @__PURE__ */ record({
    light: "u32",
    instance: "u32",
    firstTriangle: "u32",
    count: "u32",
    /** The word of `count` + 1 floats that rise from 0 to 1, by each triangle's power. */
    shares: "u32",
    /** The mean radiance, summed over its channels. */
    radiance: "f32",
  }),
  /** A node of the lamp tree. Its left child follows it. */
  Cluster: /* @__PURE__ */ record({
    center: "vec3f",
    radius: "f32",
    /** Towards a unit vector w it sends at most the share axis · w + spread. */
    axis: "vec3f",
    spread: "f32",
    /** The strength of what fades with the square of the distance, and of what does not. */
    fading: "f32",
    steady: "f32",
    /** Times the sine of its radius, how much more that share may be; negative if two-sided. */
    slack: "f32",
    /** The right child, or a lamp with `IS_LAMP`. */
    link: "u32",
  }),
  /** One of the clusters that a cell draws from. Together they hold each lamp once. */
  Entry: /* @__PURE__ */ record({
    /** The chance of all entries before it; 2 past the last. */
    before: "f32",
    chance: "f32",
    cluster: "u32",
  }),
  /** A node of the tree of cells. */
  Split: /* @__PURE__ */ record({
    threshold: "f32",
    /** 0 to 2 for the position, 4 to 6 for the normal. */
    axis: "u32",
    /** The first of two nodes; 0 at a leaf. */
    children: "u32",
    cell: "u32",
  }),
  /** What is known of the light around some points. `CELL_` tables follow it. */
  Cell: /* @__PURE__ */ record({
    /** How often a diffuse bounce follows the guide. */
    trust: "f32",
    /** Mean radiance, summed over its channels: that which a bounce finds, and all. */
    indirect: "f32",
    total: "f32",
    /** The root of the chance that a ray at the sky gets there; 0 if none is cast. */
    skyClear: "f32",
    /** The same for each listed light, and for the lamps. */
    lightsClear: "vec4f",
    lampsClear: "f32",
  }),
};

/** Some fields of the header. */
export type World = RecordValues<typeof SCENE_RECORDS.World.fields>;

/** The records of work in progress. */
export const WORK_RECORDS = {
  /** Directions around a point, or points of a surface, and which of their samples to trace. */
  Item: /* @__PURE__ */ record({
    /** For a surface: along each axis, the largest coordinate of the triangles under it. */
    origin: "vec3f",
    seed: "u32",
    firstSample: "u32",
    samples: "u32",
    /** For a surface: its patches, counted from the batch's first. */
    firstPatch: "u32",
    patches: "u32",
    /** For a view: the directions are corner + s × across + t × down, for s and t from 0 to 1. */
    corner: "vec3f",
    across: "vec3f",
    down: "vec3f",
  }),
  /** A flat piece of a surface that gathers light. */
  Patch: /* @__PURE__ */ record({
    corner: "vec3f",
    /** The share of its item's samples that it and those before it take. */
    until: "f32",
    edgeU: "vec3f",
    /** 1 for the triangle that the edges span, 0 for the parallelogram. */
    isTriangle: "u32",
    edgeV: "vec3f",
    /** The unit normal of its plane, on the side that gathers. */
    flat: "vec3f",
    /** The shading normal at the corner, and what each edge adds to it. */
    normal: "vec3f",
    normalU: "vec3f",
    normalV: "vec3f",
  }),
  Ray: /* @__PURE__ */ record({
    origin: "vec3f",
    near: "f32",
    direction: "vec3f",
    /** Anything opaque before this distance ends the search. */
    stop: "f32",
    /** The see-through triangle at `near` that it has just passed. */
    passed: "u32",
    passedInstance: "u32",
    /** 1 if shapes that cast no shadow let it through. */
    castersOnly: "u32",
    far: "f32",
  }),
  Hit: /* @__PURE__ */ record({
    /** Negative if the ray was stopped. */
    distance: "f32",
    /** How much nearer or farther a surface in the same plane may seem. */
    margin: "f32",
    triangle: "u32",
    instance: "u32",
    weights: "vec2f",
  }),
  Path: /* @__PURE__ */ record({
    throughput: "vec3f",
    /** With which its ray was drawn; 0 for a probe's own ray. */
    density: "f32",
    /** The normal and the cell by which lights were drawn where its ray starts. */
    normal: "vec3f",
    cell: "u32",
    /** The sample's number with its bits reversed. */
    reversed: "u32",
    seed: "u32",
    /** How many more reflections it may have. */
    left: "u32",
    flags: "u32",
    /** Where its light is added up. */
    slot: "u32",
    /** The surface of the solid glass that it is in. */
    medium: "u32",
    /** One over the light that it is expected to bring; 0 until that is known. */
    gain: "f32",
  }),
  /** Light that arrives if its ray gets through. */
  Shadow: /* @__PURE__ */ record({
    light: "vec3f",
    slot: "u32",
    /** The emitter on which the ray must end. Its radiance multiplies the light. */
    triangle: "u32",
    instance: "u32",
    /** A `FROM_` constant; 0 if there is no ray. */
    source: "u32",
    medium: "u32",
  }),
  /** What one path brought. */
  Outcome: /* @__PURE__ */ record({ light: "vec4f", direction: "vec3f", weight: "f32" }),
  /** A reflection of a trial path. Colours are summed over their channels, and times throughput. */
  Visit: /* @__PURE__ */ record({
    /** What arrived: found by its bounce, then from lights, lamps and the sky. */
    tally: "vec4f",
    position: "vec3f",
    /** The visit or outcome that it came from. */
    parent: "u32",
    normal: "vec3f",
    /** What a radiance of 1 from everywhere would bring; 0 if it is mostly a mirror. */
    reflected: "f32",
    /** What would have arrived without shadows, from lights, lamps and the sky. */
    offered: "vec3f",
    /** The throughput of its bounce; 0 if there was none, or a mirror's. */
    leaving: "f32",
    /** The bounce's cosine over π and its density. */
    weight: "f32",
    /** The bins of the bounce and of the ray at the sky. */
    bin: "u32",
    skyBin: "u32",
    /** The listed light in the lowest two bits, and the lamp's leaf above them. */
    drawn: "u32",
    /** 1 if its bounce left the scene. */
    sawSky: "f32",
    /** The bounce's cosine over π. */
    diffuse: "f32",
  }),
  /** What a ray met. */
  Sight: /* @__PURE__ */ record({
    normal: "vec3f",
    distance: "f32",
    albedo: "vec3f",
    /** A `MET_` constant. */
    met: "u32",
  }),
  /** What the CPU's stages work on. Pointers count rows from the start of memory. */
  Job: /* @__PURE__ */ record({
    items: "u32",
    patches: "u32",
    /** How many outcomes each item has. */
    slots: "u32",
    /** The flags with which the paths of a surface start. */
    flags: "u32",
    outcomes: "u32",
    /** The outcome of the next path to start. */
    next: "u32",
    /** 0 unless they are recorded. */
    visits: "u32",
    mostVisits: "u32",
    /** A stage reads the list, and adds to the two queues. */
    list: "u32",
    paths: "u32",
    shadows: "u32",
    results: "u32",
    pathCount: "u32",
    shadowCount: "u32",
    visitCount: "u32",
  }),
};
