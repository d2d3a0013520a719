import type { Vec3 } from "../geometry/mesh.ts";
import { type BackendOptions, bake } from "../gpu/bake.ts";
import type { TraceOptions } from "../lighting/bake_options.ts";
import { BAKE_LIMITS } from "../lighting/check_bake_options.ts";
import type { Reflection } from "../lighting/reflection.ts";
import { REFLECTION_SIZE, reflectionOf } from "../lighting/reflection_of.ts";
import type { Scene } from "../scene/scene.ts";
import { type BakeFlags, DEFAULT_SIZE } from "./_bake_flags.ts";
import { tracking } from "./_checkpoint_file.ts";
import { note } from "./_terminal.ts";
import { inFolder } from "./_write_files.ts";

/** Where cube maps are to be taken; nowhere in particular if the list is empty. */
export async function cubePositions(
  scene: Scene,
  { at = [], flags, options }: { at?: Vec3[]; flags: BakeFlags; options: TraceOptions },
): Promise<Vec3[]> {
  // A file, or a long list, holds the places of probes.
  const given = flags["at-file"] || at.length > BAKE_LIMITS.reflections ? at.slice(0, 1) : at;
  if (!flags.rooms) return given;
  const { placeReflections } = await import("../lighting/place_reflections.ts");
  const positions = await placeReflections(scene, { ...options, at: given });
  if (!positions.length) note("No rooms were found, so there is one cube map");
  return positions;
}

/** Bakes the reflections at all the positions but the first, which is the main cube map's. */
export async function bakeFurtherReflections(
  scene: Scene,
  { positions, flags, options }: {
    positions: Vec3[];
    flags: BakeFlags;
    options: TraceOptions & BackendOptions;
  },
): Promise<{ reflections: Reflection[]; checkpoints: string[] }> {
  const { samples, threads } = flags, size = Math.min(flags.size ?? DEFAULT_SIZE, REFLECTION_SIZE);
  const reflections: Reflection[] = [], checkpoints: string[] = [];
  for (let i = 1; i < positions.length; i++) {
    const path = inFolder(flags.out, `reflection-${i}.checkpoint`), at = positions[i];
    const progress = tracking(`Cube map ${i + 1} of ${positions.length}`, path);
    // A room without light is no mistake, and all else has been said of the first cube map.
    const onNote = (text: string) =>
      text.startsWith("The result is black") || options.onNote?.(text);
    const job = { ...options, ...progress, onNote, at, size, samples, denoise: flags.denoise };
    const { cubeMap, room } = await bake(scene, job);
    reflections.push({
      position: at,
      box: room,
      cubeMap: await reflectionOf(cubeMap, { threads }),
    });
    checkpoints.push(path);
  }
  return { reflections, checkpoints };
}
