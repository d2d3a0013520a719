// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Tries to make one chart of the region at hand, by the cheapest means that stretches it little.
import * as border from "./_cut_border.as.ts";
import * as chart from "./_cut_chart.as.ts";
import * as relax from "./_cut_relax.as.ts";
import { mesh } from "./_cut_surface.as.ts";
import { dot } from "./_vector3.as.ts";

/** What came of it. A region that is `UNWIELDY` lies flat, but would pack badly. */
export const FLAT = 0, CURVED = 1, CREASED = 2, UNWIELDY = 3;

// The stretch that is not worth lessening, and that is too much for a large chart.
const NEGLIGIBLE = 1.002, MAX_STRETCH = 1.01;
// With a mean normal shorter than this, a region is like a tube or a ball.
const WRAPPED: f32 = 0.3;
const MAX_ROUNDS = 12;

// A seam costs a small chart more texels than stretch does.
function allowedStretch(): f64 {
  return MAX_STRETCH + min(2 / <f64> chart.area, 0.3);
}

function isGood(): bool {
  return relax.stretch <= allowedStretch() && relax.starvedArea <= 4;
}

// Untangles the chart, if it stays good.
function settle(): bool {
  if (!isGood()) return false;
  const sweeps = relax.untangle();
  if (sweeps > 0) relax.measure(false);
  return sweeps >= 0 && isGood();
}

function relaxChart(): bool {
  if (!relax.prepare()) return false;
  let before = Infinity;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    relax.fit();
    relax.measure(true);
    const gain = before - relax.stretch, excess = relax.stretch - allowedStretch();
    if (relax.stretch < NEGLIGIBLE || (excess > 0 ? 6 * gain < excess : gain < 5e-4)) break;
    before = relax.stretch;
  }
  return settle();
}

function layFlat(facing: f32): bool {
  // Within a texel or two, stretch does not show.
  const enough = chart.area < 4 ? allowedStretch() : NEGLIGIBLE;
  if (facing > 0.9) {
    chart.project();
    relax.measure(false);
    if (relax.stretch < enough && settle()) return true;
  }
  chart.unfold();
  relax.measure(false);
  if (chart.count == 1) return true;
  if (relax.stretch < enough && settle()) return true;
  if (facing < WRAPPED) return false;
  if (facing > 0.8) {
    chart.project();
    relax.measure(true);
  }
  return relaxChart();
}

/** Leaves the chart in `_cut_chart.as.ts`. */
export function flatten(): i32 {
  chart.loadChart();
  if (chart.count == 1) {
    chart.unfold();
    return FLAT;
  }
  if (chart.creaseLength > 4 + 0.25 * sqrt(chart.area)) return CREASED;
  const facing = sqrt(dot(chart.meanNormal, chart.meanNormal));
  if (!layFlat(facing)) return CURVED;
  if (chart.count == 2) return FLAT;
  if (!border.loadBorder() || border.overlaps()) return CURVED;
  if (facing < 0.9999 && border.bleeds()) return CURVED;
  // No cut makes a chart shorter than its longest edge.
  if (border.width > mesh.maxLength && border.longest < 0.7 * border.width) return UNWIELDY;
  return FLAT;
}
