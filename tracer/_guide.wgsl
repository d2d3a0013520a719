// What trial paths have learnt of the light: `_learn_guide.ts` writes it.

const BINS_PER_STERADIAN = f32(BINS) / (4.0 * PI);

fn findCell(position: vec3f, normal: vec3f) -> u32 {
  if (!isGuided()) { return worldCells(WORLD); }
  var node = loadSplit(worldCellTree(WORLD));
  while (node.children != 0u) {
    let v = select(position, normal, node.axis > 3u);
    let value = select(select(v.x, v.y, isSet(node.axis, 1u)), v.z, isSet(node.axis, 2u));
    node = loadSplit(node.children + u32(value >= node.threshold));
  }
  return node.cell;
}

fn binOf(point: vec2f) -> u32 {
  let cell = cellAt(point, BIN_LEVELS);
  return (cell.y << BIN_LEVELS) + cell.x;
}

fn guideDensity(cell: u32, bin: u32) -> f32 {
  let place = vec2u(bin & ((1u << BIN_LEVELS) - 1u), bin >> BIN_LEVELS);
  return chanceOf(cell + CELL_BOUNCES, place, BIN_LEVELS) * BINS_PER_STERADIAN;
}

fn sampleGuide(cell: u32, random: vec2f) -> vec3f {
  let bin = descend(cell + CELL_BOUNCES, Descent(vec2u(), 1.0, random), 0u, BIN_LEVELS);
  return fromSquare(pointOf(bin, BIN_LEVELS));
}
