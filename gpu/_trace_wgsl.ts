/**
 * Traces rays through a pack of instances, laid out as `kernels/_bvh_layout.as.ts` describes.
 *
 * The shader that includes it declares the storage binding `bvh: array<vec4u>` and
 * `fn acceptHit(instance: u32, triangle: u32, u: f32, v: f32) -> bool`, which is asked about hits
 * on filtered instances. Addresses here count vectors of 16 bytes.
 */
export const TRACE_WGSL: string = /* wgsl */ `
struct Hit {
  distance: f32,
  u: f32,
  v: f32,
  triangle: u32,
  instance: u32,
  front: bool,
  found: bool,
}

// The loop iterations of all traces so far, for adapters that cut long invocations short.
var<private> traceSteps: u32;

const BVH_LEAF = 1u;
const BVH_ROOT = 64u;
const BVH_TRANSFORMED = 1u;
const BVH_FILTERED = 2u;
const BVH_MISSED = 0xffffffffu;
const BVH_SLACK = 1.000004;

// An entry stands for all the children of a node that still wait, so one a level is enough: 16 for
// the top level and 24 for a tree. It holds the node's address, then the distance of the nearest of
// them, whose low byte is replaced by their lanes, two bits each, under a leading 1.
var<private> bvhStack: array<vec2u, 40>;

struct BvhRay {
  origin: vec3f,
  direction: vec3f,
  inverse: vec3f,
  // The axes, with the one that the ray runs most along last, and the ray in that order.
  axes: vec3u,
  turnedOrigin: vec3f,
  turnedDirection: vec3f,
  shear: vec2f,
}

fn bvhAim(origin: vec3f, direction: vec3f) -> BvhRay {
  let size = abs(direction);
  let isX = size.x >= size.y && size.x >= size.z;
  let isY = size.y >= size.z;
  let turned = select(select(direction, direction.zxy, isY), direction.yzx, isX);
  // WGSL promises nothing about infinities, so a ray is never quite parallel to a plane.
  let least = max(abs(turned.z) * 1e-18, 1e-36);
  return BvhRay(
    origin,
    direction,
    1.0 / select(direction, vec3f(least), size < vec3f(least)),
    select(select(vec3u(0, 1, 2), vec3u(2, 0, 1), isY), vec3u(1, 2, 0), isX),
    select(select(origin, origin.zxy, isY), origin.yzx, isX),
    turned,
    -turned.xy / turned.z,
  );
}

fn bvhFloats(address: u32) -> vec4f {
  return bitcast<vec4f>(bvh[address]);
}

fn bvhLane(vector: vec4u, lane: u32) -> u32 {
  let pair = select(vector.xy, vector.zw, lane >= 2u);
  return select(pair.x, pair.y, (lane & 1u) != 0u);
}

// The children of a node that the ray meets, nearest first: a distance's bits with the lane in the
// lowest two, or BVH_MISSED.
fn bvhChildren(ray: BvhRay, node: u32, references: vec4u, near: f32, far: f32) -> vec4u {
  let side = vec3u(ray.inverse < vec3f(0.0));
  let enter = max(
    max(
      (bvhFloats(node + side.x) - ray.origin.x) * ray.inverse.x,
      (bvhFloats(node + 2u + side.y) - ray.origin.y) * ray.inverse.y,
    ),
    max((bvhFloats(node + 4u + side.z) - ray.origin.z) * ray.inverse.z, vec4f(near)),
  );
  let leave = min(
    min(
      (bvhFloats(node + 1u - side.x) - ray.origin.x) * ray.inverse.x,
      (bvhFloats(node + 3u - side.y) - ray.origin.y) * ray.inverse.y,
    ),
    min((bvhFloats(node + 5u - side.z) - ray.origin.z) * ray.inverse.z, vec4f(far)),
  );
  let met = (enter / BVH_SLACK <= leave) & (references != vec4u(0u));
  let keys = (bitcast<vec4u>(enter) & vec4u(0x7ffffffcu)) | vec4u(0, 1, 2, 3);
  let unsorted = select(vec4u(BVH_MISSED), keys, met);
  let low = min(unsorted.xz, unsorted.yw);
  let high = max(unsorted.xz, unsorted.yw);
  let a = max(low.x, low.y);
  let b = min(high.x, high.y);
  return vec4u(min(low.x, low.y), min(a, b), max(a, b), max(high.x, high.y));
}

// One corner of four triangles: from the ray's origin along its turned axes, and sheared.
struct BvhCorners { x: vec4f, y: vec4f, z: vec4f, flatX: vec4f, flatY: vec4f }

fn bvhCorners(ray: BvhRay, address: u32) -> BvhCorners {
  let x = bvhFloats(address + 3u * ray.axes.x);
  let y = bvhFloats(address + 3u * ray.axes.y);
  let z = bvhFloats(address + 3u * ray.axes.z);
  let depth = z - ray.turnedOrigin.z;
  // Spelling out the fused form leaves a compiler no choice that could differ between corners.
  let flatX = fma(vec4f(ray.shear.x), depth, x - ray.turnedOrigin.x);
  let flatY = fma(vec4f(ray.shear.y), depth, y - ray.turnedOrigin.y);
  return BvhCorners(x, y, z, flatX, flatY);
}

struct BvhPacketHits { met: vec4<bool>, distance: vec4f, u: vec4f, v: vec4f, front: vec4<bool> }

// The watertight test of Woop, Benthin and Wald. Products are compared, not subtracted, so that
// nothing can be fused and the two triangles at an edge see the same two numbers.
fn bvhPacket(ray: BvhRay, packet: u32) -> BvhPacketHits {
  let a = bvhCorners(ray, packet);
  let b = bvhCorners(ray, packet + 1u);
  let c = bvhCorners(ray, packet + 2u);
  let ab = a.flatX * b.flatY;
  let ba = b.flatX * a.flatY;
  let bc = b.flatX * c.flatY;
  let cb = c.flatX * b.flatY;
  let ca = c.flatX * a.flatY;
  let ac = a.flatX * c.flatY;
  let left = (ab <= ba) & (bc <= cb) & (ca <= ac);
  let right = (ab >= ba) & (bc >= cb) & (ca >= ac);
  // Products that round to the same number could let in a triangle seen edge on, beside the ray.
  let least = max(min(min(a.flatX, b.flatX), c.flatX), min(min(a.flatY, b.flatY), c.flatY));
  let most = min(max(max(a.flatX, b.flatX), c.flatX), max(max(a.flatY, b.flatY), c.flatY));
  let met = (left != right) & (least <= vec4f(0.0)) & (most >= vec4f(0.0));

  let weightB = abs(ca - ac);
  let weightC = abs(ab - ba);
  let sum = max(abs(bc - cb) + weightB + weightC, vec4f(1e-37));
  let u = weightB / sum;
  let v = weightC / sum;

  // The plane gives a distance that stays accurate just above a large triangle, which weighing the
  // corners' depths does not. Where it is at odds with those, the ray grazes and they are better.
  let bx = b.x - a.x;
  let by = b.y - a.y;
  let bz = b.z - a.z;
  let cx = c.x - a.x;
  let cy = c.y - a.y;
  let cz = c.z - a.z;
  let nx = by * cz - bz * cy;
  let ny = bz * cx - bx * cz;
  let nz = bx * cy - by * cx;
  let rise = a.z - ray.turnedOrigin.z;
  let height = nx * (a.x - ray.turnedOrigin.x) + ny * (a.y - ray.turnedOrigin.y) + nz * rise;
  let byPlane = height / (nz - nx * ray.shear.x - ny * ray.shear.y);
  let byCorners = rise + u * bz + v * cz;
  let agree = abs(byPlane - byCorners) <= 1e-4 * (abs(rise) + abs(bz) + abs(cz));
  let distance = select(byCorners, byPlane, agree) / ray.turnedDirection.z;
  return BvhPacketHits(met, distance, u, v, left == vec4<bool>(ray.turnedDirection.z > 0.0));
}

fn bvhLeast(values: vec4f) -> f32 {
  return min(min(values.x, values.y), min(values.z, values.w));
}

// The nearest hit from near to far on the instances that mask selects; with anyHit, the first found.
fn trace(origin: vec3f, direction: vec3f, near: f32, far: f32, mask: u32, anyHit: bool) -> Hit {
  var hit = Hit(far, 0.0, 0.0, 0u, 0u, false, false);
  let header = bvh[0];
  var ray = bvhAim(origin, direction);
  // The address of the tree being walked, 0 for the top level, and the entries that are not its own.
  var tree = 0u;
  var outer = 0u;
  var top = 0u;
  var instance = 0u;
  var flags = 0u;
  // 0 stands for: take the next from the stack.
  var reference = header.y;

  loop {
    traceSteps++;
    if (reference == 0u) {
      if (top == 0u) { break; }
      if (top == outer) {
        if ((flags & BVH_TRANSFORMED) != 0u) { ray = bvhAim(origin, direction); }
        tree = 0u;
        outer = 0u;
      }
      let entry = bvhStack[top - 1u];
      let lanes = entry.y & 0xffu;
      let reachable = bitcast<f32>(entry.y - lanes) / BVH_SLACK <= hit.distance;
      if (reachable) { reference = bvhLane(bvh[entry.x + 6u], lanes & 3u); }
      if (reachable && lanes >= 16u) {
        bvhStack[top - 1u].y = entry.y - lanes + (lanes >> 2u);
      } else {
        top--;
      }
    }

    if (tree == 0u && (reference & BVH_LEAF) != 0u) {
      instance = reference >> 1u;
      let address = (header.x >> 4u) + 4u * instance;
      let x = bvh[address];
      let y = bvh[address + 1u];
      let z = bvh[address + 2u];
      reference = 0u;
      if ((y.w & mask) != 0u) {
        tree = x.w >> 4u;
        flags = z.w;
        outer = top;
        reference = BVH_ROOT;
        if ((flags & BVH_TRANSFORMED) != 0u) {
          let inverse = mat3x3f(bitcast<vec3f>(x.xyz), bitcast<vec3f>(y.xyz), bitcast<vec3f>(z.xyz));
          ray = bvhAim(inverse * (origin - bvhFloats(address + 3u).xyz), inverse * direction);
        }
      }
    }

    if (reference != 0u && (reference & BVH_LEAF) == 0u) {
      let node = tree + (reference >> 4u);
      let references = bvh[node + 6u];
      let order = bvhChildren(ray, node, references, near, hit.distance);
      reference = select(bvhLane(references, order.x & 3u), 0u, order.x == BVH_MISSED);
      if (order.y != BVH_MISSED) {
        var lanes = select(4u | (order.w & 3u), 1u, order.w == BVH_MISSED);
        lanes = select((lanes << 2u) | (order.z & 3u), lanes, order.z == BVH_MISSED);
        bvhStack[top] = vec2u(node, (order.y & 0xffffff00u) | (lanes << 2u) | (order.y & 3u));
        top++;
      }
    }

    if (tree != 0u && (reference & BVH_LEAF) != 0u) {
      let packet = tree + (reference >> 4u);
      let numbers = bvh[packet + 9u];
      let hits = bvhPacket(ray, packet);
      reference = select(0u, reference + 160u, numbers.x >= 0x80000000u);
      var waiting = hits.met & (numbers != vec4u(0x7fffffffu)) &
        (hits.distance >= vec4f(near)) & (hits.distance <= vec4f(hit.distance));
      while (any(waiting)) {
        traceSteps++;
        let distance = bvhLeast(select(vec4f(3.4e38), hits.distance, waiting));
        let nearest = waiting & (hits.distance <= vec4f(distance));
        let lane = select(select(select(3u, 2u, nearest.z), 1u, nearest.y), 0u, nearest.x);
        let triangle = bvhLane(numbers, lane) & 0x7fffffffu;
        let u = bitcast<f32>(bvhLane(bitcast<vec4u>(hits.u), lane));
        let v = bitcast<f32>(bvhLane(bitcast<vec4u>(hits.v), lane));
        if ((flags & BVH_FILTERED) == 0u || acceptHit(instance, triangle, u, v)) {
          hit = Hit(distance, u, v, triangle, instance, bvhLane(vec4u(hits.front), lane) != 0u, true);
          break;
        }
        waiting = waiting & (vec4u(0, 1, 2, 3) != vec4u(lane));
        if (!any(nearest)) { break; }
      }
      if (anyHit && hit.found) { break; }
    }
  }
  return hit;
}

fn traceClosest(origin: vec3f, direction: vec3f, near: f32, far: f32, mask: u32) -> Hit {
  return trace(origin, direction, near, far, mask, false);
}

fn traceAny(origin: vec3f, direction: vec3f, near: f32, far: f32, mask: u32) -> bool {
  return trace(origin, direction, near, far, mask, true).found;
}
`;
