import { gltfSourceOf } from "../loaders/gltf_source.ts";
import type { Scene } from "../scene/scene.ts";
import { InputError } from "../streams/input_error.ts";
import { messageOf } from "../streams/runtime.ts";
import { addLightmapUvs } from "./_add_lightmap_uvs.ts";
import { convertScene } from "./_convert_scene.ts";
import { embedOcclusion, embedUnlit } from "./_embed_light.ts";
import { type Draft, importToolkit } from "./_gltf_transform.ts";
import { readDocument } from "./_read_document.ts";
import { writeDocument } from "./_write_document.ts";
import type { EncodeGltfOptions } from "./encode_gltf.ts";

function checkOptions({ format = "glb", layout, occlusion, unlit }: EncodeGltfOptions): void {
  if (format !== "glb" && format !== "gltf") {
    throw new RangeError(`format must be "glb" or "gltf", not "${format}"`);
  }
  if (occlusion && unlit) throw new RangeError("occlusion and unlit do not go together");
  const pages = occlusion ?? unlit;
  if (pages && pages.length !== layout?.pages.length) {
    throw new RangeError(
      `${unlit ? "unlit" : "occlusion"} needs the layout that its pages were baked for`,
    );
  }
}

/** Does the work of `encodeGltf`, which imports it on first use. */
export async function encodeScene(
  scene: Scene,
  options: EncodeGltfOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options);
  const { format = "glb", layout, occlusion, unlit, exposure = 1, onWarning = options.onNote } =
    options;
  const said = new Set<string>(), source = gltfSourceOf(scene);
  const warn = (message: string): void => {
    if (!said.has(message)) onWarning?.(message);
    said.add(message);
  };
  const tools = { ...await importToolkit(), warn };
  const draft: Draft = source
    // The loader passes over faults in what it does not need, such as animations.
    ? await readDocument(source, tools).catch((cause) => {
      throw new InputError(
        `it has a fault that keeps it from being written again: ${messageOf(cause)}`,
        { file: source.file, cause },
      );
    })
    : { ...tools, document: new tools.core.Document(), places: new Map(), origins: new Map() };
  await convertScene(scene, { draft, source });
  const primitives = layout ? addLightmapUvs(draft, layout) : [];
  if (occlusion) await embedOcclusion(draft, { primitives, pages: occlusion });
  if (unlit) await embedUnlit(draft, { primitives, pages: unlit, exposure });
  return await writeDocument(draft, format);
}
