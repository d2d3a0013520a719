import { decodeEnvironment } from "../images/decode_environment.ts";
import { panoramaToCubeMap } from "../images/panorama_to_cube_map.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import { toTriples } from "../lighting/_triples.ts";
import { projectSh } from "../lighting/project_sh.ts";
import { readAll } from "../streams/read_all.ts";
import type { Baked } from "./_bake.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import { cubeOutputs } from "./_cube_outputs.ts";
import type { ImageInput } from "./_open_input.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import { warn } from "./_terminal.ts";

/** Bakes a panorama or a cube map. */
export async function bakeEnvironment(
  { file, stream }: ImageInput,
  flags: BakeFlags,
): Promise<Baked> {
  const { size = 128, at: [position] = [[0, 0, 0]] } = flags;
  const light = await decodeEnvironment(await readAll(stream, { file }), { file, onWarning: warn });
  const sh = projectSh(light);
  const files = probeOutputs({
    version: 1,
    probes: [{ position, valid: true, sh: toTriples(sh.data) }],
  });
  if (flags["sh-only"]) return { files, summary: "1 probe on cpu" };
  const cubeMap = "levels" in light
    ? resizeCubeMap(light, { size })
    : panoramaToCubeMap(light, { size });
  return {
    files: { ...await cubeOutputs({ cubeMap, sh }, flags), ...files },
    summary: `a ${size} × ${size} cube map on cpu`,
  };
}
