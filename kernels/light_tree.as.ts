// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Builds one face's part of the tree that lighting/light_tree.ts describes. Here the quarters of
// the face are cells 0 to 3, and the children of cell i start at 4 + 4i.

let texels: usize = 0, solidAngles: usize = 0, cells: usize = 0;
let size: u32 = 0, side: u32 = 0;
/** The middle of the face, and the directions in which its columns and rows run. */
let outward = f32x4.splat(0), rightward = f32x4.splat(0), downward = f32x4.splat(0);
/** For red, green, blue and area. */
let tolerances = f32x4.splat(0);
let maxRadiance: f32 = 0;

/** Adds a vector to one in memory. */
// @inline
function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

/** a · b, with b a number. */
// @inline
function times(a: v128, b: f32): v128 {
  return f32x4.mul(a, f32x4.splat(b));
}

/**
 * Adds the texels under a leaf to its moments: the sums of weight · x, y, z and 1, each with a lane
 * for red, green, blue and area. If the size is not a power of two, some leaves are empty.
 */
function sumLeaf(column: u32, row: u32, moments: usize): void {
  const shift = ctz(side), step: f32 = 2 / <f32> size;
  for (let y = row * size >> shift; y < (row + 1) * size >> shift; y++) {
    for (let x = column * size >> shift; x < (column + 1) * size >> shift; x++) {
      const u = (<f32> x + 0.5) * step - 1, v = (<f32> y + 0.5) * step - 1;
      const point = f32x4.add(outward, f32x4.add(times(rightward, u), times(downward, v)));
      const direction = times(point, 1 / sqrt<f32>(1 + u * u + v * v));
      const color = f32x4.replace_lane(v128.load(texels + 12 * (y * size + x)), 3, 1);
      const radiance = f32x4.pmin(f32x4.pmax(color, f32x4.splat(0)), f32x4.splat(maxRadiance));
      const weight = times(radiance, load<f32>(solidAngles + 4 * (y * size + x)));
      addTo(moments, times(weight, f32x4.extract_lane(direction, 0)));
      addTo(moments + 16, times(weight, f32x4.extract_lane(direction, 1)));
      addTo(moments + 32, times(weight, f32x4.extract_lane(direction, 2)));
      addTo(moments + 48, weight);
    }
  }
}

/** The sum of red, green and blue in memory. */
// @inline
function lightAt(at: usize): f32 {
  return load<f32>(at) + load<f32>(at, 4) + load<f32>(at, 8);
}

/** Fills a cell, but for its reach, from its moments. One without light is placed by its area. */
function placeCell(cell: usize, moments: usize): void {
  const lit = lightAt(moments + 48) > 1e-30;
  const x: f64 = lit ? lightAt(moments) : load<f32>(moments, 12);
  const y: f64 = lit ? lightAt(moments + 16) : load<f32>(moments, 28);
  const z: f64 = lit ? lightAt(moments + 32) : load<f32>(moments, 44);
  const scale = 1 / sqrt(x * x + y * y + z * z + 1e-300);
  v128.store(cell, f32x4(<f32> (x * scale), <f32> (y * scale), <f32> (z * scale), 0));
  v128.store(cell, v128.load(moments, 48), 16);
}

/** The reach of a cell that has been placed: the largest that any of its channels needs. */
function reachOf(cell: usize, moments: usize): f32 {
  const weight = v128.load(moments, 48), zero = f32x4.splat(0);
  let squaredOffset = zero, variance = zero;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const center = v128.load32_splat(cell + 4 * axis);
    const offset = f32x4.sub(f32x4.div(v128.load(moments + 16 * axis), weight), center);
    squaredOffset = f32x4.add(squaredOffset, f32x4.mul(offset, offset));
    variance = f32x4.sub(variance, times(f32x4.mul(offset, center), 2));
  }
  const spread = times(f32x4.mul(f32x4.pmax(variance, zero), tolerances), 10);
  const root = f32x4.sqrt(f32x4.add(times(squaredOffset, 4), spread));
  const each = f32x4.div(f32x4.add(times(f32x4.sqrt(squaredOffset), 2), root), tolerances);
  const reach = v128.and(each, f32x4.gt(weight, f32x4.splat(1e-30)));
  const pairs = f32x4.pmax(reach, v128.shuffle<f32>(reach, reach, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** Builds four siblings, of a level `across` cells wide, and adds their moments to the parent's. */
function buildChildren(first: u32, column: u32, row: u32, across: u32, parent: usize): void {
  const own = parent + 64, zero = f32x4.splat(0);
  for (let child: u32 = 0; child < 4; child++) {
    const index = first + child, cell = cells + 32 * index;
    const x = (column << 1) + (child & 1), y = (row << 1) + (child >> 1);
    if (across == side) sumLeaf(x, y, own);
    else buildChildren(4 + 4 * index, x, y, across << 1, own);
    placeCell(cell, own);
    if (across != side) store<f32>(cell, reachOf(cell, own), 12);
    for (let part: u32 = 0; part < 64; part += 16) {
      addTo(parent + part, v128.load(own + part));
      v128.store(own + part, zero);
    }
  }
}

/** Says where the RGB texels of a face, their solid angles and the cells are, and how many. */
export function prepare(from: usize, angles: usize, to: usize, width: u32, leaves: u32): void {
  texels = from;
  solidAngles = angles;
  cells = to;
  size = width;
  side = leaves;
}

/**
 * Builds a face. `frame` holds four vectors: outward, rightward, downward and the tolerances. It is
 * followed by 64 zero bytes for each level and one more.
 */
export function buildFace(frame: usize, brightest: f32): void {
  outward = v128.load(frame);
  rightward = v128.load(frame, 16);
  downward = v128.load(frame, 32);
  tolerances = v128.load(frame, 48);
  maxRadiance = brightest;
  buildChildren(0, 0, 0, 2, frame + 64);
}
