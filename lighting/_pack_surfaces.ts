import { type Box, emptyBox, transformBox, unionBoxes } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import type { Shape } from "../scene/shape.ts";
import { type PackedMesh, triangleAreas } from "./_pack_meshes.ts";
import type { TexturePacker } from "./_pack_textures.ts";
import { boundedLight, distribution, DISTRIBUTION_END, sum, type Tables } from "./_tables.ts";

const WHITE = [1, 1, 1], BLACK = [0, 0, 0];

/** A shape, and where its parts stand in the tables. */
export interface Placement {
  shape: Shape;
  /** The row set aside for its surface. */
  surface: number;
  mesh: PackedMesh;
  instance: number;
  /** Roughly how much its instance's matrix enlarges areas. */
  areaScale: number;
}

/** The flag that says how a shape lets light through, or 0 if it is opaque. */
export function alphaFlag(shape: Shape): number {
  if (shape.material.alphaMode === "mask") return layout.MASKED;
  return shape.blending ? layout.BLENDED : 0;
}

/** Writes one surface, and gives its mean emitted radiance. */
function writeSurface(tables: Tables, textures: TexturePacker, placement: Placement): number {
  const { shape, surface, mesh, instance } = placement;
  const { material } = shape, { baseColor = WHITE, emissive = BLACK, alpha = 1, unlit } = material;
  const { reals } = tables, at = surface * 4;
  let strength = 0;
  for (let i = 0; i < 3; i++) {
    // A surface that reflected more than it received would brighten a room without end.
    reals[at + i] = boundedLight(unlit ? baseColor[i] : Math.min(baseColor[i], 1));
    strength += (reals[at + 4 + i] = unlit ? reals[at + i] : boundedLight(emissive[i])) / 3;
  }
  reals[at + 3] = alpha;
  reals[at + 7] = material.alphaCutoff ?? 0.5;
  const radiance = strength > 0
    ? strength *
      textures.brightness(unlit ? material.baseTexture : material.emissiveTexture)
    : 0;
  const flags = alphaFlag(shape) | (mesh.smooth ? layout.SMOOTH : 0) |
    (radiance > 0 ? layout.EMITS : 0) | (unlit ? layout.UNLIT : 0) |
    (material.doubleSided ? layout.DOUBLE_SIDED : 0) |
    (shape.shadowCaster ? 0 : layout.CASTS_NO_SHADOW);
  const words = [
    flags,
    textures.add(material.baseTexture),
    radiance > 0 ? textures.add(material.emissiveTexture) : 0,
    instance,
    mesh.uvOffset,
    mesh.colorOffset,
    mesh.firstTriangle,
    mesh.triangleCount,
  ];
  tables.words.set(words, (surface + 2) * 4);
  return flags & layout.BLENDED ? radiance * Math.max(alpha, 0) : radiance;
}

/** Writes the box around the emitters, widened past any rounding. */
function writeEmitterBox(tables: Tables, box: Box, origin: Vec3): void {
  const [min, max] = [box.min, box.max].map((corner) =>
    corner.map((value, i) => value - origin[i])
  );
  const margin = Math.max(...[...min, ...max].map(Math.abs)) * 1e-4;
  tables.reals.set(min.map((value) => value - margin), layout.EMITTER_BOX * 4);
  tables.reals.set(max.map((value) => value + margin), layout.EMITTER_BOX * 4 + 4);
}

/** Writes the surfaces, and the distributions that draw the emitting ones by their power. */
export function packSurfaces(
  tables: Tables,
  textures: TexturePacker,
  { placements, origin }: { placements: Placement[]; origin: Vec3 },
): void {
  const choices = new Map<PackedMesh, { address: number; area: number }>();
  const emitters: number[] = [], powers: number[] = [];
  let bounds = emptyBox();
  for (const placement of placements) {
    const radiance = writeSurface(tables, textures, placement);
    if (!(radiance > 0)) continue;
    const { shape, mesh, surface, areaScale } = placement;
    bounds = unionBoxes(bounds, transformBox(shape.localBounds(), shape.worldMatrix));
    let choice = choices.get(mesh);
    if (!choice) {
      const areas = triangleAreas(tables, mesh);
      choices.set(
        mesh,
        choice = { address: tables.addWords(distribution(areas)), area: sum(areas) },
      );
    }
    const power = radiance * choice.area * areaScale;
    if (!(power > 0 && power < Infinity)) continue;
    tables.words[(surface + 4) * 4] = choice.address;
    emitters.push(surface);
    powers.push(power);
  }
  if (emitters.length) writeEmitterBox(tables, bounds, origin);
  const choice = distribution(Float64Array.from(powers));
  const header = [tables.addWords(emitters), tables.addWords(choice), emitters.length];
  tables.words.set(header, layout.EMITTERS);
  emitters.forEach((surface, i) => {
    tables.reals[(surface + 4) * 4 + 1] = (choice[i + 1] - choice[i]) / DISTRIBUTION_END;
  });
}
