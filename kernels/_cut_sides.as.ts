// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Chooses where to split the region at hand. Eight cuts are tried at once, four by planes through it
// and four by the way that its triangles face; the one that makes the halves flattest for its length
// wins.
import { Floats, take, takeFilled, Vectors } from "./_list.as.ts";
import { end, neighbour, order, sides, start } from "./_cut_regions.as.ts";
import { areaOf, centres, faces, lengthOf } from "./_cut_surface.as.ts";
import { cross, dot, perpendicular, times, unit } from "./_vector3.as.ts";

/** What it costs to cut an edge. Seams show less where the surface bends. */
// @inline
export function cutCost(corner: i32, triangle: i32, other: i32): f32 {
  return lengthOf(corner) / (1 + 8 * max<f32>(1 - dot(faces[triangle], faces[other]), 0));
}

// @inline
function combine(columns: Vectors, by: v128): v128 {
  const x = f32x4.mul(columns[0], v128.shuffle<f32>(by, by, 0, 0, 0, 0));
  const y = f32x4.mul(columns[1], v128.shuffle<f32>(by, by, 1, 1, 1, 1));
  return f32x4.add(f32x4.add(x, y), f32x4.mul(columns[2], v128.shuffle<f32>(by, by, 2, 2, 2, 2)));
}

// The mean of some vectors by area, and in `spread` their covariance.
function describe(vectors: Vectors, area: f32, spread: Vectors): v128 {
  let mean = f32x4.splat(0), x = mean, y = mean, z = mean;
  for (let i = start; i < end; i++) {
    mean = f32x4.add(mean, times(vectors[order[i]], areaOf(order[i]) / area));
  }
  for (let i = start; i < end; i++) {
    const off = f32x4.sub(vectors[order[i]], mean), weighted = times(off, areaOf(order[i]) / area);
    x = f32x4.add(x, times(weighted, f32x4.extract_lane(off, 0)));
    y = f32x4.add(y, times(weighted, f32x4.extract_lane(off, 1)));
    z = f32x4.add(z, times(weighted, f32x4.extract_lane(off, 2)));
  }
  spread[0] = x, spread[1] = y, spread[2] = z;
  return mean;
}

// The direction of most spread at right angles to `across`. Where there is no clear one, it stays near
// a coordinate axis, along which models tend to have their edges.
function mainAxis(spread: Vectors, across: v128): v128 {
  let axis = f32x4(1, 0, 0, 0), most: f32 = -1;
  for (let i = 0; i < 3; i++) {
    const basis = f32x4(f32(i == 0), f32(i == 1), f32(i == 2), 0);
    const tried = f32x4.sub(basis, times(across, dot(basis, across)));
    const amount = dot(tried, combine(spread, tried));
    if (amount > most) most = amount, axis = tried;
  }
  for (let i = 0; i < 12; i++) {
    axis = unit(combine(spread, axis));
    axis = f32x4.sub(axis, times(across, dot(axis, across)));
  }
  return dot(axis, axis) > 1e-4 ? unit(axis) : perpendicular(across);
}

// Makes cut `k` of four hold the vectors whose dot product with `axis` exceeds `limit`.
function setCut(cuts: Vectors, k: i32, axis: v128, limit: f32): void {
  const lanes = changetype<Floats>(cuts);
  lanes[k] = f32x4.extract_lane(axis, 0);
  lanes[4 + k] = f32x4.extract_lane(axis, 1);
  lanes[8 + k] = f32x4.extract_lane(axis, 2);
  lanes[12 + k] = limit;
}

function proposeCuts(byPlace: Vectors, byNormal: Vectors, area: f32, largest: i32): void {
  const spread = take<v128>(3), none = f32x4.splat(0), centre = describe(centres, area, spread);
  const first = mainAxis(spread, none), second = mainAxis(spread, first);
  const third = cross(first, second), slanted = f32x4.add(second, third);
  setCut(byPlace, 0, first, dot(first, centre));
  setCut(byPlace, 1, second, dot(second, centre));
  setCut(byPlace, 2, third, dot(third, centre));
  setCut(byPlace, 3, slanted, dot(slanted, centre));
  const mean = describe(faces, area, spread);
  const most = mainAxis(spread, none), next = mainAxis(spread, most);
  // The margin keeps a flat face that lies along the cut on one side of it.
  setCut(byNormal, 0, most, dot(most, mean) + 0.01);
  setCut(byNormal, 1, next, dot(next, mean) + 0.01);
  const front = dot(mean, mean) > 0.5 ? unit(mean) : faces[largest];
  setCut(byNormal, 2, front, 0.6);
  setCut(byNormal, 3, front, 0.9);
}

/** Sets the side of each triangle. With `even`, the first cut by a plane is taken. */
export function chooseSides(even: bool): void {
  let total = f32x4.splat(0), largest = order[start];
  for (let i = start; i < end; i++) {
    const triangle = order[i];
    total = f32x4.add(total, times(f32x4.replace_lane(faces[triangle], 3, 1), areaOf(triangle)));
    if (areaOf(triangle) > areaOf(largest)) largest = triangle;
  }
  const area = f32x4.extract_lane(total, 3), byPlace = take<v128>(4), byNormal = take<v128>(4);
  proposeCuts(byPlace, byNormal, area, largest);

  // By the eight sides that a triangle is on: the sum of normals and area. Then, by cut, its cost.
  const sums = takeFilled<v128>(32, 0), costs = takeFilled<f32>(8, 0);
  for (let i = start; i < end; i++) {
    const triangle = order[i], face = faces[triangle];
    const low = i32x4.bitmask(f32x4.gt(combine(byPlace, centres[triangle]), byPlace[3]));
    const high = i32x4.bitmask(f32x4.gt(combine(byNormal, face), byNormal[3]));
    const weighted = times(f32x4.replace_lane(face, 3, 1), areaOf(triangle));
    sums[low] = f32x4.add(sums[low], weighted);
    sums[16 + high] = f32x4.add(sums[16 + high], weighted);
    sides[triangle] = u8(low | high << 4);
  }
  for (let i = start; i < end && !even; i++) {
    for (let triangle = order[i], corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const other = neighbour(corner);
      if (other < triangle || sides[other] == sides[triangle]) continue;
      const cost = cutCost(corner, triangle, other);
      for (let bits: i32 = sides[other] ^ sides[triangle]; bits; bits &= bits - 1) {
        costs[ctz(bits)] = costs[ctz(bits)] + cost;
      }
    }
  }

  const whole = sqrt(dot(total, total));
  let best = 0, bestScore: f32 = 0;
  for (let k = 0; k < 8 && !even; k++) {
    let inside = f32x4.splat(0);
    for (let bits = 0; bits < 16; bits++) {
      if (bits >> (k & 3) & 1) inside = f32x4.add(inside, sums[4 * (k & 4) + bits]);
    }
    const outside = f32x4.sub(total, inside), share = f32x4.extract_lane(inside, 3) / area;
    const gain = sqrt(dot(inside, inside)) + sqrt(dot(outside, outside)) - whole;
    // Halving helps too, but not a tube, of which each half is a tube.
    const score = (gain + (0.2 * whole + 0.002 * area) * share * (1 - share)) / costs[k];
    if (costs[k] > 0 && score > bestScore) best = k, bestScore = score;
  }
  for (let i = start; i < end; i++) sides[order[i]] = sides[order[i]] >> <u8> best & 1;
}
