// Owen-scrambled Sobol points in four dimensions. Each use along a path shuffles and scrambles the
// sequence anew, by hashing (Burley's construction with Vegdahl's permutation).

fn hash(value: u32) -> u32 {
  let a = (value ^ (value >> 16u)) * 0x7feb352du;
  let b = (a ^ (a >> 15u)) * 0x846ca68bu;
  return b ^ (b >> 16u);
}

fn nextSeed(seed: u32) -> u32 { return hash(seed + 0x9e3779b9u); }

// A number in [0, 1) from the top of 32 random bits.
fn unit(bits: u32) -> f32 { return real(bits >> 8u) * (1.0 / 16777216.0); }

// Each bit is flipped by a hash of those below it.
fn scramble(bits: u32, seed: u32) -> u32 {
  let a = ((bits ^ (bits * 0x3d20adeau)) + seed) * ((seed >> 16u) | 1u);
  let b = a ^ (a * 0x05526c56u);
  return b ^ (b * 0x53a22864u);
}

fn sobolCoordinate(bits: u32, seed: u32) -> f32 {
  return unit(reverseBits(scramble(bits, seed ^ (seed >> 15u))));
}

// The point of a bit-reversed index in the sequence that `seed` names.
fn sobol(reversed: u32, seed: u32) -> vec4f {
  let index = scramble(reversed, seed);
  let bits = row(SOBOL_TABLE + (index & 255u)) ^
    row(SOBOL_TABLE + 256u + ((index >> 8u) & 255u)) ^
    row(SOBOL_TABLE + 512u + ((index >> 16u) & 255u)) ^
    row(SOBOL_TABLE + 768u + (index >> 24u));
  return vec4f(
    sobolCoordinate(bits.x, seed * 0x2c1b3c6du),
    sobolCoordinate(bits.y, seed * 0x297a2d39u),
    sobolCoordinate(bits.z, seed * 0x1b873593u),
    sobolCoordinate(bits.w, seed * 0x27d4eb2fu),
  );
}

// Three more numbers for a path's point: a lattice over its item's samples, shifted at random.
fn spares(reversed: u32, seed: u32) -> vec3f {
  let steps = vec3u(0x9e3779b9u, 0xc13fa9a9u, 0x91e10da5u) * reverseBits(reversed);
  let bits = steps + vec3u(0x2c1b3c6du, 0x297a2d39u, 0x1b873593u) * seed;
  return vec3f(unit(bits.x), unit(bits.y), unit(bits.z));
}

struct Choice { second: bool, rest: f32 }

// Chooses one of two by their weights. What is left of the number is as well spread as it was.
fn choose(first: f32, second: f32, random: f32) -> Choice {
  let at = random * (first + second);
  let isSecond = at >= first && second > 0.0;
  let rest = select(at, at - first, isSecond) / max(select(first, second, isSecond), 1e-36);
  return Choice(isSecond, min(rest, ALMOST_ONE));
}

// The power heuristic: the share of the technique with density `own`.
fn shareOf(own: f32, other: f32) -> f32 {
  let ratio = min(other / own, 1e18);
  return 1.0 / (1.0 + ratio * ratio);
}
