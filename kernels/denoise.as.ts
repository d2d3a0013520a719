// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// One level of the filter that lighting/denoise_graph.ts describes. Each export does the points from
// `first` up to `end`. A point has two rows of light and of bends, a row of links, a row of guides
// (its normal, then its brightness), and a float of noise.

const MIRRORED: u32 = 4;
/** In scratch: the eight points around one, the opposite ones four apart; then how alike they are to it. */
const LIKENESS: usize = 32, WEIGHTS: usize = 64;
/** One point's noise is a poor estimate. So much comes from its other lines, and from further off. */
const POOLED: f32 = 0.5, WIDE: f32 = 0.3;
/** How much more the lines that are open smooth when others are not. */
const BOOST: f32 = 0.5;
/** A bend along every line is taken for a chance spike, up to this many times the noise. */
const MOST_SPIKE: f32 = 30;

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

/** The sum of a row over a point and the ring around it. */
// @inline
function sumAround(ring: usize, point: u32, rows: usize): v128 {
  let sum = v128.load(rows + (point << 5));
  for (let at = ring; at < ring + 32; at += 4) {
    const row = v128.load(rows + (load<u32>(at) << 5));
    sum = f32x4.add(sum, f32x4.mul(row, v128.load32_splat(at, LIKENESS)));
  }
  return sum;
}

/** Writes the typical squared bend that noise gives around each point. */
export function spread(
  ring: usize,
  first: u32,
  end: u32,
  links: usize,
  guides: usize,
  bends: usize,
  noises: usize,
): u32 {
  for (let point = first; point < end; point++) {
    findRing(ring, point, links, guides);
    store<f32>(noises + (point << 2), sumLanes(sumAround(ring, point, bends + 16)) / 32);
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
  noises: usize,
  out: usize,
  tolerance: f32,
  spike: f32,
): u32 {
  for (let point = first; point < end; point++) {
    findRing(ring, point, links, guides);
    const total = sumAround(ring, point, bends), near = sumAround(ring, point, bends + 16);
    let shared = sumLanes(near) * POOLED / 4;
    for (let at = ring; at < ring + 32; at += 4) {
      shared += load<f32>(noises + (load<u32>(at) << 2)) * load<f32>(at, LIKENESS) * WIDE;
    }
    let noise = f32x4.add(f32x4.mul(near, f32x4.splat(1 - POOLED)), f32x4.splat(shared));
    let least = f32x4.pmin(total, v128.shuffle<f32>(total, total, 2, 3, 0, 1));
    least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2));
    noise = f32x4.add(
      noise,
      f32x4.pmin(f32x4.mul(least, f32x4.splat(spike)), f32x4.mul(noise, f32x4.splat(MOST_SPIKE))),
    );
    const excess = f32x4.div(
      f32x4.add(total, f32x4.splat(1e-30)),
      f32x4.mul(noise, f32x4.splat(tolerance)),
    );
    // With all four lines open, these make the binomial kernel.
    const weights = f32x4.div(
      f32x4(0.125, 0.0625, 0.125, 0.0625),
      f32x4.add(f32x4.splat(1), f32x4.mul(excess, f32x4.mul(excess, excess))),
    );
    const boost: f32 = (1 + BOOST) / (1 + BOOST * sumLanes(weights) / 0.375);
    v128.store(ring, f32x4.mul(weights, f32x4.splat(boost)), WEIGHTS);
    for (let half: usize = 0; half < 32; half += 16) {
      const before = v128.load(light + half + (point << 5));
      let after = before;
      for (let line = ring; line < ring + 16; line += 4) {
        const bend = bendOf(line, light + half, before);
        after = f32x4.add(after, f32x4.mul(bend, v128.load32_splat(line, WEIGHTS)));
      }
      v128.store(out + half + (point << 5), after);
    }
  }
  return 0;
}

/**
 * Readies the next level: writes links that reach twice as far, and guides each point by its
 * brightness, so that the noisy rim of a lamp cannot echo on a quiet wall far from it.
 */
export function stretch(
  _scratch: usize,
  first: u32,
  end: u32,
  light: usize,
  links: usize,
  guides: usize,
  noises: usize,
  out: usize,
  stops: f32,
): u32 {
  for (let point = first; point < end; point++) {
    for (let way: u32 = 0; way < 4; way++) {
      const link = linkOf(links, point, way);
      store<u32>(
        out + (point << 4) + (way << 2),
        linkOf(links, link >> 3, link & 3) ^ (link & MIRRORED),
      );
    }
    const own = f32x4.add(v128.load(light + (point << 5)), v128.load(light + (point << 5), 16));
    const most = sqrt<f32>(square(own)) + sqrt<f32>(load<f32>(noises + (point << 2)));
    // The bits of a float are nearly its logarithm.
    store<f32>(guides + (point << 4), f32(reinterpret<i32>(most)) / (stops * 0x800000), 12);
  }
  return 0;
}
