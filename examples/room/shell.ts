// The floor, ceiling and walls: 6 m by 5 m by 2.9 m, with two tall windows on the left.
import { PAINT, PLASTER, TEAL } from "./finishes.ts";
import type { Model } from "./model.ts";
import { boards } from "./pictures.ts";
import { box, panel } from "./shapes.ts";

const HEIGHT = 2.9, SILL = 0.45, LINTEL = 2.6, WINDOW = 1.3;

function addWindow(model: Model, z: number): void {
  const height = LINTEL - SILL, finish = PAINT;
  const parent = model.group({ at: [-3, SILL + height / 2, z], turn: 90 });
  const reveal = panel(0.242, height),
    jamb = box([0.05, height, 0.05]),
    bar = box([WINDOW, 0.03, 0.03]);
  for (const side of [-1, 1]) {
    model.add(reveal, {
      finish: PLASTER,
      parent,
      at: [side * WINDOW / 2, 0, -0.12],
      turn: -90 * side,
    });
    model.add(box([WINDOW, 0.06, 0.044]), {
      finish,
      parent,
      at: [0, side * (height / 2 - 0.03), -0.2],
    });
    model.add(bar, { finish, parent, at: [0, side * height / 6, -0.2] });
  }
  for (const x of [-0.625, 0, 0.625]) model.add(jamb, { finish, parent, at: [x, 0, -0.2] });
  model.add(panel(WINDOW, 0.242), {
    finish: PLASTER,
    parent,
    at: [0, height / 2, -0.12],
    tilt: 90,
  });
  model.add(box([WINDOW + 0.1, 0.04, 0.3]), { finish, parent, at: [0, -height / 2, -0.09] });
}

/** Adds them. Walls face inwards only, so a camera outside looks in. */
export async function addShell(model: Model): Promise<void> {
  const floor = panel(6, 5), middle = HEIGHT / 2;
  floor.uvs[0] = floor.uvs[0].map((value) => value * 2.4);
  model.add(floor, { finish: { picture: await boards(), roughness: 0.38 }, tilt: -90 });
  model.add(panel(6, 5), { finish: PLASTER, at: [0, HEIGHT, 0], tilt: 90 });
  model.add(panel(6, HEIGHT), { finish: TEAL, at: [0, middle, -2.5] });
  model.add(panel(6, HEIGHT), { finish: PLASTER, at: [0, middle, 2.5], turn: 180 });
  model.add(panel(5, HEIGHT), { finish: PLASTER, at: [3, middle, 0], turn: -90 });

  const stops = [-2.5, -1.7, -1.7 + WINDOW, 0.3, 0.3 + WINDOW, 2.5];
  stops.slice(1).forEach((end, i) => {
    const z = (stops[i] + end) / 2, isWindow = i % 2 === 1;
    for (const [low, high] of isWindow ? [[0, SILL], [LINTEL, HEIGHT]] : [[0, HEIGHT]]) {
      model.add(panel(end - stops[i], high - low), {
        finish: PLASTER,
        at: [-3, (low + high) / 2, z],
        turn: 90,
      });
    }
    if (isWindow) addWindow(model, z);
  });
  for (const side of [-1, 1]) {
    for (const y of [0.06, HEIGHT - 0.06]) {
      model.add(box([5.998, 0.118, 0.02]), { finish: PAINT, at: [0, y, side * 2.489] });
      model.add(box([0.02, 0.118, 4.958]), { finish: PAINT, at: [side * 2.989, y, 0] });
    }
  }
}
