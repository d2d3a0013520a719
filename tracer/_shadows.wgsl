// Shadow rays: making one, and what follows from where it ended.

// Light that waits for a ray.
struct Query { shadow: Shadow, ray: Ray }

// A ray at an emitter has to end on that very triangle, so of two in one plane only the one that
// other rays see gives light.
fn queryOf(aim: Aim, origin: vec3f, light: vec3f, source: u32, castersOnly: bool) -> Query {
  let isEmitter = aim.triangle != 0u;
  var ray = rayFrom(origin, aim.direction, aim.distance * select(1.0, 1.01, isEmitter));
  ray.stop = aim.distance * select(1.0, 0.999, isEmitter);
  ray.castersOnly = u32(castersOnly);
  if (has(USES_FILTER)) {
    if (isEmitter) {
      let flags = spotOf(aim.triangle, aim.instance, vec2f()).flags;
      ray.castersOnly = u32(castersOnly && !isSet(flags, CASTS_NO_SHADOW));
    }
  }
  let shines = largest(light) > 0.0;
  let kind = select(0u, source | select(0u, UNBENT, aim.punctual), shines);
  return Query(Shadow(light, 0u, aim.triangle, aim.instance, kind, 0u), ray);
}

// The light that has arrived, and the query that goes on behind glass or alpha, if any.
struct Arrival { light: vec3f, next: Query }

fn arrive(query: Query, hit: Hit) -> Arrival {
  let shadow = query.shadow;
  let ray = query.ray;
  var light = shadow.light;
  if (has(USES_SOLID_GLASS)) {
    light *= unabsorbed(shadow.medium, select(hit.distance - ray.near, 0.0, hit.distance >= FAR));
  }
  let isThere = hit.distance >= 0.0 && hit.triangle == shadow.triangle && hit.instance == shadow.instance;
  var arrival = Arrival(select(vec3f(0.0), light, isThere), Query());
  if (has(USES_EMITTERS)) {
    if (isThere && hit.triangle != 0u) {
      arrival.light *= emissionAt(spotOf(hit.triangle, hit.instance, hit.weights));
    }
  }
  if (has(USES_FILTER)) {
    if (!isThere && hit.distance >= 0.0 && hit.triangle != 0u) {
      let spot = spotOf(hit.triangle, hit.instance, hit.weights);
      let m = materialAt(spot, lookupAt(spot, BLEND), true);
      let front = unitOf(locate(spot).normal);
      let entering = dot(front, ray.direction) < 0.0;
      let flat = select(-front, front, entering);
      let b = makeBsdf(m, flat, flat, -ray.direction, true, 0.0);
      var through = b.clear;
      var next = shadow;
      if (has(USES_SOLID_GLASS)) {
        // No path can find a light without size, so its rays go through solid glass unbent.
        if (b.glass > 0.0 && isSet(shadow.source, UNBENT)) {
          through = b.tint * (b.glass * (1.0 - glassReflects(b, b.cosine)));
          if (!entering && shadow.medium == 0u && ray.passed == 0u) {
            through *= unabsorbed(spot.surface, hit.distance);
          }
          next.medium = select(0u, spot.surface, entering);
        }
      }
      next.light = light * mix(vec3f(1.0), through, m.coverage);
      next.source = select(0u, shadow.source, largest(next.light) > 0.0);
      arrival.next = Query(next, beyond(ray, hit));
    }
  }
  return arrival;
}
