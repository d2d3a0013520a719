import type { Material } from "../scene/material.ts";
import { isPhysical } from "../scene/material_model.ts";
import type { Block } from "./_heap.ts";
import { markTwins } from "./_mark_twins.ts";
import type { Placement } from "./_pack_shapes.ts";
import type { Brightness, TexturePacker } from "./_pack_textures.ts";
import { boundedLight } from "./bounded_light.ts";
import * as C from "./constants.ts";
import { SCENE_RECORDS, writeRecord } from "./records.ts";

const WHITE = [1, 1, 1], BLACK = [0, 0, 0];

type Surface = Parameters<typeof writeRecord<typeof SCENE_RECORDS.Surface.fields>>[3];

/** A shape that gives light. */
export interface Emitter extends Placement {
  /** Summed over the channels, before its texture. */
  radiance: number;
  texture?: Brightness;
  /** From a vertex's word to that of the texture's coordinates. */
  uvWord: number;
}

function share(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

/** The fields of the metallic-roughness model. */
function physicalFields(material: Material, textures: TexturePacker): Surface {
  const { metallic = 0, roughness = 1, specular = 1, transmission = 0, thickness = 0 } = material;
  const { specularColor = WHITE, attenuationColor = WHITE, attenuationDistance = Infinity } =
    material;
  // In glTF an index of 0 stands for an infinite one. At exactly 1, rough glass has no density.
  const given = material.ior ?? 1.5, ior = given > 0 ? Math.min(Math.max(given, 1.0001), 1e4) : 1e4;
  const reflectance = ((ior - 1) / (ior + 1)) ** 2;
  if (!(metallic > 0 || specular > 0 || transmission > 0)) return {};
  return {
    flags: C.GLOSSY | (transmission > 0 ? C.GLASS | (thickness > 0 ? C.SOLID : 0) : 0),
    metallic: share(metallic),
    roughness: share(roughness),
    specular: share(specular),
    transmission: share(transmission),
    ior,
    coat: specularColor.map((value) => boundedLight(value * reflectance)),
    absorption: attenuationColor.map((value) =>
      Math.min(-Math.log2(Math.max(share(value), 1e-30)) / attenuationDistance, 1e20) || 0
    ),
    roughnessMap: textures.add(material, "metallicRoughnessTexture"),
    specularMap: textures.add(material, "specularTexture"),
    coatMap: textures.add(material, "specularColorTexture"),
    transmissionMap: transmission > 0 ? textures.add(material, "transmissionTexture") : 0,
  };
}

/** What a surface takes from its material alone, and the light that it gives. */
function materialFields(
  material: Material,
  textures: TexturePacker,
): { fields: Surface; radiance: number; texture?: Brightness } {
  const { baseColor = WHITE, emissive = BLACK, unlit } = material;
  // A surface that reflected more than it received would brighten a room without end.
  const color = baseColor.map(unlit ? boundedLight : share);
  const emission = unlit ? color : emissive.map(boundedLight);
  let radiance = emission[0] + emission[1] + emission[2];
  const texture = radiance > 0
    ? textures.brightness(material, unlit ? "baseTexture" : "emissiveTexture")
    : undefined;
  if (texture?.mean === 0) radiance = 0;
  const physical = isPhysical(material) && !unlit ? physicalFields(material, textures) : {};
  const fields = {
    ior: 1,
    ...physical,
    flags: (physical.flags ?? 0) | (radiance > 0 ? C.EMITS : 0) | (unlit ? C.UNLIT : 0) |
      (material.doubleSided ? C.DOUBLE_SIDED : 0),
    color,
    emission,
    alpha: material.alpha ?? 1,
    cutoff: material.alphaCutoff ?? 0.5,
    normalScale: material.normalScale ?? 1,
    baseMap: textures.add(material, "baseTexture"),
    emissionMap: radiance > 0 && !unlit ? textures.add(material, "emissiveTexture") : 0,
  };
  return { fields, radiance, texture };
}

/** Roughly how much a matrix enlarges areas. */
export function areaScale(m: Float64Array | undefined): number {
  const [x, y, z] = [0, 4, 8].map((at) => m ? Math.hypot(m[at], m[at + 1], m[at + 2]) : 1);
  return (x * y + y * z + z * x) / 3;
}

/** The greater is on top: emitters, then other surfaces, then solid glass, and of each the smaller. */
function rankOf(flags: number, area: number): number {
  const smallness = Math.min(Math.max(Math.round((128 - Math.log2(area)) * 4096), 0), 1 << 20) || 0;
  return ((flags & C.EMITS ? 3 : flags & C.SOLID ? 1 : 2) << 21) + smallness;
}

/** Writes the surfaces into their block. Gives their `USES_` flags, and those that emit. */
export function packSurfaces(
  block: Block,
  { placements, textures }: { placements: Placement[]; textures: TexturePacker },
): { features: number; emitters: Emitter[] } {
  const areas = markTwins([...new Set(placements.map(({ mesh }) => mesh))]);
  const known = new Map<Material, ReturnType<typeof materialFields>>(), emitters: Emitter[] = [];
  let features = 0;
  for (const placement of placements) {
    const { shape, material, mesh, surface, instance } = placement;
    if (!known.has(material)) known.set(material, materialFields(material, textures));
    const { fields, radiance, texture } = known.get(material)!;
    const flags = fields.flags! | placement.alpha | (mesh.smooth ? C.SMOOTH : 0) |
      (shape.shadowCaster ? 0 : C.CASTS_NO_SHADOW);
    const normalMap = mesh.tangents ? textures.add(material, "normalTexture") : 0;
    writeRecord(SCENE_RECORDS.Surface, block, surface - block.first, fields);
    writeRecord(SCENE_RECORDS.Surface, block, surface - block.first, {
      flags,
      normalMap,
      secondUvs: mesh.secondUvs,
      colors: mesh.colors,
      firstTriangle: mesh.firstTriangle,
      rank: rankOf(flags, areas.get(mesh)! * areaScale(instance?.matrix)),
    });
    features |= (mesh.smooth ? C.USES_NORMALS : 0) | (mesh.colors ? C.USES_COLORS : 0) |
      (placement.filtered ? C.USES_FILTER : 0) | (flags & C.GLOSSY ? C.USES_GLOSS : 0) |
      (flags & C.SOLID ? C.USES_SOLID_GLASS : 0) | (normalMap ? C.USES_NORMAL_MAPS : 0) |
      (fields.specularMap || fields.coatMap || fields.transmissionMap ? C.USES_RARE_MAPS : 0) |
      (radiance > 0 ? C.USES_EMITTERS : 0);
    if (!(radiance > 0)) continue;
    const map = material[material.unlit ? "baseTexture" : "emissiveTexture"];
    const covered = flags & C.BLENDED ? share(fields.alpha!) : 1;
    const uvWord = map?.uvSet && mesh.secondUvs ? 8 : 4;
    emitters.push({ ...placement, radiance: radiance * covered, texture, uvWord });
  }
  return { features: features | textures.features, emitters };
}
