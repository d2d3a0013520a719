// Point, spot and directional lights.

// `light` is the irradiance on a surface that faces it, shadows aside.
struct Beam { direction: vec3f, distance: f32, light: vec3f }

// The share of a spot light's intensity that leaves against a direction.
fn coneShare(light: Light, direction: vec3f) -> f32 {
  let cosine = -dot(light.axis, direction);
  let root = saturate(cosine * light.ramp.x + light.ramp.y);
  if (!isSet(light.flags, VRML_FALLOFF)) { return root * root; }
  let angle = angleOf(length(cross(light.axis, direction)), cosine);
  let dropped = halvings(logarithm(clamp(cosine, 1e-30, 1.0)) * light.dropOff);
  return saturate(angle * light.ramp.x + light.ramp.y) * dropped;
}

fn illuminate(light: Light, point: vec3f) -> Beam {
  if (isSet(light.flags, DIRECTIONAL)) { return Beam(-light.axis, FAR, light.color); }
  let distance = length(light.position - point);
  let direction = (light.position - point) / max(distance, 1e-30);
  let divisor = dot(light.attenuation, vec3f(1.0, distance, distance * distance));
  let reach = (distance / light.range) * (distance / light.range);
  let vrml = 1.0 / max(divisor, 1.0);
  var share = select((1.0 - reach * reach) / max(divisor, 1e-30), vrml, isSet(light.flags, VRML_FALLOFF));
  if (isSet(light.flags, SPOT)) { share *= coneShare(light, direction); }
  let arrives = distance > 0.0 && distance <= light.range;
  // A light that is mounted exactly on a surface is not hidden by it.
  return Beam(direction, distance * 0.9999, light.color * select(0.0, share, arrives));
}
