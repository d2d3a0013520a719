// The room's materials.
import type { Finish } from "./model.ts";

export const PLASTER: Finish = { color: [0.8, 0.78, 0.74] };
export const PAINT: Finish = { color: [0.84, 0.84, 0.82], roughness: 0.5 };
export const TEAL: Finish = { color: [0.13, 0.27, 0.28] };
export const LINEN: Finish = { color: [0.68, 0.63, 0.55], roughness: 1 };
export const RUST: Finish = { color: [0.52, 0.13, 0.05], roughness: 1 };
export const OCHRE: Finish = { color: [0.68, 0.38, 0.06], roughness: 1 };
export const INK: Finish = { color: [0.04, 0.07, 0.11], roughness: 0.8 };
export const WALNUT: Finish = { color: [0.2, 0.095, 0.04], roughness: 0.45 };
export const CLAY: Finish = { color: [0.55, 0.27, 0.15] };
export const LEAF: Finish = { color: [0.07, 0.22, 0.04], roughness: 0.5 };
export const BRASS: Finish = { color: [0.92, 0.68, 0.32], metal: true, roughness: 0.25 };
export const CHROME: Finish = { color: [0.9, 0.9, 0.9], metal: true, roughness: 0 };
export const GLASS: Finish = { color: [0.86, 0.96, 0.93], glass: 0, roughness: 0 };
