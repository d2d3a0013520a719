// Generated from the WGSL of this folder by `deno task kernels`. Do not edit.

/** `illuminate`, `loadLight`, `LIGHT_ROWS`, `angleOf` and `PI`, for a shader that declares `row`. */
export const WGSL: string = `
const DIRECTIONAL = 2u;
const SPOT = 1u;
const VRML_FALLOFF = 4u;
const LIGHT_ROWS = 5u;
struct Light { position: vec3f, range: f32, axis: vec3f, flags: u32, color: vec3f, dropOff: f32, attenuation: vec3f, ramp: vec2f }
fn loadLight(at: u32) -> Light { let r0 = row(at + 0u); let r1 = row(at + 1u); let r2 = row(at + 2u); let r3 = row(at + 3u); let r4 = row(at + 4u); return Light(bitcast<vec3f>(r0.xyz), bitcast<f32>(r0.w), bitcast<vec3f>(r1.xyz), r1.w, bitcast<vec3f>(r2.xyz), bitcast<f32>(r2.w), bitcast<vec3f>(r3.xyz), bitcast<vec2f>(r4.xy)); }
struct Beam { direction: vec3f, distance: f32, light: vec3f }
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
return Beam(direction, distance * 0.9999, light.color * select(0.0, share, arrives));
}
const PI = 3.14159265;
const FAR = 1e30;
fn isSet(flags: u32, flag: u32) -> bool { return (flags & flag) != 0u; }
fn signOf(x: f32) -> f32 { return select(1.0, -1.0, x < 0.0); }
fn whole(x: f32) -> u32 { return u32(i32(x)); }
fn real(n: u32) -> f32 { return f32(i32(n)); }
fn angleOf(y: f32, x: f32) -> f32 {
let low = min(abs(x), abs(y));
let high = max(max(abs(x), abs(y)), 1e-30);
let diagonal = low > high * 0.41421356;
let t = select(low, low - high, diagonal) / select(high, high + low, diagonal);
let t2 = t * t;
let series = -0.33332949 + t2 * (0.19977711 + t2 * (-0.13877686 + t2 * 0.08053744));
let eighth = t + t * t2 * series + select(0.0, PI / 4.0, diagonal);
let quarter = select(eighth, PI / 2.0 - eighth, abs(y) > abs(x));
return select(quarter, PI - quarter, x < 0.0) * signOf(y);
}
fn halvings(exponent: f32) -> f32 {
let x = clamp(exponent, -126.0, 0.0);
let f = (x - round(x)) * 0.69314718;
let series = 1.0 + f * (1.0 + f * (0.5 + f * (0.16666667 + f * (0.04166667 + f * 0.00833333))));
return select(0.0, series * bitcast<f32>(whole(round(x) + 127.0) << 23u), x > -126.0);
}
fn logarithm(x: f32) -> f32 {
let bits = bitcast<u32>(x) + 0x004afb0du;
let m = bitcast<f32>((bits & 0x007fffffu) + 0x3f3504f3u);
let t = (m - 1.0) / (m + 1.0);
let t2 = t * t;
let series = t * (2.88539008 + t2 * (0.96179669 + t2 * (0.57707802 + t2 * 0.41219858)));
return real(bits >> 23u) - 127.0 + series;
}
`;
