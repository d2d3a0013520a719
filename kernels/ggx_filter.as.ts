// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// Sums a light tree (see lighting/_light_tree.ts) under a GGX lobe, for tiles of 4×4 texels. The
// tree is cut once for a tile, and the cut is summed for four texels at a time.
//
// With the view along the normal, and d the distance between the unit normal and the unit direction
// of a light, D(h) · (n·l) is proportional to (2 − d²) / (d² + width²)².

/**
 * Once a cut has looked at this many cells, none reaches further than 20 times its own side. Only
 * dense coloured noise gets that far, and its errors cancel.
 */
const PATIENCE: u32 = 20000;
/** A cell with this share of all the light in some channel counts as bright. */
const BRIGHT_SHARE: f32 = 1e-3;

let tree: usize = 0;
let squaredWidth: f32 = 0;
/** A cell with more red, green, blue or area than this is opened where it crosses the horizon. */
let horizonLimits = f32x4.splat(0);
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

/** A bit for each of four sibling cells that is bright or large, by any of its last four fields. */
// @inline
function weighty(first: usize, limits: v128): u32 {
  return u32(v128.any_true(f32x4.gt(v128.load(first, 16), limits))) |
    u32(v128.any_true(f32x4.gt(v128.load(first, 48), limits))) << 1 |
    u32(v128.any_true(f32x4.gt(v128.load(first, 80), limits))) << 2 |
    u32(v128.any_true(f32x4.gt(v128.load(first, 112), limits))) << 3;
}

/**
 * Lists at `cut` the cells to sum for normals within `radius` of the point at `center`, and
 * returns the end of the list. It goes breadth first, and appends without branches.
 */
function cutTree(center: usize, radius: f32, queue: usize, cut: usize): usize {
  const cells = tree, zero = f32x4.splat(0), horizon = f32x4.splat(<f32> Math.SQRT2);
  const slack = f32x4.splat(radius), width = f32x4.splat(min<f32>(squaredWidth, 1));
  let tail = queue, end = cut;
  for (let face: u32 = 0; face < 6; face++, tail += 4) store<u32>(tail, cells + 128 * face);
  for (let head = queue; head < tail; head += 4) {
    const first = load<u32>(head), area = secondField(first + 24), reach = secondField(first + 8);
    const distance = f32x4.sqrt(
      squaredDistances(center, firstField(first), secondField(first), firstField(first + 8)),
    );
    const nearest = f32x4.pmax(f32x4.sub(distance, slack), zero);
    let squaredReach = f32x4.mul(reach, reach);
    if (tail - queue > PATIENCE) {
      squaredReach = f32x4.pmin(squaredReach, f32x4.mul(area, f32x4.splat(400)));
    }
    const near = f32x4.lt(f32x4.add(f32x4.mul(nearest, nearest), width), squaredReach);
    // The lobe has a crease at the horizon, so weighty cells that cross it are opened too.
    const margin = f32x4.add(slack, f32x4.mul(f32x4.sqrt(area), f32x4.splat(2)));
    const below = f32x4.sub(distance, horizon);
    const crossing = v128.and(f32x4.gt(reach, zero), f32x4.lt(f32x4.abs(below), margin));
    const seen = i32x4.bitmask(f32x4.lt(below, margin));
    let open = i32x4.bitmask(near) & seen;
    if (v128.any_true(crossing)) open |= i32x4.bitmask(crossing) & weighty(first, horizonLimits);
    const taken = seen & ~open;
    const children = cells + 24 * 32 + 4 * (first - cells);
    for (let child: u32 = 0; child < 4; child++) {
      store<u32>(tail, children + 128 * child);
      store<u32>(end, first + 32 * child);
      tail += (open >> child & 1) << 2;
      end += (taken >> child & 1) << 2;
    }
  }
  return end;
}

/** Writes the filtered colours of the four normals, as four reds, four greens and four blues. */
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
  v128.store(out, f32x4.div(red, total));
  v128.store(out, f32x4.div(green, total), 16);
  v128.store(out, f32x4.div(blue, total), 32);
}

/** From four places on a face in texels, to coordinates from −1 to 1. */
function faceCoordinates(start: u32, offsets: v128, size: u32): v128 {
  const texels = f32x4.pmin(f32x4.add(f32x4.splat(<f32> start), offsets), f32x4.splat(<f32> size));
  return f32x4.sub(f32x4.div(texels, f32x4.splat(<f32> size / 2)), f32x4.splat(1));
}

/** Writes the direction of a tile's middle to `center`, and returns its furthest texel's distance. */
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
 * 64 bytes, and 5 for each cell of the tree.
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
  horizonArea: f32,
): void {
  tree = cells;
  squaredWidth = lobeSquaredWidth;
  let light = f32x4.splat(0);
  for (let root: u32 = 0; root < 24; root++) {
    light = f32x4.add(light, v128.load(cells + 32 * root, 16));
  }
  horizonLimits = f32x4.replace_lane(f32x4.mul(light, f32x4.splat(BRIGHT_SHARE)), 3, horizonArea);
  const spare = scratch + 12 * size * (bottom - top), queue = spare + 48;
  const cut = queue + cellCount + 4;
  for (let tileTop = top; tileTop < bottom; tileTop += 4) {
    for (let left: u32 = 0; left < size; left += 4) {
      const end = cutTree(spare, boundTile(face, left, tileTop, size, spare), queue, cut);
      const u = faceCoordinates(left, f32x4(0.5, 1.5, 2.5, 3.5), size);
      for (let y = tileTop; y < min(tileTop + 4, bottom); y++) {
        aim(face, u, faceCoordinates(y, f32x4.splat(0.5), size));
        sumCut(cut, end, spare);
        for (let x = left; x < min(left + 4, size); x++) {
          const from = spare + 4 * (x - left), to = scratch + 12 * ((y - top) * size + x);
          store<f32>(to, load<f32>(from));
          store<f32>(to, load<f32>(from, 16), 4);
          store<f32>(to, load<f32>(from, 32), 8);
        }
      }
    }
  }
}
