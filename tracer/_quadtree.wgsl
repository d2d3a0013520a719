// Distributions over the unit square, as `_quadtree.ts` writes them. A node is one row, the chances
// of its quarters; the nodes stand level by level, each level line by line.

// A square of some level, the chance of coming to it, and what is left of the random numbers.
struct Descent { cell: vec2u, chance: f32, rest: vec2f }

fn levelStart(level: u32) -> u32 { return 0x55555555u & ((1u << (2u * level)) - 1u); }

// Goes on from a square of one level to a square of a deeper one.
fn descend(tree: u32, start: Descent, first: u32, end: u32) -> Descent {
  var at = start;
  for (var level = first; level < end; level++) {
    let q = reals(tree + levelStart(level) + (at.cell.y << level) + at.cell.x);
    let across = choose(q.x + q.z, q.y + q.w, at.rest.x);
    let column = select(q.xz, q.yw, across.second);
    let down = choose(column.x, column.y, at.rest.y);
    at = Descent(
      at.cell + at.cell + vec2u(u32(across.second), u32(down.second)),
      select(column.x, column.y, down.second),
      vec2f(across.rest, down.rest),
    );
  }
  return at;
}

fn cellAt(point: vec2f, level: u32) -> vec2u {
  let scaled = point * real(1u << level);
  return vec2u(whole(scaled.x), whole(scaled.y));
}

fn pointOf(at: Descent, level: u32) -> vec2f {
  return (vec2f(real(at.cell.x), real(at.cell.y)) + at.rest) / real(1u << level);
}

// The chance of a square of a level, from 1 on.
fn chanceOf(tree: u32, cell: vec2u, level: u32) -> f32 {
  let node = tree + levelStart(level - 1u) + ((cell.y >> 1u) << (level - 1u)) + (cell.x >> 1u);
  return realAt((node << 2u) + ((cell.y & 1u) << 1u) + (cell.x & 1u));
}
