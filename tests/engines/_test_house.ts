// A room with matte, metal and glass things, lit by the sky and the sun, beside a sealed one.
import { type Finish, Model } from "../../examples/room/model.ts";
import { ball, box, panel } from "../../examples/room/shapes.ts";
import type { Vec3 } from "../../mod.ts";
import type { View } from "./_engine_page.ts";

export const SKY: Vec3 = [1.6, 1.7, 1.9];

const SIZE = { fieldOfView: 1.05, width: 128, height: 96 };
export const LIT_VIEW: View = { position: [0, 1.3, 1.75], target: [0, 1, -2], ...SIZE };
export const SEALED_VIEW: View = { position: [3.8, 1.3, 1.8], target: [2.4, 1, 0], ...SIZE };

/** The lit room spans −2 to 2 in x and z. Its left wall is red, its right green, its rear blue. */
export function testHouse(): Promise<Uint8Array<ArrayBuffer>> {
  const model = new Model(), white: Finish = { color: [0.7, 0.7, 0.7] };
  const add = (name: string, ...args: Parameters<Model["add"]>) => model.add(...args).name = name;
  const slab = (name: string, [low, high]: Vec3[], finish = white) => {
    const at = low.map((value, axis) => (value + high[axis]) / 2) as Vec3;
    add(name, box(high.map((value, axis) => value - low[axis]) as Vec3), { finish, at });
  };
  slab("matte floor", [[-2.1, -0.1, -2.1], [4.1, 0, 2.1]], { color: [0.5, 0.4, 0.3] });
  slab("matte ceiling", [[-2.1, 2.5, -2.1], [4.1, 2.6, 0]]);
  // The gap in the roof is the lit room's window.
  slab("roof", [[0.5, 2.5, 0], [4.1, 2.6, 2.1]]);
  slab("matte left", [[-2.1, 0, -2.01], [-2, 2.5, 2]], { color: [0.7, 0.12, 0.1] });
  slab("matte right", [[2, 0, -2.01], [2.1, 2.5, 2]], { color: [0.15, 0.6, 0.15] });
  slab("matte front", [[-2.1, 0, -2.1], [4.1, 1.4, -2]]);
  slab("behind the mirror", [[-2.1, 1.4, -2.1], [4.1, 2.5, -2.01]]);
  slab("rear", [[-2.1, 0, 2], [4.1, 2.5, 2.1]], { color: [0.15, 0.25, 0.7] });
  slab("end", [[4, 0, -2.01], [4.1, 2.5, 2]]);
  add("matte box", box([0.6, 0.7, 0.6]), { finish: white, at: [1.1, 0.35, -1.15], turn: 25 });

  const chrome = { color: [0.9, 0.9, 0.9] as Vec3, metal: true, roughness: 0 };
  add("mirror", panel(4, 1.1), { finish: chrome, at: [0, 1.95, -2] });
  add("metal ball", ball(0.42), { finish: chrome, at: [-1, 0.7, -1.3] });
  add("glass", panel(0.6, 0.7), { finish: { glass: 0, roughness: 0 }, at: [0.1, 0.45, -1.3] });
  // A mesh that can morph has no lightmap.
  const moving = { finish: white, swells: true as const };
  add("moving ball", ball(0.15), { ...moving, at: [0.3, 1.1, -0.75] });
  add("sealed ball", ball(0.3), { ...moving, at: [2.42, 1, 0] });
  // It shines on no metal, whose caustics would take many more paths to settle.
  model.light({ type: "directional", intensity: 1 }, { turn: -25, tilt: -66 });
  return model.toGlb();
}
