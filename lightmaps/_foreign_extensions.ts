// glTF-Transform drops the extensions that it does not know, such as KHR_animation_pointer. They are
// copied from the JSON that was read to the JSON that is written. Nodes, meshes, materials and
// cameras keep their numbers on the way, textures are numbered anew, and nothing else can be followed.
import type { Document, Draft, GltfJson, Property } from "./_gltf_transform.ts";

type Extensible = { extensions?: Record<string, unknown> };
type TextureJson = NonNullable<GltfJson["textures"]>[number];

/** Each property of a document with its object in the JSON. */
export function* pairProperties(
  document: Document,
  json: GltfJson,
): Generator<[Property, Extensible]> {
  function* zip(properties: Property[], objects: Extensible[] = []) {
    for (const [i, one] of properties.entries()) yield [one, objects[i]] as [Property, Extensible];
  }
  const root = document.getRoot();
  yield [root, json];
  yield* zip(root.listScenes(), json.scenes);
  yield* zip(root.listNodes(), json.nodes);
  yield* zip(root.listCameras(), json.cameras);
  yield* zip(root.listSkins(), json.skins);
  yield* zip(root.listMaterials(), json.materials);
  yield* zip(root.listTextures(), json.images);
  yield* zip(root.listMeshes(), json.meshes);
  yield* zip(root.listAnimations(), json.animations);
  for (const [i, mesh] of root.listMeshes().entries()) {
    yield* zip(mesh.listPrimitives(), json.meshes![i].primitives);
  }
  for (const [i, animation] of root.listAnimations().entries()) {
    yield* zip(animation.listChannels(), json.animations![i].channels?.map(({ target }) => target));
  }
}

/** The objects that name a texture's images: the texture itself, and its extensions. */
function imageHolders(texture: TextureJson): { source?: number }[] {
  return [texture, ...Object.values(texture.extensions ?? {}) as { source?: number }[]];
}

/** Gives the written number of each image that was read. */
function imageNumbers(
  { document, origins, original }: Draft,
): (image?: number) => number | undefined {
  const written = new Map(document.getRoot().listTextures().map((one, i) => [origins.get(one), i]));
  return (image) => image === undefined ? undefined : written.get(original!.images?.[image]);
}

/** Gives a texture in WebP or the like the PNG or JPEG back that it had for other readers. */
function restoreFallbacks(json: GltfJson, draft: Draft): void {
  const numberOf = imageNumbers(draft),
    fallbacks = new Map<number | undefined, number | undefined>();
  for (const texture of draft.original!.textures ?? []) {
    const [plain, ...others] = imageHolders(texture).map(({ source }) => numberOf(source));
    for (const other of others) if (other !== undefined) fallbacks.set(other, plain);
  }
  for (const texture of json.textures ?? []) {
    texture.source ??= fallbacks.get(imageHolders(texture)[1]?.source);
  }
}

/** Copies the data of an extension, and adds the textures that it names to the JSON. */
function carry(value: unknown, { json, draft }: { json: GltfJson; draft: Draft }): unknown {
  const { textures, samplers } = draft.original!;
  return JSON.parse(JSON.stringify(value), (key, field) => {
    if (!/texture$/i.test(key) || !textures?.[field?.index]) return field;
    const texture = structuredClone(textures[field.index]), numberOf = imageNumbers(draft);
    for (const holder of imageHolders(texture)) holder.source = numberOf(holder.source);
    if (texture.sampler !== undefined) {
      texture.sampler = (json.samplers ??= []).push(samplers![texture.sampler]) - 1;
    }
    return { ...field, index: (json.textures ??= []).push(texture) - 1 };
  });
}

/** Puts back into written JSON what glTF-Transform has left out. */
export function restoreForeign(json: GltfJson, draft: Draft): void {
  const { original, origins, extensions } = draft;
  if (!original) return;
  restoreFallbacks(json, draft);
  const known = new Set(extensions.ALL_EXTENSIONS.map((one) => one.EXTENSION_NAME));
  known.add("KHR_meshopt_compression");
  const foreign = new Set(original.extensionsUsed?.filter((name) => !known.has(name)));
  if (!foreign.size) return;
  const found: { name: string; data: unknown; holder: Extensible }[] = [];
  for (const [property, holder] of pairProperties(draft.document, json)) {
    for (const [name, data] of Object.entries(origins.get(property)?.extensions ?? {})) {
      if (!foreign.has(name)) continue;
      found.push({ name, data, holder });
      if (!/"(bufferView|accessor|attributes|indices|shaders)":/.test(JSON.stringify(data))) {
        continue;
      }
      foreign.delete(name);
      draft.warn(`the extension ${name} has binary data that is not understood, and is left out`);
    }
  }
  for (const { name, data, holder } of found) {
    if (foreign.has(name)) (holder.extensions ??= {})[name] = carry(data, { json, draft });
  }
  for (const name of foreign) {
    (json.extensionsUsed ??= []).push(name);
    if (original.extensionsRequired?.includes(name)) (json.extensionsRequired ??= []).push(name);
  }
}
