// A glTF file through three.js's own loader, as a user's page opens it.
import { transformDirection, transformPoint } from "../../geometry/matrix.ts";
import { fetchData } from "./_fetch_data.ts";
import type { Disposable, Node, Renderer } from "./_three.ts";
import { unit } from "./_vectors.ts";
import type { Place } from "./view_data.ts";

/** A scene for three.js, and the places that its author chose. */
export interface Model {
  root: Node;
  places: Place[];
}

/** Loads a GLB file that names no other. Each decoder is fetched only if the file needs it. */
export async function loadGltf(name: string, renderer: Renderer): Promise<Model> {
  const [buffer, { GLTFLoader }] = await Promise.all([
    fetchData(name),
    import("npm:three@0.187.0/examples/jsm/loaders/GLTFLoader.js"),
  ]);
  const jsonBytes = new DataView(buffer).getUint32(12, true);
  const json = new TextDecoder().decode(new Uint8Array(buffer, 20, jsonBytes));
  const loader = new GLTFLoader(), decoders: Disposable[] = [];
  const folder = new URL(".", import.meta.url).href;
  if (json.includes("KHR_draco_mesh_compression")) {
    const { DRACOLoader } = await import("npm:three@0.187.0/examples/jsm/loaders/DRACOLoader.js");
    decoders.unshift(new DRACOLoader().setDecoderPath(folder));
    loader.setDRACOLoader(decoders[0]);
  }
  if (json.includes("KHR_texture_basisu")) {
    const { KTX2Loader } = await import("npm:three@0.187.0/examples/jsm/loaders/KTX2Loader.js");
    decoders.unshift(new KTX2Loader().setTranscoderPath(folder).detectSupport(renderer));
    loader.setKTX2Loader(decoders[0]);
  }
  if (json.includes("_meshopt_compression")) {
    const meshopt = await import("npm:three@0.187.0/examples/jsm/libs/meshopt_decoder.module.js");
    loader.setMeshoptDecoder(meshopt.MeshoptDecoder);
  }
  const { scene: root } = await loader.parseAsync(buffer, "")
    .finally(() => decoders.forEach((decoder) => decoder.dispose())) as { scene?: Node };
  if (!root) throw new Error("the file holds no scene");
  const places: Place[] = [];
  root.updateMatrixWorld(true);
  root.traverse(({ isCamera, userData, name, matrixWorld: { elements } }) => {
    if (!isCamera) return;
    const direction = unit(transformDirection(elements, [0, 0, -1]));
    const position = transformPoint(elements, [0, 0, 0]);
    places.push({ name: userData.name ?? name, position, direction });
  });
  return { root, places };
}
