// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// Sums a light tree (see lighting/light_tree.ts) under a GGX lobe, for tiles of 4×4 texels. The
// tree is cut once for a tile, and the cut is summed for four texels at a time.
//
// With the view along the normal, and d the distance between the unit normal and the unit direction
// of a light, D(h) · (n·l) is proportional to (2 − d²) / (d² + width²)².
//
// Within its reach, a cell still stays closed if it adds too little for its error to matter.
// So a tile is cut twice: coarsely, to estimate the sums, and then against that estimate.

/** Within its reach, a cell is always opened nearer than this many times its own side. */
const COARSE: f32 = 2.5;
/** Whatever its reach, a cell's error is at most this many tolerances times side over distance. */
const WORST: f32 = 100;
/** Otherwise it is opened if its error, in tolerances, times its share of a sum is above this. */
const NEGLIGIBLE: f32 = 8e-3;
/** A cell on the horizon, where the lobe has a crease, may move a sum by this share. */
const CREASE_ERROR: f32 = 1e-4;
/**
 * Near the horizon the cosine is small and changes fast for its size, which the reach leaves out.
 * A cell is opened if its reach times its share without the cosine is above this: half a percent.
 */
const GRAZING: f32 = 0.3;
/**
 * Once a cut has looked at this many cells, it opens only those within 20 times their own side.
 * That bounds the time on dense coloured noise, whose errors cancel.
 */
const PATIENCE: u32 = 20000;

let tree: usize = 0;
let squaredWidth: f32 = 0;
/** The unit directions of four texels. */
let normalX = f32x4.splat(0), normalY = f32x4.splat(0), normalZ = f32x4.splat(0);

/** Sets the normals from points of a face, with both coordinates from −1 to 1. */
function aim(face: u32, u: v128, v: v128): void {
  const one = f32x4.splat(1), side = f32x4.splat(face & 1 ? -1 : 1);
  const squared = f32x4.add(one, f32x4.add(f32x4.mul(u, u), f32x4.mul(v, v)));
  const scale = f32x4.div(one, f32x4.sqrt(squared));
  const out = f32x4.mul(side, scale), right = f32x4.mul(u, scale), down = f32x4.mul(v, scale);
  normalX = face < 2 ? out : face < 4 ? right : f32x4.mul(side, right);
  normalY = face >> 1 == 1 ? out : f32x4.neg(down);
  normalZ = face < 2 ? f32x4.neg(f32x4.mul(side, right)) : face < 4 ? f32x4.mul(side, down) : out;
}

/** The squared distances from a point in memory to four points. */
// @inline
function squaredDistances(point: usize, x: v128, y: v128, z: v128): v128 {
  const dx = f32x4.sub(x, v128.load32_splat(point));
  const dy = f32x4.sub(y, v128.load32_splat(point, 4));
  const dz = f32x4.sub(z, v128.load32_splat(point, 8));
  return f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.mul(dz, dz));
}

/** Two fields of four sibling cells come in these halves: a0 a1 b0 b1, and a2 a3 b2 b3. */
// @inline
function twoFields(field: usize): v128 {
  return v128.shuffle<f32>(v128.load64_zero(field), v128.load64_zero(field, 32), 0, 4, 1, 5);
}

/** The first of two fields, for four sibling cells. */
// @inline
function firstField(field: usize): v128 {
  return v128.shuffle<f64>(twoFields(field), twoFields(field + 64), 0, 2);
}

/** The second of two fields, for four sibling cells. */
// @inline
function secondField(field: usize): v128 {
  return v128.shuffle<f64>(twoFields(field), twoFields(field + 64), 1, 3);
}

