// A worker that path-traces the scene as the baker loads it. Its rays run in workers of its own.
import type { Vec3 } from "../../geometry/mesh.ts";
import { convertImage } from "../../images/convert_image.ts";
import type { FloatImage } from "../../images/image.ts";
import { toHalves } from "../../images/packed_floats.ts";
import { renderView } from "../../lighting/render_view.ts";
import type { Geometry } from "../../scene/geometry.ts";
import { Light } from "../../scene/light.ts";
import { Scene } from "../../scene/scene.ts";
import { Shape } from "../../scene/shape.ts";
import { fetchData } from "./_fetch_data.ts";
import { unpack } from "./packing.ts";
import type { HalfImage, ViewScene } from "./view_data.ts";

/** A picture to trace. It ends the one before; so does a message of null. */
export interface TraceRequest {
  id: number;
  shot:
    & Record<"position" | "direction" | "up", Vec3>
    & Record<"fieldOfView" | "width" | "height", number>;
  materials: "full" | "matte";
  /** The light that is shown as white. */
  scale: number;
}

/** The picture so far, or why there is none. */
export interface TraceAnswer {
  id: number;
  image?: HalfImage;
  samples?: number;
  error?: string;
}

const MOST_SAMPLES = 1024;

const port = globalThis as unknown as {
  onmessage(event: { data: TraceRequest | null }): void;
  postMessage(answer: TraceAnswer): void;
};

async function loadScene(): Promise<{ scene: Scene; sky: ViewScene["sky"] }> {
  const { meshes, materials, batches, lights, sky } = unpack<ViewScene>(
    await fetchData("traced.bin"),
  );
  const scene = new Scene();
  const geometries = meshes.map((mesh): Geometry => ({ ...mesh, type: "triangles" }));
  for (const { mesh, material, shadowCaster, matrices } of batches) {
    const shared = { geometry: geometries[mesh], material: materials[material], shadowCaster };
    for (const matrix of matrices) scene.add(new Shape({ ...shared, matrix }));
  }
  for (const light of lights) scene.add(new Light(light));
  return { scene, sky };
}

function halvesOf(image: FloatImage, scale: number): HalfImage {
  const { width, height, data } = convertImage(image, "rgba32f");
  const halves = toHalves(Float32Array.from(data, (value) => Math.min(value / scale, 6e4)));
  return { width, height, levels: [halves], scale };
}

let loading: ReturnType<typeof loadScene> | undefined, running: AbortController | undefined;

port.onmessage = async ({ data: request }) => {
  running?.abort();
  if (!request) return;
  const { id, shot, materials, scale } = request, { signal } = running = new AbortController();
  try {
    const { scene, sky } = await (loading ??= loadScene());
    await renderView(scene, {
      ...{ ...shot, sky, materials, signal, samples: MOST_SAMPLES },
      onImage: (image, samples) => port.postMessage({ id, image: halvesOf(image, scale), samples }),
    });
  } catch (error) {
    if (!signal.aborted) port.postMessage({ id, error: (error as Error).message });
  }
};
