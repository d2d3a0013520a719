// Draws one of many lamps: an entry of the cell's cut by what it has been seen to give, then down the
// tree by power, distance and orientation. `_pack_lamp_tree.ts` builds the tree.

// A guess at what a cluster gives a point, which is 0 only if it gives nothing. Without a normal,
// light from all sides counts.
fn importance(cluster: u32, point: vec3f, normal: vec3f) -> f32 {
  let c = loadCluster(cluster);
  let offset = c.center - point;
  let squared = max(dot(offset, offset), 1e-30);
  let inverse = 1.0 / sqrt(squared);
  let sine = c.radius * inverse;
  let along = -dot(c.axis, offset) * inverse;
  let sent = saturate(select(along, abs(along), c.slack < 0.0) + c.spread + abs(c.slack) * sine);
  let taken = saturate(dot(normal, offset) * inverse + sine + 1.0 - dot(normal, normal));
  return sent * taken * (c.fading / max(squared, c.radius * c.radius * 0.5) + c.steady);
}

// A leaf, the chance of coming to it, and what is left of the random number.
struct Pick { leaf: u32, chance: f32, rest: f32 }

// Goes down from a cluster: towards the leaf `goal` if there is one, else at random.
fn descendLamps(start: Pick, goal: u32, point: vec3f, normal: vec3f) -> Pick {
  var at = start;
  var link = clusterLink(start.leaf);
  while (!isSet(link, IS_LAMP)) {
    let left = importance(at.leaf + CLUSTER_ROWS, point, normal);
    let right = importance(link, point, normal);
    let side = choose(left, right, at.rest);
    let isRight = select(side.second, goal >= link, goal != 0u);
    let chance = select(left, right, isRight) / max(left + right, 1e-36);
    at = Pick(select(at.leaf + CLUSTER_ROWS, link, isRight), at.chance * chance, side.rest);
    link = clusterLink(at.leaf);
  }
  return at;
}

// Chances and clusters both rise along a cut, so either search halves it.
fn searchCut(cell: u32, goal: u32, random: f32) -> Pick {
  if (!isGuided()) { return Pick(worldLampTree(WORLD), 1.0, random); }
  var at = cell + CELL_CUT;
  for (var step = (1u << worldCutLevels(WORLD)) >> 1u; step > 0u; step >>= 1u) {
    let later = loadEntry(at + step);
    at += select(0u, step, select(later.before <= random, later.cluster <= goal, goal != 0u));
  }
  let entry = loadEntry(at);
  let rest = min((random - entry.before) / max(entry.chance, 1e-30), ALMOST_ONE);
  return Pick(entry.cluster, entry.chance, rest);
}

fn pickLamp(cell: u32, goal: u32, point: vec3f, normal: vec3f, random: f32) -> Pick {
  return descendLamps(searchCut(cell, goal, random), goal, point, normal);
}