/** The larger of lanes 0 and 2, and of lanes 1 and 3: of `a` in the even lanes, `b` in the odd. */
// @inline
function pairMaxima(a: v128, b: v128): v128 {
  return f32x4.pmax(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
}

/** For four sibling cells, the largest of red, green, blue and area, each times its `scale`. */
// @inline
function largestShares(first: usize, scale: v128): v128 {
  const a = f32x4.mul(v128.load(first, 16), scale), b = f32x4.mul(v128.load(first, 48), scale);
  const c = f32x4.mul(v128.load(first, 80), scale), d = f32x4.mul(v128.load(first, 112), scale);
  const front = pairMaxima(a, b), back = pairMaxima(c, d);
  return f32x4.pmax(v128.shuffle<f64>(front, back, 0, 2), v128.shuffle<f64>(front, back, 1, 3));
}

/**
 * Lists at `cut` the cells to sum for normals within `radius` of the point at `center`, and
 * returns the end of the list. `scale` is one over each estimated sum, or zero for the coarse cut.
 * It goes breadth first, and appends without branches.
 */
function cutTree(center: usize, radius: f32, scale: v128, queue: usize, cut: usize): usize {
  const cells = tree, zero = f32x4.splat(0), two = f32x4.splat(2), slack = f32x4.splat(radius);
  const width = f32x4.splat(squaredWidth), smoothness = f32x4.pmin(width, f32x4.splat(1));
  const horizon = f32x4.splat(<f32> Math.SQRT2), coarse = f32x4.splat(COARSE * COARSE);
  const negligible = f32x4.splat(NEGLIGIBLE), creaseError = f32x4.splat(4 * CREASE_ERROR);
  let tail = queue, end = cut;
  for (let face: u32 = 0; face < 6; face++, tail += 4) store<u32>(tail, cells + 128 * face);
  for (let head = queue; head < tail; head += 4) {
    const first = load<u32>(head), area = secondField(first + 24), reach = secondField(first + 8);
    const distance = f32x4.sqrt(
      squaredDistances(center, firstField(first), secondField(first), firstField(first + 8)),
    );
    const nearest = f32x4.pmax(f32x4.sub(distance, slack), zero);
    const squared = f32x4.mul(nearest, nearest), spread = f32x4.add(squared, width);
    const range = f32x4.add(squared, smoothness), squaredReach = f32x4.mul(reach, reach);
    const share = f32x4.div(largestShares(first, scale), f32x4.mul(spread, spread));
    const worst = f32x4.mul(f32x4.sqrt(f32x4.mul(area, range)), f32x4.splat(WORST));
    const error = f32x4.mul(f32x4.sub(two, squared), f32x4.pmin(squaredReach, worst));
    const matters = f32x4.gt(f32x4.mul(share, error), f32x4.mul(negligible, range));
    const close = f32x4.lt(range, f32x4.mul(area, coarse));
    const near = v128.and(f32x4.lt(range, squaredReach), v128.or(close, matters));
    const extent = f32x4.mul(f32x4.sqrt(area), two), margin = f32x4.add(slack, extent);
    const below = f32x4.sub(distance, horizon);
    const crossing = v128.and(f32x4.gt(reach, zero), f32x4.lt(f32x4.abs(below), margin));
    const creased = v128.and(crossing, f32x4.gt(f32x4.mul(share, extent), creaseError));
    const grazing = f32x4.gt(f32x4.mul(share, reach), f32x4.splat(GRAZING));
    let wanted = v128.or(near, v128.or(creased, grazing));
    if (tail - queue > PATIENCE) {
      wanted = v128.and(near, f32x4.lt(range, f32x4.mul(area, f32x4.splat(400))));
    }
    const seen = i32x4.bitmask(f32x4.lt(below, margin));
    const open = i32x4.bitmask(wanted) & seen, taken = seen & ~open;
    const children = cells + 24 * 32 + 4 * (first - cells);
    tail = appendSiblings(tail, open, children, 128);
    end = appendSiblings(end, taken, first, 32);
  }
  return end;
}

/** Appends to a list `first + i · step` for each of four bits that is set, and returns its end. */
// @inline
function appendSiblings(list: usize, bits: u32, first: usize, step: u32): usize {
  store<u32>(list, first);
  store<u32>(list + 4 * (bits & 1), first + step);
  store<u32>(list + 4 * popcnt(bits & 3), first + 2 * step);
  store<u32>(list + 4 * popcnt(bits & 7), first + 3 * step);
  return list + 4 * popcnt(bits);
}

/** Writes the sums for the four normals: four reds, four greens, four blues and four areas. */
function sumCut(cut: usize, end: usize, out: usize): void {
  const x = normalX, y = normalY, z = normalZ, width = f32x4.splat(squaredWidth);
  const zero = f32x4.splat(0), two = f32x4.splat(2);
  let red = zero, green = zero, blue = zero, total = f32x4.splat(1e-36);
  for (let entry = cut; entry < end; entry += 4) {
    const cell = load<u32>(entry), squared = squaredDistances(cell, x, y, z);
    const spread = f32x4.add(squared, width);
    const weight = f32x4.div(f32x4.pmax(f32x4.sub(two, squared), zero), f32x4.mul(spread, spread));
    red = f32x4.add(red, f32x4.mul(weight, v128.load32_splat(cell, 16)));
    green = f32x4.add(green, f32x4.mul(weight, v128.load32_splat(cell, 20)));
    blue = f32x4.add(blue, f32x4.mul(weight, v128.load32_splat(cell, 24)));
    total = f32x4.add(total, f32x4.mul(weight, v128.load32_splat(cell, 28)));
  }
  v128.store(out, red);
  v128.store(out, green, 16);
  v128.store(out, blue, 32);
  v128.store(out, total, 48);
}

/** One over the least of each four sums that `sumCut` wrote. */
function inverseOfLeast(sums: usize): v128 {
  const front = pairMaxima(f32x4.neg(v128.load(sums)), f32x4.neg(v128.load(sums, 16)));
  const back = pairMaxima(f32x4.neg(v128.load(sums, 32)), f32x4.neg(v128.load(sums, 48)));
  const most = f32x4.pmax(
    v128.shuffle<f64>(front, back, 0, 2),
    v128.shuffle<f64>(front, back, 1, 3),
  );
  return f32x4.div(f32x4.splat(1), f32x4.pmax(f32x4.neg(most), f32x4.splat(1e-30)));
}

/** From four places on a face in texels, to coordinates from −1 to 1. */
function faceCoordinates(start: u32, offsets: v128, size: u32): v128 {
  const texels = f32x4.pmin(f32x4.add(f32x4.splat(<f32> start), offsets), f32x4.splat(<f32> size));
  return f32x4.sub(f32x4.div(texels, f32x4.splat(<f32> size / 2)), f32x4.splat(1));
}

/**
 * Writes the direction of a tile's middle to `center`, aims at its four corner texels, and returns
 * the distance to the furthest.
 */
function boundTile(face: u32, left: u32, top: u32, size: u32, center: usize): f32 {
  const middle = f32x4.splat(2);
  aim(face, faceCoordinates(left, middle, size), faceCoordinates(top, middle, size));
  store<f32>(center, f32x4.extract_lane(normalX, 0));
  store<f32>(center, f32x4.extract_lane(normalY, 0), 4);
  store<f32>(center, f32x4.extract_lane(normalZ, 0), 8);
  const u = faceCoordinates(left, f32x4(0.5, 3.5, 0.5, 3.5), size);
  aim(face, u, faceCoordinates(top, f32x4(0.5, 0.5, 3.5, 3.5), size));
  const corners = squaredDistances(center, normalX, normalY, normalZ);
  const pairs = f32x4.pmax(corners, v128.shuffle<f32>(corners, corners, 2, 3, 0, 1));
  return sqrt(max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1)));
}

