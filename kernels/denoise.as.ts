// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// One level of the filter that lighting/denoise_graph.ts describes. Each export does the points from
// `first` up to `end`. A point has two rows of light and of bends, and one of links and of guides.

const MIRRORED: u32 = 4;
/** In scratch: the eight points around one, the opposite ones four apart; then how alike they are to it. */
const LIKENESS: usize = 32;

// @inline
function linkOf(links: usize, point: u32, way: u32): u32 {
  return load<u32>(links + (point << 4) + (way << 2));
}

// @inline
function sumLanes(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// @inline
function square(value: v128): f32 {
  return sumLanes(f32x4.mul(value, value));
}

/** Notes the points around one. A diagonal one is reached by a link, a quarter turn and a link. */
// @inline
function findRing(ring: usize, point: u32, links: usize, guides: usize): void {
  const own = v128.load(guides + (point << 4));
  for (let way: u32 = 0; way < 4; way++) {
    const link = linkOf(links, point, way), side = link >> 3;
    const corner = linkOf(links, side, (link + 1 + ((link & MIRRORED) >> 1)) & 3) >> 3;
    const toSide = max<f32>(1 - square(f32x4.sub(v128.load(guides + (side << 4)), own)), 0);
    const toCorner = max<f32>(1 - square(f32x4.sub(v128.load(guides + (corner << 4)), own)), 0);
    store<u32>(ring + (way << 3), side);
    store<u32>(ring + (way << 3), corner, 4);
    store<f32>(ring + (way << 3), toSide * toSide, LIKENESS);
    store<f32>(ring + (way << 3), toCorner * toCorner, LIKENESS + 4);
  }
}

/** How far the two neighbours on a line, together, lie above a point. A slope gives nothing. */
// @inline
function bendOf(line: usize, light: usize, own: v128): v128 {
  const a = f32x4.sub(v128.load(light + (load<u32>(line) << 5)), own);
  const b = f32x4.sub(v128.load(light + (load<u32>(line, 16) << 5)), own);
  return f32x4.add(
    f32x4.mul(a, v128.load32_splat(line, LIKENESS)),
    f32x4.mul(b, v128.load32_splat(line, LIKENESS + 16)),
  );
}

/** Writes the squared bend along each of the four lines through a point, and what noise gives of it. */
export function measure(
  ring: usize,
  first: u32,
  end: u32,
  light: usize,
  links: usize,
  guides: usize,
  bends: usize,
): u32 {
  for (let point = first; point < end; point++) {
    findRing(ring, point, links, guides);
    const a = v128.load(light + (point << 5)), b = v128.load(light + (point << 5), 16);
    for (let line: usize = 0; line < 16; line += 4) {
      const ofA = bendOf(ring + line, light, a), ofB = bendOf(ring + line, light + 16, b);
      store<f32>(bends + (point << 5) + line, square(f32x4.add(ofA, ofB)));
      store<f32>(bends + (point << 5) + line, square(f32x4.sub(ofA, ofB)), 16);
    }
  }
  return 0;
}

/** Smooths each point along the lines on which the light around it bends no more than noise would. */
export function smooth(
  ring: usize,
  first: u32,
  end: u32,
  light: usize,
  links: usize,
  guides: usize,
  bends: usize,
  out: usize,
  tolerance: f32,
  own: f32,
  pooled: f32,
  boost: f32,
): u32 {
  const one = f32x4.splat(1);
  for (let point = first; point < end; point++) {
    findRing(ring, point, links, guides);
    let total = f32x4.mul(v128.load(bends + (point << 5)), f32x4.splat(own));
    let noise = f32x4.mul(v128.load(bends + (point << 5), 16), f32x4.splat(own));
    for (let at = ring; at < ring + 32; at += 4) {
      const other = bends + (load<u32>(at) << 5), likeness = v128.load32_splat(at, LIKENESS);
      total = f32x4.add(total, f32x4.mul(v128.load(other), likeness));
      noise = f32x4.add(noise, f32x4.mul(v128.load(other, 16), likeness));
    }
    noise = f32x4.add(
      f32x4.mul(noise, f32x4.splat(1 - pooled)),
      f32x4.splat(sumLanes(noise) * 0.25 * pooled),
    );
    const excess = f32x4.div(
      f32x4.add(total, f32x4.splat(1e-30)),
      f32x4.mul(noise, f32x4.splat(tolerance)),
    );
    // With all four lines open, these make the binomial kernel.
    let weights = f32x4.div(
      f32x4(0.125, 0.0625, 0.125, 0.0625),
      f32x4.add(one, f32x4.mul(excess, f32x4.mul(excess, excess))),
    );
    const sum = sumLanes(weights);
    weights = f32x4.mul(weights, f32x4.splat((1 + boost) / (1 + boost * sum / 0.375)));
    v128.store(ring, weights, 2 * LIKENESS);
    for (let part: usize = 0; part < 32; part += 16) {
      const before = v128.load(light + part + (point << 5));
      let after = before;
      for (let line = ring; line < ring + 16; line += 4) {
        after = f32x4.add(
          after,
          f32x4.mul(bendOf(line, light + part, before), v128.load32_splat(line, 2 * LIKENESS)),
        );
      }
      v128.store(out + part + (point << 5), after);
    }
  }
  return 0;
}

/** Writes links that reach twice as far. */
export function stretch(_scratch: usize, first: u32, end: u32, links: usize, out: usize): u32 {
  for (let at = first << 4; at < end << 4; at += 4) {
    const link = load<u32>(links + at);
    store<u32>(out + at, linkOf(links, link >> 3, link & 3) ^ (link & MIRRORED));
  }
  return 0;
}
