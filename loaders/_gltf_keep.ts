import type { ViewReader } from "./_gltf_buffers.ts";
import type { GltfObject } from "./_gltf_object.ts";
import { type GltfSource, keepGltfSource } from "./gltf_source.ts";

/** Reads what the scene did not need, such as occlusion textures, and keeps the whole file. */
export async function keepDocument(
  root: GltfObject,
  { readView, ...read }: Pick<GltfSource, "json" | "tree" | "places"> & { readView: ViewReader },
): Promise<void> {
  const { context } = root;
  const images = await Promise.all(
    root.objects("images").map(async (image) => {
      const view = image.link("bufferView", "bufferViews");
      if (view) return readView(view);
      return (await context.readFile(image.string("uri") ?? [], "texture"))?.bytes;
    }),
  );
  const views = root.objects("bufferViews").map(readView);
  keepGltfSource({ ...read, file: context.file, views, images });
}
