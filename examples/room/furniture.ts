// The furniture. Each piece stands on the origin of its pose, and faces +Z.
import {
  BRASS,
  CHROME,
  CLAY,
  GLASS,
  INK,
  LEAF,
  LINEN,
  OCHRE,
  PAINT,
  RUST,
  WALNUT,
} from "./finishes.ts";
import type { Finish, Model, Node, Pose } from "./model.ts";
import { noise } from "./pictures.ts";
import { ball, box, lathe, post, surface } from "./shapes.ts";

const LEG = post(1, [0.014, 0.024], 10),
  BOOK = box([1, 1, 1]),
  BALL = ball(1, 32),
  ROD = post(1, [1], 10);
const PILLOW = box([0.44, 0.42, 0.15], 0.074);
const COVERS = [RUST, LINEN, INK, PAINT, OCHRE, LINEN];

const VASE = lathe([
  [0, 0],
  [0.25, 0],
  [0.36, 0.14],
  [0.4, 0.32],
  [0.35, 0.52],
  [0.2, 0.68],
  [0.13, 0.8],
  [0.12, 0.9],
  [0.15, 1],
  [0.1, 0.98],
  [0, 0.7],
]);

function addLegs(model: Model, parent: Node, [x, height, z]: number[]): void {
  for (const [u, v] of [[-x, -z], [x, -z], [-x, z], [x, z]]) {
    model.add(LEG, { finish: WALNUT, parent, at: [u, 0, v], scale: [1, height, 1] });
  }
}

/** A sofa of so many seats; one makes an armchair. */
export function addSofa(
  model: Model,
  { seats, finish, pillows, ...pose }: Pose & { seats: number; finish: Finish; pillows: Finish[] },
): void {
  const parent = model.group(pose), width = 0.72 * seats, arm = box([0.16, 0.46, 0.9], 0.06);
  const seat = box([0.715, 0.17, 0.74], 0.06), back = box([0.71, 0.46, 0.2], 0.08);
  addLegs(model, parent, [width / 2 + 0.06, 0.18, 0.36]);
  model.add(box([width + 0.04, 0.13, 0.86], 0.02), { finish, parent, at: [0, 0.235, 0] });
  model.add(box([width + 0.04, 0.52, 0.12], 0.04), { finish, parent, at: [0, 0.5, -0.38] });
  for (const side of [-1, 1]) {
    model.add(arm, { finish, parent, at: [side * (width / 2 + 0.08), 0.4, 0] });
  }
  for (let i = 0; i < seats; i++) {
    const x = 0.72 * (i - (seats - 1) / 2);
    model.add(seat, { finish, parent, at: [x, 0.38, 0.09] });
    model.add(back, { finish, parent, at: [x, 0.68, -0.24], tilt: -12 });
  }
  pillows.forEach((finish, i) => {
    const x = [-0.84, 0.82, -0.5][i];
    model.add(PILLOW, {
      finish,
      parent,
      at: [x, 0.66, i === 2 ? 0.03 : -0.03],
      tilt: -22,
      turn: -22 * x,
    });
  });
}

/** A round glass table on brass legs, with books and a chrome ball. */
export function addTable(model: Model, pose: Pose): void {
  const parent = model.group(pose);
  const rim = lathe([[0.5, 0.37], [0.52, 0.37], [0.52, 0.4], [0.5, 0.4], [0.5, 0.37]], 48);
  model.add(rim, { finish: BRASS, parent });
  model.add(lathe([[0.5, 0.398], [0, 0.398]], 48), { finish: GLASS, parent });
  for (const angle of [0.5, 2.07, 3.64, 5.21]) {
    const at: Pose["at"] = [0.508 * Math.cos(angle), 0, 0.508 * Math.sin(angle)];
    model.add(ROD, { finish: BRASS, parent, at, scale: [0.012, 0.375, 0.012] });
  }
  model.add(BOOK, {
    finish: INK,
    parent,
    at: [-0.16, 0.415, 0.1],
    scale: [0.3, 0.03, 0.22],
    turn: 15,
  });
  model.add(BOOK, {
    finish: PAINT,
    parent,
    at: [-0.16, 0.442, 0.1],
    scale: [0.25, 0.024, 0.18],
    turn: 32,
  });
  model.add(BALL, { finish: CHROME, parent, at: [0.2, 0.51, 0], scale: [0.11, 0.11, 0.11] });
}

