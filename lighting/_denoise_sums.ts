import type { Vec3 } from "../geometry/mesh.ts";
import { cubeTexelDirection } from "../images/cube_geometry.ts";
import type { CubeMap } from "../images/image.ts";
import { MET_NOTHING } from "../tracer/constants.ts";
import { WORK_RECORDS } from "../tracer/records.ts";
import { denoiseCube, type DenoiseCubeOptions } from "./denoise_cube.ts";
import type { DenoiseOptions } from "./denoise_graph.ts";
import type { Stage } from "./stage.ts";

const { Sight } = WORK_RECORDS, { offsets } = Sight;
const BATCH_RAYS = 65536;

/** What each texel of a cube map sees, as the mean of a lattice of rays. Their number is a power of 4. */
async function findGuides(
  stage: Stage,
  { point, size, rays: each }: { point: Vec3; size: number; rays: number },
): Promise<DenoiseCubeOptions> {
  const count = 6 * size * size, stride = Math.round(each * 0.382) | 1;
  const albedo = new Float32Array(3 * count),
    normal = albedo.slice(),
    distance = new Float32Array(count);
  for (let first = 0; first < count; first += BATCH_RAYS / each) {
    const end = Math.min(first + BATCH_RAYS / each, count),
      rays = new Float32Array((end - first) * each * 6);
    for (let texel = first, at = 0; texel < end; texel++) {
      for (let i = 0; i < each; i++, at += 6) {
        const x = texel % size + (i + 0.5) / each - 0.5,
          y = (texel / size | 0) % size + (i * stride % each + 0.5) / each - 0.5;
        const direction = cubeTexelDirection({ face: texel / size / size | 0, x, y }, size);
        for (let k = 0; k < 3; k++) rays[at + k] = point[k], rays[at + 3 + k] = direction[k];
      }
    }
    const sights = await stage.cpu.look(rays),
      words = new Uint32Array(sights.buffer, sights.byteOffset);
    for (let texel = first, at = 0; texel < end; texel++) {
      let hits = 0, nearness = 0;
      for (let i = 0; i < each; i++, at += 4 * Sight.rows) {
        const met = words[at + offsets.met] !== MET_NOTHING;
        if (met) hits++, nearness += 1 / sights[at + offsets.distance];
        for (let k = 0; k < 3; k++) {
          albedo[3 * texel + k] += (met ? sights[at + offsets.albedo + k] : 1) / each;
          normal[3 * texel + k] += sights[at + offsets.normal + k] / each;
        }
      }
      distance[texel] = hits ? hits / nearness : Infinity;
    }
  }
  return { albedo, normal, distance };
}

/** Denoises the sums of a bake: for each half, four floats a texel, of which the last is the weight. */
export async function denoiseSums(
  stage: Stage,
  { halves, point, size, ...options }:
    & { halves: Float32Array[]; point: Vec3; size: number }
    & DenoiseOptions,
): Promise<CubeMap> {
  const [even, odd] = halves.map((half): CubeMap => {
    // Each is scaled by the weight of both, so that their mean is the bake's.
    const data = new Float32Array(half.length / 4 * 3).map((_, i) => {
      const at = 4 * Math.floor(i / 3);
      return 2 * half[at + i % 3] / (halves[0][at + 3] + halves[1][at + 3]);
    });
    return { size, levels: [{ width: size, height: size, depth: 6, format: "rgb32f", data }] };
  });
  // Larger texels have more of a texture in them.
  const guides = await findGuides(stage, {
    point,
    size,
    rays: size > 256 ? 4 : size > 64 ? 16 : 64,
  });
  return await denoiseCube([even, odd], { ...options, ...guides });
}
