// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The split-sum table of a GGX surface with height-correlated Smith shadowing. Normals are drawn
// from those that the viewer sees, as points of a spherical cap (Dupuy and Benyoub), which keeps
// each weight within 1 even at grazing angles.

/** a · b + c */
// @inline
function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The sum of four lanes. */
// @inline
function sumLanes(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Writes the scale and the bias of one texel. Samples are `count` heights, cosines and weights. */
function integrate(out: usize, facing: f32, alpha: f32, samples: usize, count: u32): void {
  const zero = f32x4.splat(0), one = f32x4.splat(1);
  const sine = sqrt<f32>(1 - facing * facing);
  const stretch = sqrt<f32>(alpha * alpha * sine * sine + facing * facing);
  const viewZ = f32x4.splat(facing), viewX = f32x4.splat(alpha * sine);
  const capX = f32x4.splat(alpha * sine / stretch), capZ = f32x4.splat(facing / stretch);
  const alpha2 = f32x4.splat(alpha * alpha), viewStretch = f32x4.splat(stretch);
  let total = zero, bias = zero;
  for (let at = samples; at < samples + 4 * count; at += 16) {
    // The normal is (alpha · x, alpha · y, z), not of unit length.
    const z = f32x4.mul(v128.load(at), f32x4.add(one, capZ)), height = f32x4.sub(z, capZ);
    const ring2 = f32x4.pmax(f32x4.sub(one, f32x4.mul(height, height)), zero);
    const along = f32x4.mul(f32x4.sqrt(ring2), v128.load(at + 4 * count));
    const x = f32x4.add(along, capX), across2 = madd(capX, f32x4.add(x, along), ring2);
    const scale = f32x4.div(one, f32x4.sqrt(madd(alpha2, across2, f32x4.mul(z, z))));
    const cosine = f32x4.mul(madd(viewX, x, f32x4.mul(viewZ, z)), scale);
    const mirrored = f32x4.mul(f32x4.add(cosine, cosine), f32x4.mul(z, scale));
    const lightZ = f32x4.pmax(f32x4.sub(mirrored, viewZ), zero);
    const lightStretch = f32x4.sqrt(
      madd(f32x4.sub(one, alpha2), f32x4.mul(lightZ, lightZ), alpha2),
    );
    const weight = f32x4.div(
      f32x4.mul(lightZ, v128.load(at + 8 * count)),
      madd(lightZ, viewStretch, f32x4.mul(viewZ, lightStretch)),
    );
    const grazing = f32x4.sub(one, cosine), grazing2 = f32x4.mul(grazing, grazing);
    total = f32x4.add(total, weight);
    bias = madd(f32x4.mul(grazing2, grazing2), f32x4.mul(grazing, weight), bias);
  }
  store<f32>(out, sumLanes(f32x4.sub(total, bias)) * (facing + stretch));
  store<f32>(out, sumLanes(bias) * (facing + stretch), 4);
}

/** Fills red and green in row `y` of a square RGB table. n·v grows along the row. */
export function fillRow(out: usize, y: u32, size: u32, samples: usize, count: u32): void {
  const roughness = (<f32> y + 0.5) / <f32> size;
  for (let x: u32 = 0; x < size; x++) {
    integrate(out + 12 * x, (<f32> x + 0.5) / <f32> size, roughness * roughness, samples, count);
  }
}
