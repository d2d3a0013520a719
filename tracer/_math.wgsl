// Small vector helpers, and the functions that WebAssembly lacks. Being spelt out, they give the
// same bits on every processor.

const PI = 3.14159265;
const FAR = 1e30;
const ALMOST_ONE = 0.99999994;

fn sum(v: vec3f) -> f32 { return v.x + v.y + v.z; }
fn largest(v: vec3f) -> f32 { return max(max(v.x, v.y), v.z); }
fn isSet(flags: u32, flag: u32) -> bool { return (flags & flag) != 0u; }
fn signOf(x: f32) -> f32 { return select(1.0, -1.0, x < 0.0); }

// Conversions below 2³¹, which are quicker by way of a signed integer.
fn whole(x: f32) -> u32 { return u32(i32(x)); }
fn real(n: u32) -> f32 { return f32(i32(n)); }

// Safe for vectors whose square would leave single precision, and for zero.
fn unitOf(v: vec3f) -> vec3f {
  let scaled = v * (1.0 / max(sum(abs(v)), 1e-36));
  return scaled * (1.0 / sqrt(max(dot(scaled, scaled), 0.1)));
}

fn mirrored(v: vec3f, normal: vec3f) -> vec3f { return v - normal * (2.0 * dot(v, normal)); }

// The sine of up to a quarter turn either way.
fn quarterSine(x: f32) -> f32 {
  let x2 = x * x;
  let tail = 0.00833290 + x2 * (-0.000198009 + x2 * 2.59049e-6);
  return x * (1.0 + x2 * (-0.16666648 + x2 * tail));
}

// The cosine and sine of a number of turns.
fn circle(turns: f32) -> vec2f {
  let phase = vec2f(turns, turns - 0.25);
  let left = (0.25 - abs(phase - round(phase))) * (2.0 * PI);
  return vec2f(quarterSine(left.x), quarterSine(left.y));
}

// atan2, which is 0 at the origin.
fn angleOf(y: f32, x: f32) -> f32 {
  let low = min(abs(x), abs(y));
  let high = max(max(abs(x), abs(y)), 1e-30);
  // Past tan(π/8), measure from the diagonal, which keeps the series short.
  let diagonal = low > high * 0.41421356;
  let t = select(low, low - high, diagonal) / select(high, high + low, diagonal);
  let t2 = t * t;
  let series = -0.33332949 + t2 * (0.19977711 + t2 * (-0.13877686 + t2 * 0.08053744));
  let eighth = t + t * t2 * series + select(0.0, PI / 4.0, diagonal);
  let quarter = select(eighth, PI / 2.0 - eighth, abs(y) > abs(x));
  return select(quarter, PI - quarter, x < 0.0) * signOf(y);
}

// 2 to a power that is not positive.
fn halvings(exponent: f32) -> f32 {
  let x = clamp(exponent, -126.0, 0.0);
  let f = (x - round(x)) * 0.69314718;
  let series = 1.0 + f * (1.0 + f * (0.5 + f * (0.16666667 + f * (0.04166667 + f * 0.00833333))));
  return select(0.0, series * bitcast<f32>(whole(round(x) + 127.0) << 23u), x > -126.0);
}

// The logarithm to base 2 of a positive number.
fn logarithm(x: f32) -> f32 {
  let bits = bitcast<u32>(x) + 0x004afb0du;
  let m = bitcast<f32>((bits & 0x007fffffu) + 0x3f3504f3u);
  let t = (m - 1.0) / (m + 1.0);
  let t2 = t * t;
  let series = t * (2.88539008 + t2 * (0.96179669 + t2 * (0.57707802 + t2 * 0.41219858)));
  return real(bits >> 23u) - 127.0 + series;
}

struct Frame { x: vec3f, y: vec3f, z: vec3f }

// Duff and others' axes around a unit vector.
fn frameOf(n: vec3f) -> Frame {
  let side = signOf(n.z);
  let a = -1.0 / (side + n.z);
  let b = n.x * n.y * a;
  let x = vec3f(1.0 + side * n.x * n.x * a, side * b, -side * n.x);
  return Frame(x, vec3f(b, side + n.y * n.y * a, -n.y), n);
}

fn outOf(frame: Frame, v: vec3f) -> vec3f { return frame.x * v.x + frame.y * v.y + frame.z * v.z; }

fn into(frame: Frame, v: vec3f) -> vec3f {
  return vec3f(dot(frame.x, v), dot(frame.y, v), dot(frame.z, v));
}

// Clarberg's map of equal areas from the unit square to the sphere, with +Y in the middle.
// `_square.ts` is the same for packing.
fn fromSquare(point: vec2f) -> vec3f {
  let p = point * 2.0 - 1.0;
  let inside = 1.0 - abs(p.x) - abs(p.y);
  let r = 1.0 - abs(inside);
  let turn = clamp((abs(p.y) - abs(p.x)) / max(r, 1e-20), -1.0, 1.0) * (PI / 4.0);
  let reach = r * sqrt(2.0 - r * r);
  return vec3f(
    quarterSine(PI / 4.0 - turn) * reach * signOf(p.x),
    (1.0 - r * r) * signOf(inside),
    quarterSine(PI / 4.0 + turn) * reach * signOf(p.y),
  );
}

fn toSquare(d: vec3f) -> vec2f {
  let r = sqrt(dot(d.xz, d.xz) / (1.0 + abs(d.y)));
  let v = angleOf(abs(d.z), abs(d.x)) * (2.0 / PI) * r;
  let p = select(vec2f(r - v, v), vec2f(1.0 - v, 1.0 - r + v), d.y < 0.0);
  return clamp(p * vec2f(signOf(d.x), signOf(d.z)) * 0.5 + 0.5, vec2f(0.0), vec2f(ALMOST_ONE));
}

fn reals(at: u32) -> vec4f { return bitcast<vec4f>(row(at)); }
fn realAt(at: u32) -> f32 { return bitcast<f32>(word(at)); }
