// A folder whose light is made up, so that what each pixel must show has a closed form. Six square
// panels face +Z in two rows, under a strong light that the bake claims to hold.
import { type Finish, Model } from "../../examples/room/model.ts";
import { panel } from "../../examples/room/shapes.ts";
import {
  createImage,
  cubeTexelDirection,
  encodeCompactHdr,
  encodeProbes,
  type Probe,
  type Vec3,
} from "../../mod.ts";
import type { View } from "./_engine_page.ts";

export const VIEW: View = {
  position: [0, 0, 5],
  target: [0, 0, 0],
  fieldOfView: 2 * Math.atan(0.4),
  width: 96,
  height: 64,
};

const QUARTERS: Vec3[] = [[0.6, 0.1, 0.1], [0.1, 0.6, 0.1], [0.1, 0.1, 0.6], [0.4, 0.4, 0.1]];
const SECOND_PAGE: Vec3 = [0.2, 0.5, 0.4], DAZZLE = 1e5;

const LAYERS = {
  KHR_materials_clearcoat: { clearcoatFactor: 1 },
  KHR_materials_sheen: { sheenColorFactor: [1, 1, 1], sheenRoughnessFactor: 0.5 },
  KHR_materials_iridescence: { iridescenceFactor: 1 },
};

/** The rooms of the two mirrors. Their walls' colour tells the place on them. */
const ROOMS = [
  { position: [-1.5, -0.5, 1], box: { min: [-4, -3, 0], max: [-1, 1, 6] } },
  { position: [2.5, -1.5, 2], box: { min: [1, -2.2, 0], max: [5, 1, 4] } },
];

function wallColor(room: number, from: number[], direction: number[]): Vec3 {
  const { min, max } = ROOMS[room].box;
  const far = Math.min(
    ...direction.map((d, i) => Math.abs(((d > 0 ? max : min)[i] - from[i]) / d)),
  );
  return from.map((p, i) =>
    0.1 + 0.6 * (p + far * direction[i] - min[i]) / (max[i] - min[i])
  ) as Vec3;
}

/** What a white surface that faces +Z shows under the probes. */
const probeLight = (x: number, y: number): Vec3 => [0.4 + 0.08 * x, 0.4 + 0.1 * y, 0.3];

function probeAt(position: Vec3): Probe {
  const sh = Array.from({ length: 9 }, (): Vec3 => [0, 0, 0]),
    shown = probeLight(position[0], position[1]);
  // A third comes from each band, and the terms that tell x from −x add nothing for this normal.
  const bands = [[0, 0.282095], [2, 2 / 3 * 0.488603], [6, 0.630783 / 4]];
  for (const [index, weight] of bands) sh[index] = shown.map((value) => value / 3 / weight) as Vec3;
  return { position, valid: true, sh };
}

function picture(
  size: number,
  depth: number,
  at: (x: number, y: number, face: number) => number[],
) {
  const image = createImage({ width: size, height: size, depth, format: "rgb32f" });
  for (let i = 0; i < size * size * depth; i++) {
    image.data.set(at(i % size, Math.floor(i / size) % size, Math.floor(i / size / size)), 3 * i);
  }
  return image;
}

/** Writes the folder. */
export async function writeMadeUpBake(folder: string): Promise<void> {
  const write = (name: string, contents: Uint8Array | object) =>
    contents instanceof Uint8Array
      ? Deno.writeFileSync(`${folder}/${name}`, contents)
      : Deno.writeTextFileSync(`${folder}/${name}`, JSON.stringify({ version: 1, ...contents }));
  const model = new Model(), square = panel(2, 2), [uv] = square.uvs, nowhere = uv.map(() => 0);
  const white: Finish = { matte: true, roughness: 1 }, mirror = { metal: true, roughness: 0 };
  const dim: Finish = { ...white, color: [1 / DAZZLE, 1 / DAZZLE, 1 / DAZZLE] };
  [[white, 1], [white, 2], [dim, 1]].forEach(([finish, texCoord], page) => {
    const uvs = [...Array(texCoord).fill(nowhere), [...uv]],
      extras = { lightmap: { page, texCoord } };
    model.add({ ...square, uvs }, { finish: finish as Finish, at: [2 * page - 2, 1, 0], extras });
  });
  [mirror, white, mirror].forEach((finish, i) =>
    model.add(square, { finish, at: [2 * i - 2, -1, 0] })
  );
  // Out of the way of the pixels that are measured: its shaders only have to compile.
  const layered = {
    finish: { roughness: 0.3, more: LAYERS },
    scale: [0.1, 0.1, 0.1] as Vec3,
  };
  model.add(square, { ...layered, at: [-1, 0, 0.1] });
  const extras = { lightmap: { page: 0, texCoord: 1 } };
  model.add({ ...square, uvs: [nowhere, [...uv]] }, { ...layered, at: [1, 0, 0.1], extras });
  model.light({ type: "directional", intensity: 0.5 }, { turn: 50 });
  write("scene.glb", await model.toGlb());

  const quarter = (x: number, y: number) => QUARTERS[(x >> 3) + 2 * (y >> 3)];
  const pages = [quarter, (x: number) => x < 4 ? [0, 0, 0] : SECOND_PAGE, quarter].map(
    (shown, page) => {
      const gain = Math.PI * (page === 2 ? DAZZLE : 1), compact = `lightmap-${page}.chdr`;
      write(
        compact,
        encodeCompactHdr(picture(16, 1, (x, y) => shown(x, y).map((v) => v * gain)), {
          maxError: 0.002,
        }),
      );
      return { compact };
    },
  );
  write("lightmaps.json", { scene: "scene.glb", mode: "lightmap", indirect: false, pages });

  const cubes = ROOMS.map((room, index) => {
    const levels = [64, 32, 16].map((size) =>
      picture(
        size,
        6,
        (x, y, face) => wallColor(index, room.position, cubeTexelDirection({ face, x, y }, size)),
      )
    );
    write(`reflection-${index}.chdr`, encodeCompactHdr({ size: 64, levels }, { maxError: 0.002 }));
    return { ...room, file: `reflection-${index}.chdr` };
  });
  write("reflections.json", { roughness: [0, 0.5, 1], cubes });
  const probes = [-1, 1].flatMap((z) =>
    [-2, 2].flatMap((y) => [-3, 0, 3].map((x) => probeAt([x, y, z])))
  );
  const grid = { min: [-4.5, -4, -2] as Vec3, max: [4.5, 4, 2] as Vec3, counts: [3, 2, 2] as Vec3 };
  write("probes.bin", encodeProbes({ version: 1, probes, grid }));
  write("bake.json", { probes: "probes.bin", reflections: "reflections.json", direct: true });
}

/** Four pixels of each panel: where they are in the picture, and what they must show. */
export function expectedPixels(): { panel: number; index: number; color: Vec3 }[] {
  return [0, 1, 2, 3, 4, 5].flatMap((panel) =>
    [0, 1, 2, 3].map((quarter) => {
      const column = 32 * (panel % 3) + 10 + 12 * (quarter % 2);
      const row = 32 * Math.floor(panel / 3) + 10 + 12 * (quarter >> 1);
      const x = (column + 0.5) / 16 - 3, y = 2 - (row + 0.5) / 16;
      const reflected = (room: number) => wallColor(room, [x, y, 0], [x, y, 5]);
      const colors = [
        QUARTERS[quarter],
        SECOND_PAGE,
        QUARTERS[quarter],
        reflected(0),
        probeLight(x, y),
        reflected(1),
      ];
      return { panel, index: 3 * (96 * row + column), color: colors[panel] };
    })
  );
}
