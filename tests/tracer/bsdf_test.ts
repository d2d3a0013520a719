// The material model's functions, called one by one from their source.
import { assert, assertAlmostEquals } from "@std/assert";
import { fromSquare } from "../../tracer/_square.ts";
import { gpuTest } from "../_gpu.ts";
import { box, sceneOf } from "../lighting/_baking.ts";
import { runShading, withTracer } from "./_stage.ts";

/** Directions fall into SIDE² bins of equal area. The density is summed over FINE² points of each. */
const SIDE = 12, FINE = 32, COUNT = (SIDE * FINE) ** 2;

// Two rows come in: metallic, roughness, transmission and the view's cosine; the normal's tilt, and
// whether the view is from outside. Out go a sample's place on the square, or −1, and its weight; and
// the density and the value at this invocation's own place.
const body = `
  let a = given(index * 2u);
  let more = given(index * 2u + 1u);
  let m = Material(vec3f(1.0), 1.0, a.x, a.y, vec3f(0.04), 1.0, a.z, 1.5, a.z > 0.0);
  let view = vec3f(sqrt(1.0 - a.w * a.w), a.w, 0.0);
  let b = makeBsdf(m, normalize(vec3f(0.0, 1.0, more.x)), vec3f(0.0, 1.0, 0.0), view, more.y > 0.0, 0.0);
  let bounce = sampleBsdf(b, vec2f(unit(hash(index * 2u + 1u)), unit(hash(index * 2u + 2u))));
  let drawn = evaluate(b, bounce.direction);
  let place = select(vec2f(-1.0), toSquare(bounce.direction), bounce.valid);
  let weight = select(0.0, drawn.value.g / drawn.density, bounce.valid && drawn.density > 0.0);
  storeRow(index * 2u, bitcast<vec4u>(vec4f(place, weight, 0.0)));
  let side = ${SIDE * FINE}u;
  let here = fromSquare((vec2f(vec2u(index % side, index / side)) + 0.5) / f32(side));
  storeRow(index * 2u + 1u, bitcast<vec4u>(vec4f(here, evaluate(b, here).density)));`;

const CASES = {
  "a coated base": [0, 0.5, 0, 0.7, 0, 1],
  "a coated base at a grazing angle": [0, 0.4, 0, 0.15, 0, 1],
  "a rough metal": [1, 0.9, 0, 0.5, 0, 1],
  "a half metal under a tilted normal": [0.5, 0.45, 0, 0.8, 0.6, 1],
  "rough glass from outside": [0, 0.6, 1, 0.6, 0, 1],
  "rough glass from inside": [0, 0.6, 1, 0.6, 0, 0],
};

gpuTest("sampling agrees with the density, and keeps all of a white surface's energy", (device) => {
  const glass = box([0, 0, 0], [1, 1, 1], { transmission: 1, thickness: 1 });
  return withTracer(sceneOf(glass), async (cpu) => {
    for (const [name, values] of Object.entries(CASES)) {
      const work = new Float32Array(COUNT * 8).map((_, i) => values[i % 8] ?? 0);
      const out = await runShading(device, cpu, { body, work, count: COUNT });
      const seen = new Float64Array(SIDE * SIDE), expected = new Float64Array(SIDE * SIDE);
      let energy = 0;
      for (let i = 0, at = 0; i < COUNT; i++, at += 8) {
        if (out[at] >= 0) {
          seen[Math.floor(out[at + 1] * SIDE) * SIDE + Math.floor(out[at] * SIDE)]++;
        }
        const x = i % (SIDE * FINE), y = Math.floor(i / SIDE / FINE);
        expected[Math.floor(y / FINE) * SIDE + Math.floor(x / FINE)] += out[at + 7] * 4 * Math.PI;
        energy += out[at + 2] / COUNT;
        if (i % 997) continue;
        fromSquare((x + 0.5) / SIDE / FINE, (y + 0.5) / SIDE / FINE)
          .forEach((value, k) => assertAlmostEquals(out[at + 4 + k], value, 1e-5));
      }
      let chiSquare = 0, bins = 0;
      expected.forEach((count, bin) => {
        if (count < 5) return assert(seen[bin] < 20, `${name}: samples where there is no density`);
        chiSquare += (seen[bin] - count) ** 2 / count;
        bins++;
      });
      assert(
        chiSquare < bins + 5 * Math.sqrt(2 * bins),
        `${name}: χ² is ${chiSquare} in ${bins} bins`,
      );
      assertAlmostEquals(energy, 1, 0.01, `${name}: ${energy}`);
    }
  });
});
