// Writes the living room of the README, in metres:
//
//     deno run -A examples/room/main.ts examples/vite/room.glb
import { BRASS, CHROME, INK, LINEN, OCHRE, RUST, WALNUT } from "./finishes.ts";
import { addBookcase, addLamp, addPlant, addSideTable, addSofa, addTable } from "./furniture.ts";
import { Model } from "./model.ts";
import { print, rug } from "./pictures.ts";
import { box, lathe, panel, post } from "./shapes.ts";
import { addShell } from "./shell.ts";

const model = new Model(), hills = { picture: await print() };
await addShell(model);
model.add(panel(3.1, 2.1), {
  finish: { picture: await rug(), roughness: 1 },
  at: [-0.5, 0.008, -0.75],
  tilt: -90,
});
addSofa(model, { at: [-0.55, 0, -1.98], seats: 3, finish: LINEN, pillows: [RUST, OCHRE, INK] });
addSofa(model, { at: [-2.05, 0, -0.15], turn: 75, seats: 1, finish: RUST, pillows: [] });
addTable(model, { at: [-0.4, 0.008, -0.55] });
addBookcase(model, { at: [1.95, 0, -2.3] });
addLamp(model, { at: [1.05, 0, -2.25] });
addSideTable(model, { at: [0.98, 0, -1.72] });
addPlant(model, { at: [-2.4, 0, -1.95] });

model.add(box([1.26, 0.86, 0.03]), { finish: WALNUT, at: [-1.05, 1.72, -2.485] });
model.add(panel(1.2, 0.8), { finish: hills, at: [-1.05, 1.72, -2.467] });
// Behind the camera, for the mirror to show.
model.add(box([1.86, 1.26, 0.03]), { finish: WALNUT, at: [-1.4, 1.95, 2.485] });
model.add(panel(1.8, 1.2), { finish: hills, at: [-1.4, 1.95, 2.467], turn: 180 });
const mirror = model.group({ at: [0.2, 1.72, -2.5], tilt: 90 });
model.add(post(0.035, [0.39], 48), { finish: BRASS, parent: mirror, at: [0, -0.005, 0] });
model.add(lathe([[0.37, 0.032], [0, 0.032]], 48), { finish: CHROME, parent: mirror });

model.light({ type: "directional", intensity: 9, color: [1, 0.9, 0.76] }, {
  turn: -58,
  tilt: -24,
});
await Deno.writeFile(Deno.args[0] ?? "room.glb", await model.toGlb());
