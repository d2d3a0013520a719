import { CUBE_GRIDS } from "../images/cube_grids.ts";
import { checkExtent } from "../images/pixels.ts";
import { checkTarget } from "./_check_capture.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { bindCubes } from "./_cube_source.ts";
import { layerView, paint, type Painting } from "./_paint.ts";

/** Where to draw captured faces, as a cross four faces wide and three high. */
export interface CapturePreview {
  /** Needs the usage `RENDER_ATTACHMENT`. A canvas's will do. Its other pixels are kept. */
  texture: GPUTexture;
  /** The left edge of the cross. Default 0. */
  x?: number;
  /** The top edge of the cross. Default 0. */
  y?: number;
  /** The width at which a face is shown. Default: that of the capture. */
  faceSize?: number;
}

const PREVIEW_WGSL = /* wgsl */ `
@fragment
fn main(at: Covered) -> @location(0) vec4f {
  let size = textureDimensions(texels);
  let light = loadTexel(min(vec2u(at.uv * vec2f(size)), size - 1u), at.instance, 0u);
  let curve = 1.055 * pow(saturate(light), vec3f(1.0 / 2.4)) - 0.055;
  let srgb = select(curve, light * 12.92, light <= vec3f(0.0031308));
  return vec4f(select(light, srgb, ENCODES), 1.0);
}`;

/** Refuses a preview that cannot be drawn whole. */
export function checkPreview(preview: CapturePreview, size: number): void {
  const { texture, x = 0, y = 0, faceSize = size } = preview;
  checkTarget(texture, "The preview texture");
  checkExtent("faceSize of a preview", faceSize);
  const width = 4 * faceSize, height = 3 * faceSize;
  const placed = [x, y].every((edge) => Number.isInteger(edge) && edge >= 0);
  if (placed && x + width <= texture.width && y + height <= texture.height) return;
  throw new RangeError(
    `A preview of ${width}×${height} at ${x}, ${y} does not lie on the pixels of a texture of ` +
      `${texture.width}×${texture.height}`,
  );
}

/** Submits the drawing of the first six layers of a texture. */
export function drawPreview(job: GpuJob, faces: GPUTexture, preview: CapturePreview): void {
  const { texture, x = 0, y = 0, faceSize: side = faces.width } = preview, { format } = texture;
  const { cells, columns } = CUBE_GRIDS["horizontal-cross"], areas: Painting["areas"] = new Map();
  for (const [face, cell] of cells.entries()) {
    areas.set(face, [x + cell % columns * side, y + Math.floor(cell / columns) * side, side, side]);
  }
  job.submit((encoder) => {
    const { resource, wgsl } = bindCubes({ texels: faces, size: faces.width });
    // A canvas shows its bytes as sRGB, though its format does not encode them.
    const code = `const ENCODES = ${format.endsWith("unorm")};${wgsl}${PREVIEW_WGSL}`;
    const source = resource as GPUTextureView, target = layerView(texture, 0);
    paint(job.device, encoder, { code, source, target, format, areas });
  });
}
