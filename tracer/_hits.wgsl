// Decides whether a triangle that a ray's line passes through is its nearest hit so far. This is where
// cut-outs let rays through, and where surfaces in one plane are put in order.

fn noHit(ray: Ray) -> Hit { return Hit(ray.far, 0.0, 0u, 0u, vec2f()); }

// From where traversal must look, which takes in what lies level with a surface that it has passed.
fn searchStart(ray: Ray) -> f32 { return ray.near * 0.99; }

// How far it must still look.
fn searchLimit(hit: Hit) -> f32 { return hit.distance + hit.margin * 2.0; }

// The triangle at a word of a packet.
fn cornersAt(at: u32) -> Frame {
  return Frame(
    vec3f(realAt(at), realAt(at + 12u), realAt(at + 24u)),
    vec3f(realAt(at + 4u), realAt(at + 16u), realAt(at + 28u)),
    vec3f(realAt(at + 8u), realAt(at + 20u), realAt(at + 32u)),
  );
}

// A triangle's plane, and its place among others in that plane: the greater is on top.
struct Layer { normal: vec3f, order: u32 }

fn layerOf(triangle: u32, instance: u32, direction: vec3f) -> Layer {
  let spot = spotOf(triangle, instance, vec2f());
  let normal = locate(spot).normal;
  // Within a surface the smaller triangle is on top, by the exponent of its area.
  let smallness = 255u - ((bitcast<u32>(sum(abs(normal))) >> 23u) & 255u);
  // Of a face that is given twice, each side shows its own.
  let isHidden = isSet(spot.corners.surface, TWIN) && dot(normal, direction) > 0.0;
  return Layer(unitOf(normal), select((surfaceRank(spot.surface) << 8u) | smallness, 0u, isHidden));
}

// The line is known to pass through the triangle. `number` is the one that its packet holds.
fn meet(ray: Ray, best: Hit, corners: Frame, number: u32, instance: u32) -> Hit {
  var origin = ray.origin;
  var direction = ray.direction;
  var filtered = isSet(number, FILTERED);
  if (has(USES_INSTANCES)) {
    if (instance != 0u) {
      origin = outOf(backAxesOf(instance), ray.origin - instanceShift(instance));
      direction = outOf(backAxesOf(instance), ray.direction);
      filtered = instanceFiltered(instance) != 0u;
    }
  }
  let edgeU = corners.y - corners.x;
  let edgeV = corners.z - corners.x;
  let normal = areaNormal(edgeU, edgeV, corners.z - corners.y);
  let offset = corners.x - origin;
  let slope = dot(normal, direction);
  let inverse = 1.0 / select(slope, 1e-36, abs(slope) < 1e-36);
  let moment = cross(offset, direction);
  let u = saturate(dot(edgeV, moment) * inverse);
  let weights = vec2f(u, clamp(-dot(edgeU, moment) * inverse, 0.0, 1.0 - u));
  // The plane gives a distance that stays accurate just above a large triangle. For a ray that
  // grazes it may be anything, so it is held within the triangle.
  let depths = vec3f(dot(offset, direction), dot(edgeU, direction), dot(edgeV, direction)) /
    dot(direction, direction);
  let distance = clamp(
    dot(normal, offset) * inverse,
    depths.x + min(min(depths.y, depths.z), 0.0),
    depths.x + max(max(depths.y, depths.z), 0.0),
  );
  let scale = sum(abs(normal));
  let magnitude = abs(corners.x) + abs(edgeU) + abs(edgeV) + abs(origin);
  let grain = worldGrain(WORLD) * largest(abs(direction));
  let thickness = dot(abs(normal), magnitude) * 4e-7 + grain * scale;
  let margin = thickness / max(max(abs(slope), 0.005 * scale * largest(abs(direction))), 1e-36);

  let hit = Hit(distance, margin, number & ROW_BITS, instance, weights);
  let slack = max(margin, best.margin);
  let ties = best.triangle != 0u && abs(distance - best.distance) <= slack;
  let retraces = ray.passed != 0u && abs(distance - ray.near) <= margin * 2.0;
  var isAhead = distance > ray.near || (distance == 0.0 && ray.passed == 0u);
  var isBest = distance < best.distance;
  if (ties || retraces) {
    let own = layerOf(hit.triangle, instance, ray.direction);
    for (var i = 0u; i < 2u; i++) {
      let isPassed = i == 1u;
      if (select(ties, retraces, isPassed)) {
        let triangle = select(best.triangle, ray.passed, isPassed);
        let other = layerOf(triangle, select(best.instance, ray.passedInstance, isPassed), ray.direction);
        let isLevel = abs(dot(own.normal, other.normal)) > 0.9999;
        // Past a see-through surface, only what lies under it is left.
        if (isLevel && isPassed) { isAhead = own.order < other.order && own.order != 0u; }
        if (isLevel && !isPassed) {
          // Equals go by their numbers, so that all rays agree on one.
          let isFirst = select(hit.triangle < triangle, instance < best.instance, instance != best.instance);
          isBest = select(own.order > other.order, isFirst, own.order == other.order);
        }
      }
    }
  }
  var counts = isAhead && isBest;
  var stops = distance + margin < ray.stop;
  if (has(USES_FILTER)) {
    if (counts && filtered) {
      let spot = spotOf(hit.triangle, instance, weights);
      var coverage = 1.0;
      if (isSet(spot.flags, MASKED | BLENDED)) {
        coverage = coverageOf(spot, baseColor(spot, lookupAt(spot, BLEND)).a);
      }
      counts = coverage > 0.0 && !(ray.castersOnly != 0u && isSet(spot.flags, CASTS_NO_SHADOW));
      stops = stops && coverage >= 1.0 && !isSet(spot.flags, GLASS);
    }
  }
  return Hit(
    select(best.distance, select(distance, -1.0, stops), counts),
    select(best.margin, select(margin, 0.0, stops), counts),
    select(best.triangle, hit.triangle, counts),
    select(best.instance, instance, counts),
    select(best.weights, weights, counts),
  );
}

// The same ray, past a surface that it sees through.
fn beyond(ray: Ray, hit: Hit) -> Ray {
  let near = max(hit.distance, ray.near);
  return Ray(ray.origin, near, ray.direction, ray.stop, hit.triangle, hit.instance, ray.castersOnly, ray.far);
}

fn rayFrom(origin: vec3f, direction: vec3f, far: f32) -> Ray {
  return Ray(origin, 0.0, direction, 0.0, 0u, 0u, 0u, far);
}
