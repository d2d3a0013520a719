// Turns the shapes of a scene into what is drawn from one position, in order.
import { boxContainsPoint } from "../geometry/box.ts";
import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Texture } from "../scene/material.ts";
import { matteLook } from "../scene/matte_look.ts";
import type { Shape } from "../scene/shape.ts";
import { rasterPipeline } from "./_raster_pipelines.ts";
import type { RasterResources, UploadedMesh } from "./_raster_resources.ts";
import type { CaptureCamera } from "./capture_options.ts";

/** The size of `Shape` in the shader. */
const RECORD_FLOATS = 40;
const UNMOVED = [1, 0, 0, 1, 0, 0];

/** Shapes that differ only in their records, which follow one another from `first`. */
export interface Draw {
  pipeline: GPURenderPipeline;
  textures: GPUBindGroup;
  mesh: UploadedMesh;
  shapes: Shape[];
  first: number;
}

/** The draws of a position, and a record for each shape in them. */
export interface DrawList {
  opaque: Draw[];
  /** From back to front. */
  blended: Draw[];
  records: Float32Array<ArrayBuffer>;
}

/** Writes how a texture's coordinates are found. */
function writeMapping(records: Float32Array, at: number, texture: Texture | undefined): void {
  records.set(texture?.transform ?? UNMOVED, at);
  records[at + 6] = texture?.uvSet ?? 0;
}

/** Writes a shape's place, measured from the eye, and its material. */
function writeRecord(records: Float32Array, at: number, shape: Shape, eye: Vec3): void {
  const { worldMatrix } = shape, { material } = matteLook(shape);
  const { baseColor = [1, 1, 1], emissive = [0, 0, 0], alpha = 1, alphaCutoff = 0.5 } = material;
  records.set(worldMatrix, at);
  for (let i = 0; i < 3; i++) {
    records[at + 12 + i] = worldMatrix[12 + i] - eye[i];
    records[at + 16 + i] = Math.min(Math.max(baseColor[i], 0), material.unlit ? Infinity : 1);
    records[at + 20 + i] = Math.max(emissive[i], 0);
  }
  records[at + 19] = alpha;
  records[at + 23] = alphaCutoff;
  writeMapping(records, at + 24, material.baseTexture);
  writeMapping(records, at + 32, material.emissiveTexture);
}

/** Orders shapes by their middles, the farthest first, but those around the eye before all. */
function backToFront(shapes: Shape[], eye: Vec3): Shape[] {
  return shapes.map((shape) => {
    const { center, radius } = shape.boundingSphere();
    const around = boxContainsPoint(shape.bounds(), eye);
    const distance = around ? radius : Math.hypot(...center.map((value, i) => value - eye[i]));
    return { shape, around: Number(around), distance };
  }).sort((a, b) => b.around - a.around || b.distance - a.distance).map(({ shape }) => shape);
}

/** Uploads what the shapes need, and lists their draws. Every shape must have triangles. */
export function listDraws(
  resources: RasterResources,
  { shapes, camera }: { shapes: Shape[]; camera: CaptureCamera },
): DrawList {
  const untextured = resources.textures();
  const drawOf = (shape: Shape, blendCull?: "front" | "back"): Draw => {
    const { baseTexture, emissiveTexture, unlit = false, alphaMode } = shape.material;
    const mesh = resources.mesh(shape), textured = !!(baseTexture || emissiveTexture);
    const masked = alphaMode === "mask", { attributes } = mesh;
    const variant = { attributes, textured, unlit, masked, blendCull };
    const pipeline = rasterPipeline(resources.device, camera, variant);
    const textures = textured ? resources.textures(baseTexture, emissiveTexture) : untextured;
    return { pipeline, textures, mesh, shapes: [shape], first: 0 };
  };
  const records = new Float32Array(RECORD_FLOATS * shapes.length);
  let written = 0;
  const record = (draw: Draw): Draw => {
    draw.first = written;
    for (const shape of draw.shapes) {
      writeRecord(records, RECORD_FLOATS * written++, shape, camera.position);
    }
    return draw;
  };

  // Instances of a mesh join the last draw of that mesh, if they are shaded as it is.
  const opaque: Draw[] = [], lastOfMesh = new Map<UploadedMesh, Draw>(), seeThrough: Shape[] = [];
  for (const shape of shapes) {
    if (matteLook(shape).blending) {
      seeThrough.push(shape);
      continue;
    }
    const draw = drawOf(shape), last = lastOfMesh.get(draw.mesh);
    if (last?.pipeline === draw.pipeline && last.textures === draw.textures) {
      last.shapes.push(shape);
    } else {
      opaque.push(draw);
      lastOfMesh.set(draw.mesh, draw);
    }
  }
  opaque.forEach(record);

  // A shape's back faces go before its front ones, which is the right order for a convex one.
  const blended = backToFront(seeThrough, camera.position).flatMap((shape) => {
    const fronts = record(drawOf(shape, "back"));
    const backs = { ...drawOf(shape, "front"), first: fronts.first };
    return matrixDeterminant(shape.worldMatrix) < 0 ? [fronts, backs] : [backs, fronts];
  });
  return { opaque, blended, records };
}

/** Records the draws, less the shapes that the camera cannot see. */
export function recordDraws(
  pass: GPURenderPassEncoder,
  draws: Draw[],
  camera: CaptureCamera,
): void {
  let bound: Draw | undefined;
  for (const draw of draws) {
    const { pipeline, textures, mesh, shapes, first } = draw;
    for (let start = 0, end = 0; start < shapes.length; start = ++end) {
      while (end < shapes.length && shapes[end].inFrustum(camera.frustum)) end++;
      if (end === start) continue;
      if (pipeline !== bound?.pipeline) pass.setPipeline(pipeline);
      if (textures !== bound?.textures) pass.setBindGroup(1, textures);
      if (mesh !== bound?.mesh) {
        mesh.buffers.forEach((buffer, slot) => pass.setVertexBuffer(slot, buffer));
        pass.setIndexBuffer(mesh.indices, "uint32");
      }
      bound = draw;
      pass.drawIndexed(mesh.source.indices.length, end - start, 0, 0, first + start);
    }
  }
}
