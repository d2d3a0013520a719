// What a bake's files hold, as far as a page needs it.
import type { decodeCompactHdr } from "../images/decode_compact_hdr.ts";
import type { ProbeSet } from "../lighting/probe_set.ts";
import type { ProbeGridTexture } from "../lighting/read_probe_grid.ts";
import type { LoadedBake } from "./load_bake.ts";

/** RGBA half floats, of which `scale` times each is the light. */
export type Halves = ReturnType<typeof decodeCompactHdr>;

/** Where a primitive lies in the lightmaps, from its `extras`. */
export interface Place {
  page: number;
  texCoord: number;
}

/** The parts of a glTF's JSON that tell which primitive has which lightmap. */
export interface Gltf {
  nodes?: { mesh?: number }[];
  meshes?: {
    primitives: { attributes: Record<string, number>; extras?: { lightmap?: Place } }[];
  }[];
  accessors: { count: number }[];
}

interface Room {
  file: string;
  position?: number[];
  box?: { min: number[]; max: number[] };
}

/** The three parts of a bake. `direct` says that point, spot and directional lights are in one. */
export interface Contents {
  lightmaps?: { pages: Halves[]; direct: boolean; readGltf(): Promise<Gltf> };
  probes?: ProbeGridTexture & { direct: boolean };
  reflections?: (Room & Halves)[];
}

/** The JSON files. */
export interface Manifests {
  lightmaps: { mode: string; scene: string; indirect?: boolean; pages: { compact: string }[] };
  bake: { probes?: string; reflections?: string; direct?: boolean };
  probes: ProbeSet;
  reflections: { cubes: Room[] };
}

const isName = (name: unknown) => typeof name === "string";
const isTriple = (triple?: number[]) => triple?.length === 3 && triple.every(Number.isFinite);
const isBox = ({ min, max }: NonNullable<Room["box"]>) => isTriple(min) && isTriple(max);

const SOUND: { [K in keyof Manifests]: (json: Manifests[K]) => unknown } = {
  lightmaps: ({ mode, scene, pages }) =>
    isName(mode) && isName(scene) &&
    (mode !== "lightmap" || pages.every(({ compact }) => isName(compact))),
  bake: ({ probes = "", reflections = "" }) => isName(probes) && isName(reflections),
  probes: ({ probes, grid }) =>
    probes.length &&
    probes.every(({ position, sh }) => sh.length === 9 && [position, ...sh].every(isTriple)) &&
    (!grid || isBox(grid) && isTriple(grid.counts) &&
        grid.counts.reduce((product, count) => product * count) === probes.length),
  reflections: ({ cubes }) =>
    cubes.length &&
    cubes.every(({ file, position, box }) =>
      isName(file) && (!position || isTriple(position)) && (!box || position && isBox(box))
    ),
};

/** Checks a JSON file. Its numbers end up in shaders, where a fault would be hard to trace. */
export function checkManifest<K extends keyof Manifests>(json: unknown, kind: K): Manifests[K] {
  const version = (json as { version?: unknown } | null)?.version;
  if (version !== 1) throw new Error(`its version is ${version}, and this release reads only 1`);
  try {
    if (SOUND[kind](json as Manifests[K])) return json as Manifests[K];
  } catch { /* A field has another type. */ }
  throw new Error("a field is missing or malformed");
}

const CONTENTS = /* @__PURE__ */ new WeakMap<object, Contents>();

/** The public face of contents, whose layout is no promise. */
export function withContents(contents: Contents): LoadedBake {
  const { lightmaps, probes, reflections } = contents;
  const bake = { lightmaps: !!lightmaps, probes: !!probes, reflections: !!reflections };
  CONTENTS.set(bake, contents);
  return bake;
}

/** What `loadBake` read, or undefined for any other value. */
export function contentsOf(bake: unknown): Contents | undefined {
  return CONTENTS.get(bake as object);
}
