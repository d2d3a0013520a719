// Loads VRML and X3D scenes that are written in the tests.
import { assertAlmostEquals, assertEquals } from "@std/assert";
import { loadScene } from "../../loaders/load_scene.ts";
import type { LoadSceneOptions } from "../../loaders/load_scene_options.ts";
import type { Scene } from "../../scene/scene.ts";

/** The other files of a scene, by their paths below the main file's folder. */
export type Files = Record<string, string | Uint8Array>;

export const VRML1 = "#VRML V1.0 ascii\n", VRML97 = "#VRML V2.0 utf8\n";
export const X3D = "#X3D V3.3 utf8\nPROFILE Full\n", X3D4 = "#X3D V4.0 utf8\nPROFILE Full\n";
export const BOX = "Shape { geometry Box {} }";
export const SQUARE = "coord Coordinate { point [0 0 0, 1 0 0, 1 1 0, 0 1 0] }";

const encode = (data: string | Uint8Array) =>
  typeof data === "string" ? new TextEncoder().encode(data) : data;

/** Loads a file called `/scenes/main`. A text with no header is VRML97. */
export function load(
  text: string | Uint8Array,
  files: Files = {},
  options: LoadSceneOptions = {},
): Promise<Scene> {
  const bytes = encode(typeof text === "string" && !/^[#<]/.test(text) ? VRML97 + text : text);
  const resolver = (location: string) => {
    const found = files[location.replace("/scenes/", "")];
    return found === undefined ? undefined : encode(found);
  };
  return loadScene(bytes, { file: "/scenes/main", resolver, ...options });
}

/** An X3D document in XML. */
export function xml(scene: string, { head = "", version = "3.3", doctype = "" } = {}): string {
  return `<?xml version="1.0"?>${doctype}<X3D version="${version}"><head>${head}</head>\n` +
    `<Scene>${scene}</Scene></X3D>`;
}

/** The only shape of an X3D scene that holds just this geometry. */
export async function shapeOf(geometry: string) {
  const scene = await load(`${X3D}Shape { geometry ${geometry} }`);
  assertEquals(scene.warnings, []);
  const [shape] = scene.shapes();
  return { shape, mesh: shape.mesh(), ...scene.stats() };
}

/** Asserts that two lists of numbers agree. */
export function assertClose(actual: ArrayLike<number>, expected: number[], tolerance = 1e-5): void {
  const message = `in [${Array.from(actual)}]`;
  assertEquals(actual.length, expected.length, message);
  expected.forEach((value, i) => assertAlmostEquals(actual[i], value, tolerance, message));
}

/** Asserts a scene's bounds, as the minimum followed by the maximum, and that nothing warned. */
export function assertBounds(scene: Scene, expected: number[]): void {
  assertEquals(scene.warnings, []);
  const { min, max } = scene.bounds();
  assertClose([...min, ...max], expected);
}

/** The corners of a mesh's triangles. */
function* triangles({ positions, indices }: { positions: Float32Array; indices: Uint32Array }) {
  for (let at = 0; at < indices.length; at += 3) {
    yield [...indices.subarray(at, at + 3)].map((i) => positions.subarray(3 * i, 3 * i + 3));
  }
}

/** The area that faces +Z less the area that faces −Z, as seen along Z. */
export function signedArea(mesh: Parameters<typeof triangles>[0]): number {
  let sum = 0;
  for (const [a, b, c] of triangles(mesh)) {
    sum += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  return sum;
}

/** The volume inside a closed mesh, which is negative if it faces inwards. */
export function signedVolume(mesh: Parameters<typeof triangles>[0]): number {
  let sum = 0;
  for (const corners of triangles(mesh)) {
    const positions = Float32Array.from(corners.flatMap((corner) => [...corner]));
    const height = (positions[2] + positions[5] + positions[8]) / 3;
    sum += height * signedArea({ positions, indices: Uint32Array.of(0, 1, 2) });
  }
  return sum;
}

/** An attribute's values at the corners of a mesh's triangles, in order. */
export function atCorners(indices: Uint32Array, values: Float32Array | undefined, size: number) {
  return [...indices].map((i) => [...values!.subarray(size * i, size * (i + 1))]);
}
