// Builds on the device the tree that lighting/light_tree.ts describes, one level a pass from the
// leaves up. An invocation makes four siblings, and leaves the sum of their moments for its parent.
import {
  AREA_TOLERANCE,
  CELL_BYTES,
  cellCount,
  MAX_RADIANCE,
  TOLERANCE,
} from "../lighting/light_tree.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { bindCubes, type CubeSource } from "./_cube_source.ts";
import { CUBE_WGSL, FINITE_WGSL } from "./_cube_wgsl.ts";

export const CELL_WGSL = "struct Cell { direction: vec3f, reach: f32, light: vec4f }";

const BUILD_WGSL = /* wgsl */ `${CUBE_WGSL}${FINITE_WGSL}${CELL_WGSL}
// The cells of a level are side by side on a face; its groups of siblings start at firstGroup.
struct Level { size: u32, leaves: u32, side: u32, firstGroup: u32, firstFace: u32, endFace: u32 }
@group(0) @binding(1) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(2) var<storage, read_write> groupMoments: array<mat4x4f>;
@group(0) @binding(3) var<uniform> level: Level;

// The column and row of a cell, whose bits alternate in its number within the face.
fn placeOf(number: u32) -> vec2u {
  var bits = vec2u(number, number >> 1u) & vec2u(0x55555555u);
  bits = (bits | (bits >> vec2u(1u))) & vec2u(0x33333333u);
  bits = (bits | (bits >> vec2u(2u))) & vec2u(0x0f0f0f0fu);
  bits = (bits | (bits >> vec2u(4u))) & vec2u(0x00ff00ffu);
  return (bits | (bits >> vec2u(8u))) & vec2u(0xffffu);
}

fn leafMoments(face: u32, place: vec2u) -> mat4x4f {
  let start = place * level.size / level.leaves;
  let end = (place + 1u) * level.size / level.leaves;
  var moments = mat4x4f();
  for (var y = start.y; y < end.y; y++) {
    for (var x = start.x; x < end.x; x++) {
      let center = texelCenter(vec2u(x, y), level.size);
      let point = vec4f(faceDirection(face, center), 1.0) * texelSolidAngle(center, level.size);
      let texel = finiteColor(loadTexel(vec2u(x, y), face, level.size)).rgb;
      let color = clamp(texel, vec3f(0.0), vec3f(${MAX_RADIANCE}));
      moments += mat4x4f(point * color.r, point * color.g, point * color.b, point);
    }
  }
  return moments;
}

fn reachOf(sums: vec4f, direction: vec3f, tolerance: f32) -> f32 {
  if (sums.w < 1e-30) { return 0.0; }
  let offset = sums.xyz / sums.w - direction;
  let variance = max(0.0, -2.0 * dot(offset, direction));
  let root = sqrt(4.0 * dot(offset, offset) + 10.0 * variance * tolerance);
  return (2.0 * length(offset) + root) / tolerance;
}

fn cellOf(m: mat4x4f, leaf: bool) -> Cell {
  if (m[3].w == 0.0) { return Cell(); }
  let light = m[0] + m[1] + m[2];
  let sums = select(m[3], light, light.w >= 1e-30);
  let d = normalize(sums.xyz / sums.w);
  let reach = max(
    max(reachOf(m[0], d, ${TOLERANCE}), reachOf(m[1], d, ${TOLERANCE})),
    max(reachOf(m[2], d, ${TOLERANCE}), reachOf(m[3], d, ${AREA_TOLERANCE})),
  );
  return Cell(d, select(reach, 0.0, leaf), vec4f(m[0].w, m[1].w, m[2].w, m[3].w));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let faceGroups = level.side * level.side / 4u;
  let face = level.firstFace + id.x / faceGroups;
  if (face >= level.endFace) { return; }
  let group = level.firstGroup + level.firstFace * faceGroups + id.x;
  let leaf = level.side == level.leaves;
  var sum = mat4x4f();
  for (var child = 0u; child < 4u; child++) {
    let cell = 4u * group + child;
    var moments: mat4x4f;
    if (leaf) {
      moments = leafMoments(face, placeOf(4u * (id.x % faceGroups) + child));
    } else {
      moments = groupMoments[6u + cell];
    }
    cells[cell] = cellOf(moments, leaf);
    sum += moments;
  }
  groupMoments[group] = sum;
}`;

/** Submits the building of a cube's tree with `leaves`² leaves a face, and gives its cells. */
export function submitLightTree(job: GpuJob, source: CubeSource, leaves: number): GPUBuffer {
  const cells = job.buffer(CELL_BYTES * cellCount(leaves));
  const moments = job.buffer(64 * cellCount(leaves) / 4);
  const { resource, wgsl } = job.watch(() => bindCubes(source));
  const code = wgsl + BUILD_WGSL;
  for (let side = leaves; side >= 2; side /= 2) {
    // The leaves of a large cube are summed one face at a time, to keep each dispatch short.
    const faces = side === leaves && source.size > 512 ? 1 : 6;
    const firstGroup = cellCount(side / 2) / 4, workgroups = Math.ceil(faces * side * side / 256);
    for (let face = 0; face < 6; face += faces) {
      const level = Uint32Array.of(source.size, leaves, side, firstGroup, face, face + faces);
      const bindings = [resource, cells, moments, job.uniform(level)];
      job.submit((encoder) => job.dispatch(encoder, { code, bindings, workgroups }));
    }
  }
  job.release(moments);
  return cells;
}
