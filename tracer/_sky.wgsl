// The sky: its radiance in a direction, and directions drawn where it is bright. A cell says which
// bin to draw; the sky's own tree, where within that bin.

fn skyPixel(index: u32) -> vec3f {
  return bitcast<vec3f>(threeWords(worldSkyPixels(WORLD) + index * 3u));
}

// The panorama is interpolated, and wraps along u.
fn skyRadiance(d: vec3f) -> vec3f {
  if (!has(USES_PANORAMA)) { return worldSkyColor(WORLD); }
  let width = worldSkyWidth(WORLD);
  let height = worldSkyHeight(WORLD);
  let x = saturate(angleOf(d.z, d.x) * (0.5 / PI) + 0.5) * real(width) + 0.5;
  let y = saturate(angleOf(length(d.xz), d.y) * (1.0 / PI)) * real(height) + 0.5;
  let right = whole(x);
  let x0 = min(right - 1u, width - 1u);
  let x1 = select(0u, right, right < width);
  let y0 = (max(whole(y), 1u) - 1u) * width;
  let y1 = min(whole(y), height - 1u) * width;
  let top = mix(skyPixel(y0 + x0), skyPixel(y0 + x1), x - floor(x));
  return mix(top, mix(skyPixel(y1 + x0), skyPixel(y1 + x1), x - floor(x)), y - floor(y));
}

// Only a bin with a sun or the like in it is worth the way down the sky's tree.
fn isDetailed(bin: u32) -> bool { return word(worldSkyDetails(WORLD) + bin) != 0u; }

// How much likelier than the rest of its bin a square of the sky's last level is.
fn withinBin(bin: vec2u, chance: f32) -> f32 {
  let squares = real(1u << (2u * (worldSkyLevels(WORLD) - BIN_LEVELS)));
  return chance * squares / max(chanceOf(worldSkyTree(WORLD), bin, BIN_LEVELS), 1e-30);
}

// The density, per steradian, with which `sampleSky` gives a direction.
fn skyDensity(cell: u32, direction: vec3f) -> f32 {
  let point = toSquare(direction);
  let bin = cellAt(point, BIN_LEVELS);
  var density = chanceOf(cell + CELL_SKY, bin, BIN_LEVELS) * BINS_PER_STERADIAN;
  if (has(USES_PANORAMA)) {
    if (isDetailed(binOf(point))) {
      let levels = worldSkyLevels(WORLD);
      density *= withinBin(bin, chanceOf(worldSkyTree(WORLD), cellAt(point, levels), levels));
    }
  }
  return density;
}

fn sampleSky(cell: u32, random: vec2f) -> Aim {
  let bin = descend(cell + CELL_SKY, Descent(vec2u(), 1.0, random), 0u, BIN_LEVELS);
  var point = pointOf(bin, BIN_LEVELS);
  var density = bin.chance * BINS_PER_STERADIAN;
  let drawn = (bin.cell.y << BIN_LEVELS) + bin.cell.x;
  if (has(USES_PANORAMA)) {
    if (isDetailed(drawn)) {
      let square = descend(worldSkyTree(WORLD), bin, BIN_LEVELS, worldSkyLevels(WORLD));
      point = pointOf(square, worldSkyLevels(WORLD));
      density *= withinBin(bin.cell, square.chance);
    }
  }
  let direction = fromSquare(point);
  let light = skyRadiance(direction);
  return Aim(direction, FAR, density, light, sum(light), 0u, 0u, drawn, false);
}
