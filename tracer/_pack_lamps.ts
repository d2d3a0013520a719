// Makes the leaves of the lamp tree: runs of emitting triangles, and lights that are not listed.
import { type Box, emptyBox, transformBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Block, Heap } from "./_heap.ts";
import { buildLampTree, type Bundle, type LampTree } from "./_lamp_tree.ts";
import { cofactors, cornerWord, triangleNormal } from "./_pack_meshes.ts";
import { areaScale, type Emitter } from "./_pack_surfaces.ts";
import type { PlacedLight } from "./pack_lights.ts";
import { SCENE_RECORDS, writeRecord } from "./records.ts";

/** Past about this many triangles, leaves take several each. */
const MOST_LEAVES = 4096;
/** So many points of a triangle say how bright its texture is. */
const LOOKUPS = 16;

/** Consecutive triangles, in the space of their mesh. */
interface Run {
  first: number;
  count: number;
  /** The word of their shares. */
  shares: number;
  area: number;
  /** The area, times the texture's mean channel. */
  power: number;
  box: Box;
  /** If they all lie flat. */
  normal?: Vec3;
}

/** The texture's mean channel over a triangle. A little is always left for what the points miss. */
function brightnessOf({ mesh, texture, uvWord }: Emitter, triangle: number): number {
  if (!texture) return 1;
  const { reals } = mesh.block,
    [a, b, c] = [0, 1, 2].map((i) => cornerWord(mesh, triangle, i) + uvWord);
  let total = 0;
  for (let i = 0; i < LOOKUPS; i++) {
    const root = Math.sqrt((i + 0.5) / LOOKUPS),
      s = root * ((i + 0.5) * 0.618034 % 1),
      t = root - s;
    total += texture.at(
      reals[a] * (1 - root) + reals[b] * s + reals[c] * t,
      reals[a + 1] * (1 - root) + reals[b + 1] * s + reals[c + 1] * t,
    );
  }
  return (total / LOOKUPS * 0.9 + texture.mean * 0.1) / 3;
}

function runsOf(heap: Heap, emitter: Emitter, chunk: number): Run[] {
  const { mesh } = emitter, { reals } = mesh.block, normal = new Float64Array(3), runs: Run[] = [];
  const shares = new Float32Array(mesh.triangleCount + Math.ceil(mesh.triangleCount / chunk));
  const sharesWord = heap.add(shares) * 4;
  for (let first = 0; first < mesh.triangleCount; first += chunk) {
    const count = Math.min(chunk, mesh.triangleCount - first), at = first + runs.length;
    const run: Run = { first, count, shares: sharesWord + at, area: 0, power: 0, box: emptyBox() };
    const sums = new Float64Array(count), { min, max } = run.box;
    let isFlat = true;
    for (let i = 0; i < count; sums[i++] = run.power) {
      const area = triangleNormal(mesh, first + i, normal);
      if (!area) continue;
      run.area += area;
      run.power += area * brightnessOf(emitter, first + i);
      const n = run.normal ??= [...normal].map((value) => value / area / 2) as Vec3;
      isFlat &&= Math.abs(n[0] * normal[0] + n[1] * normal[1] + n[2] * normal[2]) > area * 1.9999;
      for (let k = 0; k < 9; k++) {
        const axis = k % 3, value = reals[cornerWord(mesh, first + i, (k - axis) / 3) + axis];
        min[axis] = Math.min(min[axis], value);
        max[axis] = Math.max(max[axis], value);
      }
    }
    sums.forEach((sum, i) => shares[at + i + 1] = sum / run.power || 0);
    runs.push(isFlat ? run : { ...run, normal: undefined });
  }
  return runs;
}

function bundleOfRun(run: Run, { instance, radiance }: Emitter): Bundle {
  const matrix = instance?.matrix, box = matrix ? transformBox(run.box, matrix) : run.box;
  const power = run.power * radiance * areaScale(matrix);
  if (!run.normal) {
    return { box, axis: [0, 0, 0], spread: 1, twoSided: true, fading: power / 2, steady: 0 };
  }
  const turn = matrix && cofactors(matrix), [x, y, z] = run.normal;
  const normal = turn
    ? [0, 1, 2].map((i) => turn[i] * x + turn[3 + i] * y + turn[6 + i] * z)
    : run.normal;
  const axis = normal.map((value) => value / Math.hypot(...normal)) as Vec3;
  return { box, axis, spread: 0.01, twoSided: true, fading: power, steady: 0 };
}

function bundleOfLight({ source, position, axis, color }: PlacedLight): Bundle {
  const strength = color[0] + color[1] + color[2], [constant, linear, square] = source.attenuation;
  const all: Bundle = { axis: [0, 0, 0], spread: 1, twoSided: true, fading: 0, steady: strength };
  if (source.type === "directional") return all;
  const point = {
    ...all,
    box: { min: position, max: position },
    fading: square > 0 ? strength / square : 0,
    steady: square > 0 ? 0 : strength / Math.max(constant + linear * 5, 1),
  };
  if (source.type !== "spot" || !(source.outerConeAngle < 3)) return point;
  // The share rises from a little outside the cone to 1 halfway in.
  const edge = Math.cos(source.outerConeAngle + 0.02), slope = 2 / (1 - edge);
  const scaled = axis.map((value) => value * slope) as Vec3;
  return { ...point, axis: scaled, spread: -edge * slope, twoSided: false };
}

/** Writes the lamps and their tree, and tells the surfaces of their leaves. Nothing, if there is none. */
export function packLamps(
  heap: Heap,
  sources: { emitters: Emitter[]; surfaces: Block; lights: (PlacedLight & { row: number })[] },
): LampTree | undefined {
  const { emitters, surfaces, lights } = sources, { Lamp, Surface } = SCENE_RECORDS;
  const triangles = emitters.reduce((total, { mesh }) => total + mesh.triangleCount, 0);
  const chunk = Math.ceil(triangles / MOST_LEAVES), known = new Map<string, Run[]>();
  const textures = new Map<unknown, number>();
  const runs = emitters.map((emitter) => {
    if (!textures.has(emitter.texture)) textures.set(emitter.texture, textures.size);
    const key = `${emitter.mesh.firstTriangle} ${textures.get(emitter.texture)}`;
    if (!known.has(key)) known.set(key, runsOf(heap, emitter, chunk));
    return known.get(key)!;
  });
  const count = runs.reduce((total, { length }) => total + length, lights.length);
  const lamps = heap.reserve(count * Lamp.rows), leaves = heap.reserve(Math.ceil(count / 4));
  const bundles: Bundle[] = [];
  emitters.forEach((emitter, i) => {
    const fields = { chunk, leaves: leaves.first * 4 + bundles.length };
    writeRecord(Surface, surfaces, emitter.surface - surfaces.first, fields);
    for (const run of runs[i]) {
      writeRecord(Lamp, lamps, bundles.length * Lamp.rows, {
        instance: emitter.instance?.row,
        firstTriangle: emitter.mesh.firstTriangle + run.first,
        count: run.count,
        shares: run.shares,
        radiance: emitter.radiance * run.power / run.area,
      });
      bundles.push(bundleOfRun(run, emitter));
    }
  });
  for (const light of lights) {
    writeRecord(Lamp, lamps, bundles.length * Lamp.rows, { light: light.row });
    bundles.push(bundleOfLight(light));
  }
  return buildLampTree(heap, bundles, { firstLamp: lamps.first, leaves: leaves.words });
}