/** A bookcase, partly filled. */
export function addBookcase(model: Model, pose: Pose): void {
  const parent = model.group(pose), shelf = box([1.1, 0.03, 0.32]), side = box([0.03, 2.1, 0.34]);
  for (const x of [-0.565, 0.565]) model.add(side, { finish: WALNUT, parent, at: [x, 1.05, 0] });
  for (let row = 0; row < 6; row++) {
    const y = 0.12 + 0.39 * row, way = row % 2 ? -1 : 1;
    model.add(shelf, { finish: WALNUT, parent, at: [0, y - 0.015, 0] });
    if (row === 5) break;
    for (let i = 0, x = -0.54; x < 0.25 * noise(row) - 0.05; i++) {
      const thick = 0.035 + 0.03 * noise(row, i), tall = 0.21 + 0.09 * noise(i, row, 1);
      const finish = COVERS[Math.floor(COVERS.length * noise(row, i, 2))];
      model.add(BOOK, {
        finish,
        parent,
        at: [way * (x + thick / 2), y + tall / 2, 0.02],
        scale: [thick, tall, 0.2],
      });
      x += thick + 0.003;
    }
    const size = 0.2 + 0.1 * noise(row, 3), finish = [CLAY, PAINT, BRASS, PAINT, CLAY][row];
    model.add(VASE, { finish, parent, at: [way * 0.37, y, 0.02], scale: [size, size, size] });
  }
}

/** A brass floor lamp, whose shade glows. */
export function addLamp(model: Model, pose: Pose): void {
  const parent = model.group(pose),
    glowing: Finish = { color: [0.3, 0.28, 0.24], glow: [4, 2.6, 1.3] };
  model.add(post(0.025, [0.15], 24), { finish: BRASS, parent });
  model.add(ROD, { finish: BRASS, parent, scale: [0.012, 1.45, 0.012] });
  model.add(BALL, { finish: glowing, parent, at: [0, 1.58, 0], scale: [0.16, 0.16, 0.16] });
}

/** A plant with broad leaves, in a pot. */
export function addPlant(model: Model, pose: Pose): void {
  const parent = model.group(pose);
  const pot = lathe([[0, 0], [0.15, 0], [0.21, 0.4], [0.19, 0.4], [0.185, 0.35], [0, 0.35]]);
  const leaf = surface((u, v) => {
    const x = (0.5 - u) * 0.24 * (Math.sin(Math.PI * v ** 1.2) ** 2 + 0.002) ** 0.4 || 0;
    return [x, 0.3 * Math.abs(x) - 0.14 * v * v, 0.42 * v];
  }, [2, 8]);
  model.add(pot, { finish: PAINT, parent });
  model.add(ROD, { finish: WALNUT, parent, at: [0, 0.3, 0], scale: [0.012, 1.4, 0.012] });
  const finish = { ...LEAF, bothSides: true };
  for (let i = 0; i < 26; i++) {
    const size = 0.85 + 0.35 * noise(i), tilt = -15 - 1.7 * i - 15 * noise(i, 1);
    model.add(leaf, {
      finish,
      parent,
      at: [0, 0.7 + 0.04 * i, 0],
      turn: 137.5 * i,
      tilt,
      scale: [size, size, size],
    });
  }
}

/** A side table with a glass vase. */
export function addSideTable(model: Model, pose: Pose): void {
  const parent = model.group(pose);
  addLegs(model, parent, [0.12, 0.5, 0.12]);
  model.add(post(0.03, [0.23], 32), { finish: WALNUT, parent, at: [0, 0.5, 0] });
  model.add(VASE, { finish: GLASS, parent, at: [0, 0.532, 0], scale: [0.3, 0.34, 0.3] });
}
