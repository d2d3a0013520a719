// Texture lookups, filtered in linear light.

// Brings a coordinate into 0..1, and gives the texels before and after it and its way between them.
fn straddle(coordinate: f32, size: f32, flags: u32) -> vec3f {
  let repeats = !isSet(flags, CLAMP_U | MIRROR_U);
  let folded = abs(coordinate - 2.0 * round(coordinate * 0.5));
  let t = select(coordinate, folded, isSet(flags, MIRROR_U));
  let x = saturate(select(t, coordinate - floor(coordinate), repeats)) * size - 0.5;
  let before = floor(x);
  let wrapped = select(0.0, size - 1.0, repeats);
  let after = select(before + 1.0, size - 1.0 - wrapped, before + 1.0 >= size);
  return vec3f(select(before, wrapped, before < 0.0), after, x - before);
}

fn texel(texture: u32, x: f32, y: f32) -> vec4f {
  let index = whole(y) * textureWidth(texture) + whole(x);
  let flags = textureFlags(texture);
  let bits = word(textureTexels(texture) + index);
  let bytes = vec4u(bits, bits >> 8u, bits >> 16u, bits >> 24u) & vec4u(255u);
  var color = vec4f(vec4i(bytes)) * (1.0 / 255.0);
  if (isSet(flags, SRGB)) {
    let table = SRGB_TABLE * 4u;
    let linear = vec3f(realAt(table + bytes.x), realAt(table + bytes.y), realAt(table + bytes.z));
    color = vec4f(linear, color.a);
  }
  if (has(USES_FLOAT_TEXELS)) {
    if (isSet(flags, FLOAT_TEXELS)) { color = reals((textureTexels(texture) >> 2u) + index); }
  }
  return color;
}

// Where to look in a surface's textures. With `jitter` from 0 to 1, one texel drawn by its weight
// stands for the four that a filter would blend; with `BLEND`, they are blended.
struct Lookup { uvs: vec4f, jitter: vec2f }

const BLEND = vec2f(-1.0);

fn sampleTexture(texture: u32, lookup: Lookup) -> vec4f {
  let flags = textureFlags(texture);
  var uv = select(lookup.uvs.xy, lookup.uvs.zw, isSet(flags, SECOND_UV));
  if (isSet(flags, TRANSFORMED)) {
    uv = textureMatrix(texture).xy * uv.x + textureMatrix(texture).zw * uv.y + textureShift(texture);
  }
  let x = straddle(uv.x, real(textureWidth(texture)), flags);
  let y = straddle(uv.y, real(textureHeight(texture)), flags >> 2u);
  let jitter = select(lookup.jitter, vec2f(0.49999997), isSet(flags, NEAREST));
  var color = texel(texture, select(x.x, x.y, x.z > jitter.x), select(y.x, y.y, y.z > jitter.y));
  if (jitter.x < 0.0) {
    color *= x.z * y.z;
    for (var corner = 0u; corner < 3u; corner++) {
      let u = select(vec2f(x.x, 1.0 - x.z), x.yz, corner == 1u);
      let v = select(vec2f(y.x, 1.0 - y.z), y.yz, corner == 2u);
      color += texel(texture, u.x, v.x) * (u.y * v.y);
    }
  }
  return color;
}

// White where there is no texture.
fn sampleMap(texture: u32, lookup: Lookup) -> vec4f {
  var color = vec4f(1.0);
  if (has(USES_TEXTURES)) {
    if (texture != 0u) { color = sampleTexture(texture, lookup); }
  }
  return color;
}
