// The GPU's traversal: one ray an invocation, through trees as `kernels/bvh_layout.as.ts` lays them out.

const BVH_LEAF = 1u;
const BVH_MISSED = 0xffffffffu;
const BVH_SLACK = 1.000004;

// An entry stands for all the children of a node that still wait, so one a level is enough: 16 for
// the top level and 24 for a tree. It holds the node's address, then the distance of the nearest of
// them, whose low byte is replaced by their lanes, two bits each, under a leading 1.
var<private> bvhStack: array<vec2u, 40>;

struct BvhRay {
  origin: vec3f,
  inverse: vec3f,
  // The axes, with the one that the ray runs most along last, and the ray in that order.
  axes: vec3u,
  turnedOrigin: vec3f,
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
    1.0 / select(direction, vec3f(least), size < vec3f(least)),
    select(select(vec3u(0, 1, 2), vec3u(2, 0, 1), isY), vec3u(1, 2, 0), isX),
    select(select(origin, origin.zxy, isY), origin.yzx, isX),
    -turned.xy / turned.z,
  );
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
      (reals(node + side.x) - ray.origin.x) * ray.inverse.x,
      (reals(node + 2u + side.y) - ray.origin.y) * ray.inverse.y,
    ),
    max((reals(node + 4u + side.z) - ray.origin.z) * ray.inverse.z, vec4f(near)),
  );
  let leave = min(
    min(
      (reals(node + 1u - side.x) - ray.origin.x) * ray.inverse.x,
      (reals(node + 3u - side.y) - ray.origin.y) * ray.inverse.y,
    ),
    min((reals(node + 5u - side.z) - ray.origin.z) * ray.inverse.z, vec4f(far)),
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

// One corner of four triangles, sheared so that the ray is the origin of a plane.
struct BvhCorners { x: vec4f, y: vec4f }

fn bvhCorners(ray: BvhRay, address: u32) -> BvhCorners {
  let depth = reals(address + 3u * ray.axes.z) - ray.turnedOrigin.z;
  // Spelling out the fused form leaves a compiler no choice that could differ between corners.
  return BvhCorners(
    fma(vec4f(ray.shear.x), depth, reals(address + 3u * ray.axes.x) - ray.turnedOrigin.x),
    fma(vec4f(ray.shear.y), depth, reals(address + 3u * ray.axes.y) - ray.turnedOrigin.y),
  );
}

// The watertight test of Woop, Benthin and Wald. Products are compared, not subtracted, so that
// nothing can be fused and the two triangles at an edge see the same two numbers. It gives a bit for
// each triangle that the ray's line passes through.
fn bvhPacket(ray: BvhRay, packet: u32, numbers: vec4u) -> u32 {
  let a = bvhCorners(ray, packet);
  let b = bvhCorners(ray, packet + 1u);
  let c = bvhCorners(ray, packet + 2u);
  let ab = a.x * b.y;
  let ba = b.x * a.y;
  let bc = b.x * c.y;
  let cb = c.x * b.y;
  let ca = c.x * a.y;
  let ac = a.x * c.y;
  let left = (ab <= ba) & (bc <= cb) & (ca <= ac);
  let right = (ab >= ba) & (bc >= cb) & (ca >= ac);
  let bits = select(vec4u(0u), vec4u(1u, 2u, 4u, 8u), (left != right) & (numbers != vec4u(0x7fffffffu)));
  return bits.x | bits.y | bits.z | bits.w;
}

// Set if the adapter left a loop early, as a software one does after some 65,000 rounds.
var<private> wasCut: bool;

fn trace(ray: Ray) -> Hit {
  var hit = noHit(ray);
  var aimed = bvhAim(ray.origin, ray.direction);
  var top = 0u;
  // The instance being walked, and the entries of the stack that are not its own.
  var instance = 0u;
  var outer = 0u;
  // 0 stands for: take the next from the stack.
  var reference = worldRoot(WORLD);
  var packet = 0u;
  var waiting = 0u;
  var ended = false;
  while (!ended) {
    // Lanes wait for each other here, so that they go through the long `meet` together.
    while (waiting == 0u && (reference | top) != 0u) {
      if (reference == 0u) {
        if (has(USES_INSTANCES) && instance != 0u && top == outer) {
          aimed = bvhAim(ray.origin, ray.direction);
          instance = 0u;
        }
        let entry = bvhStack[top - 1u];
        let lanes = entry.y & 0xffu;
        let reachable = bitcast<f32>(entry.y - lanes) / BVH_SLACK <= searchLimit(hit);
        if (reachable) { reference = word((entry.x + 6u) * 4u + (lanes & 3u)); }
        if (reachable && lanes >= 16u) {
          bvhStack[top - 1u].y = entry.y - lanes + (lanes >> 2u);
        } else {
          top--;
        }
      }

      if (has(USES_INSTANCES) && (reference & 15u) == ENTER_INSTANCE) {
        instance = reference >> 4u;
        outer = top;
        reference = instanceRoot(instance);
        let back = backAxesOf(instance);
        aimed = bvhAim(outOf(back, ray.origin - instanceShift(instance)), outOf(back, ray.direction));
      }

      if (reference != 0u && (reference & BVH_LEAF) == 0u) {
        let node = reference >> 4u;
        let references = row(node + 6u);
        let order = bvhChildren(aimed, node, references, searchStart(ray), searchLimit(hit));
        reference = select(bvhLane(references, order.x & 3u), 0u, order.x == BVH_MISSED);
        if (order.y != BVH_MISSED) {
          var lanes = select(4u | (order.w & 3u), 1u, order.w == BVH_MISSED);
          lanes = select((lanes << 2u) | (order.z & 3u), lanes, order.z == BVH_MISSED);
          bvhStack[top] = vec2u(node, (order.y & 0xffffff00u) | (lanes << 2u) | (order.y & 3u));
          top++;
        }
      }

      if ((reference & 15u) == BVH_LEAF) {
        packet = reference >> 4u;
        let numbers = row(packet + 9u);
        waiting = bvhPacket(aimed, packet, numbers);
        reference = select(0u, reference + 160u, numbers.x >= 0x80000000u);
      }
    }
    if (waiting != 0u) {
      let at = packet * 4u + firstTrailingBit(waiting);
      waiting &= waiting - 1u;
      hit = meet(ray, hit, cornersAt(at), word(at + 36u), instance);
    }
    ended = hit.distance < 0.0 || (reference | waiting | top) == 0u;
  }
  wasCut = wasCut || !ended;
  return hit;
}
