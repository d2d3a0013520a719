// A clear atmosphere over a round Earth: air, haze and ozone. Lengths are in kilometres, and light
// is a share of the sun's outside it. Light that was scattered more than once is taken as the same
// from all sides, and summed as a geometric series (Hillaire, 2020).
import type { Vec3 } from "../geometry/mesh.ts";

const EARTH = 6360, DEPTH = 80, EYE = 0.05;

/** What the air scatters, and the ozone absorbs at its thickest, in a kilometre. */
const AIR = [0.0066, 0.0125, 0.029], OZONE = [0.0021, 0.0018, 0.00015];
/** What haze takes from a ray in a kilometre at the ground, and the share of it that goes on. */
const HAZE = [0.066, 0.075, 0.092], HAZE_ALBEDO = 0.92, HAZE_FORWARD = 0.72;

/** What the ground reflects. */
export const GROUND_ALBEDO = 0.2;

const STEPS = 24, HEIGHTS = 32, ANGLES = 128, RINGS = 16;

const airAt = (height: number) => Math.exp(-height / 8);
const hazeAt = (height: number) => Math.exp(-height / 1.2);
const ozoneAt = (height: number) => Math.max(1 - Math.abs(height - 25) / 15, 0);

/** A piece of a ray. `air` and `haze` are what each scatters there that reaches the ray's start. */
interface Step {
  distance: number;
  height: number;
  air: number[];
  haze: number[];
}

/** Cuts up the ray from a height whose cosine to the zenith is `rise`, as far as space or the ground. */
function march(start: number, rise: number): { steps: Step[]; passed: Vec3; lands: boolean } {
  const radius = EARTH + start, along = radius * rise;
  const half = (sphere: number) => Math.sqrt(along ** 2 - radius ** 2 + sphere ** 2);
  const lands = rise < 0 && half(EARTH) >= 0;
  const length = lands ? -along - half(EARTH) : half(EARTH + DEPTH) - along;
  const passed: Vec3 = [1, 1, 1], steps: Step[] = [];
  for (let i = 0; i < STEPS; i++) {
    // The steps grow, as the air thins.
    const from = length * (i / STEPS) ** 3, span = length * ((i + 1) / STEPS) ** 3 - from;
    const distance = from + span / 2;
    const height = Math.max(Math.sqrt(radius ** 2 + distance * (distance + 2 * along)) - EARTH, 0);
    const step: Step = { distance, height, air: [], haze: [] };
    for (let c = 0; c < 3; c++) {
      const air = AIR[c] * airAt(height), haze = HAZE[c] * hazeAt(height);
      const loss = air + haze + OZONE[c] * ozoneAt(height);
      const taken = -passed[c] * Math.expm1(-loss * span);
      step.air[c] = taken * air / loss;
      step.haze[c] = taken * HAZE_ALBEDO * haze / loss;
      passed[c] -= taken;
    }
    steps.push(step);
  }
  return { steps, passed, lands };
}

/** The share of sunlight that reaches a height, where the sun's cosine to the zenith is `rise`. */
export function sunlight(rise: number, height = EYE): Vec3 {
  const { passed, lands } = march(height, rise);
  return lands ? [0, 0, 0] : passed;
}

// Tables are finest near the ground and near the horizon.
const heightOf = (row: number) => EYE + (DEPTH - 1) * (row / (HEIGHTS - 1)) ** 3;
const rowOf = (height: number) =>
  Math.min(Math.round((HEIGHTS - 1) * Math.cbrt(Math.max(height - EYE, 0) / DEPTH)), HEIGHTS - 1);
const riseOf = (column: number) => (2 * column / ANGLES - 1) * Math.abs(2 * column / ANGLES - 1);
const columnOf = (rise: number) => ANGLES / 2 * (1 + Math.sign(rise) * Math.sqrt(Math.abs(rise)));

/** The mean radiance at a height of all the light that has been scattered or reflected before. */
function ambient(height: number, sunRise: number): Vec3 {
  const once = [0, 0, 0], again = [0, 0, 0];
  const ground = sunlight(sunRise).map((share) => share * Math.max(sunRise, 0));
  for (let ring = 0; ring < RINGS; ring++) {
    const { steps, passed, lands } = march(height, (2 * ring + 1) / RINGS - 1);
    for (const step of steps) {
      const sun = sunlight(sunRise, step.height);
      for (let c = 0; c < 3; c++) {
        once[c] += (step.air[c] + step.haze[c]) * sun[c] / (4 * Math.PI);
        again[c] += step.air[c] + step.haze[c];
      }
    }
    for (let c = 0; lands && c < 3; c++) once[c] += passed[c] * ground[c] * GROUND_ALBEDO / Math.PI;
  }
  return once.map((sum, c) => sum / (RINGS - again[c])) as Vec3;
}

/**
 * The sky under a sun whose cosine to the zenith is `sunRise`. Give it the same cosine of a view to
 * get a function from the cosine between that view and the sun to the radiance.
 */
export function skyUnder(sunRise: number): (rise: number) => (toSun: number) => Vec3 {
  const rows = Array.from({ length: HEIGHTS }, (_, row) => ({
    ambient: ambient(heightOf(row), sunRise),
    suns: [] as Vec3[],
  }));
  const sunAt = (row: number, column: number) =>
    rows[row].suns[column] ??= sunlight(riseOf(Math.min(column, ANGLES)), heightOf(row));
  return (rise) => {
    const { steps } = march(EYE, rise), stepRows = steps.map(({ height }) => rowOf(height));
    return (toSun) => {
      const byAir = 3 * (1 + toSun ** 2) / (16 * Math.PI), g = HAZE_FORWARD;
      const byHaze = (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * toSun) ** 1.5);
      const radiance: Vec3 = [0, 0, 0];
      steps.forEach(({ distance, height, air, haze }, i) => {
        const row = stepRows[i];
        const place = columnOf(((EARTH + EYE) * sunRise + distance * toSun) / (EARTH + height));
        const column = Math.floor(place),
          below = sunAt(row, column),
          above = sunAt(row, column + 1);
        for (let c = 0; c < 3; c++) {
          const sun = below[c] + (above[c] - below[c]) * (place - column);
          radiance[c] += (air[c] * byAir + haze[c] * byHaze) * sun +
            (air[c] + haze[c]) * rows[row].ambient[c];
        }
      });
      return radiance;
    };
  };
}
