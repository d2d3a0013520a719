import type { Vec3 } from "../geometry/mesh.ts";
import type { Material } from "../scene/material.ts";
import type { LoadContext } from "./_context.ts";
import { loseTexture } from "./_lose_texture.ts";
import { holdsNormals, metallicRoughnessMap, withOpacityMap } from "./_mtl_maps.ts";
import { type MtlTexture, wantMtlTexture } from "./_mtl_texture.ts";

/** The keywords of the maps that are read, in lower case. */
export const MAPS = ["map_kd", "map_ke", "map_d", "map_pr", "map_pm", "norm", "bump"] as const;

type MapName = typeof MAPS[number];
type Maps = Partial<Record<MapName, MtlTexture>>;

/** The statements of one material, by keyword in lower case. */
export interface Definition
  extends
    Partial<Record<MapName, string>>,
    Partial<Record<"d" | "tr" | "pr" | "pm" | "ns" | "ni", number>> {
  context: LoadContext;
  kd?: Vec3;
  ke?: Vec3;
}

/** A map multiplies its colour, but Maya and Blender write black beside a map that replaces it. */
function tint(color: Vec3 | undefined): Vec3 {
  return color?.some((value) => value > 0) ? color : [1, 1, 1];
}

/** The fields of a material that has `Pr`, `Pm` or a map of either. */
function physicalFields({ context, pr, pm, ns, ni = 0 }: Definition, maps: Maps): Material {
  // This is how Blender writes a roughness as a Phong exponent, turned round.
  const fromExponent = ns === undefined ? 1 : 1 - Math.sqrt(Math.min(ns / 1000, 1));
  const bumps = maps.bump && holdsNormals(maps.bump.texture.image) ? maps.bump : undefined;
  const normals = maps.norm ?? bumps;
  return {
    roughness: maps.map_pr ? pr || 1 : pr ?? fromExponent,
    metallic: maps.map_pm ? pm || 1 : pm ?? 0,
    metallicRoughnessTexture: metallicRoughnessMap([maps.map_pr, maps.map_pm], context),
    // Exporters write 0 or 1 where they have no index.
    ...ni > 1 && { ior: ni },
    ...normals && { normalTexture: normals.texture, normalScale: normals.strength },
  };
}

/** Asks for the maps of a material. The result makes it once the context has loaded its images. */
export function wantMaterial(name: string, definition: Definition): () => Material {
  const { context, kd, ke, d, tr, pr, pm, map_pr, map_pm } = definition;
  const physical = !context.matte && (pr ?? pm ?? map_pr ?? map_pm) !== undefined;
  const wanted = MAPS.slice(0, physical ? undefined : 3).flatMap((key) => {
    const statement = definition[key];
    // Exporters name the diffuse map again to say that its alpha counts.
    if (!statement || (key === "map_d" && statement === definition.map_kd)) return [];
    const colorSpace = /^map_(kd|ke|d)$/.test(key) ? "srgb" : "linear";
    return [[key, wantMtlTexture(statement, { context, colorSpace })] as const];
  });
  return () => {
    const maps: Maps = Object.fromEntries(wanted.map(([key, get]) => [key, get()]));
    const diffuse = maps.map_kd?.texture, emissiveTexture = maps.map_ke?.texture;
    const material: Material = {
      name,
      baseColor: diffuse ? tint(kd) : kd ?? [0.8, 0.8, 0.8],
      baseTexture: maps.map_d && maps.map_d.texture.image !== diffuse?.image
        ? withOpacityMap(diffuse, maps.map_d, context)
        : diffuse,
      emissive: emissiveTexture ? tint(ke) : ke,
      emissiveTexture,
      // Some exporters write opacity as `Tr`, and nobody means a surface to be wholly unseen.
      alpha: d ?? (tr === undefined || tr === 1 ? 1 : 1 - tr),
      ...physical && physicalFields(definition, maps),
    };
    if (definition.map_ke && !emissiveTexture) loseTexture(material, "emissiveTexture");
    return material;
  };
}