/**
 * Filters rows `top` to `bottom` of a face, as RGB at the start of scratch. After them it needs
 * 128 bytes, and 5 for each cell of the tree.
 */
export function filterRows(
  scratch: usize,
  cells: usize,
  cellCount: u32,
  size: u32,
  face: u32,
  top: u32,
  bottom: u32,
  lobeSquaredWidth: f32,
): void {
  tree = cells;
  squaredWidth = lobeSquaredWidth;
  const spare = scratch + 12 * size * (bottom - top), sums = spare + 16, queue = sums + 64;
  const cut = queue + cellCount + 4;
  for (let tileTop = top; tileTop < bottom; tileTop += 4) {
    for (let left: u32 = 0; left < size; left += 4) {
      const radius = boundTile(face, left, tileTop, size, spare);
      sumCut(cut, cutTree(spare, radius, f32x4.splat(0), queue, cut), sums);
      const end = cutTree(spare, radius, inverseOfLeast(sums), queue, cut);
      const u = faceCoordinates(left, f32x4(0.5, 1.5, 2.5, 3.5), size);
      for (let y = tileTop; y < min(tileTop + 4, bottom); y++) {
        aim(face, u, faceCoordinates(y, f32x4.splat(0.5), size));
        sumCut(cut, end, sums);
        for (let x = left; x < min(left + 4, size); x++) {
          const from = sums + 4 * (x - left), to = scratch + 12 * ((y - top) * size + x);
          for (let c: u32 = 0; c < 3; c++) {
            store<f32>(to + 4 * c, load<f32>(from + 16 * c) / load<f32>(from, 48));
          }
        }
      }
    }
  }
}
