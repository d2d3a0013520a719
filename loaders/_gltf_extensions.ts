// Which extensions of glTF are read, which are passed over, and which make a file unreadable.
import type { LoadContext } from "./_context.ts";
import type { GltfObject } from "./_gltf_object.ts";

/** Extensions that are read, or that have no bearing on a still scene's light. */
const UNDERSTOOD = new RegExp(
  "^(KHR_(draco_mesh_compression|lights_punctual|mesh_quantization|meshopt_compression" +
    "|node_visibility|texture_(basisu|transform)|animation_pointer|xmp_json_ld" +
    "|materials_(emissive_strength|ior|pbrSpecularGlossiness|specular|transmission|unlit" +
    "|variants|volume))" +
    "|EXT_(meshopt_compression|mesh_gpu_instancing|texture_(avif|webp)))$",
);

/** Extensions without which surfaces look different, but are all in their place. */
const COSMETIC = /^(KHR_techniques?_webgl$|(KHR|EXT)_materials_)/;

/** Warns, once a load, of an extension that is not read. */
export function warnIfIgnored(name: string, context: LoadContext): void {
  if (UNDERSTOOD.test(name)) return;
  const effect = COSMETIC.test(name) ? "surfaces are lit without it" : "it is ignored";
  context.warnOnce(`extension ${name}`, `the extension ${name} is not supported; ${effect}`);
}

/** Refuses a file that cannot be read without an extension, and warns of the others. */
export function checkExtensions(root: GltfObject): void {
  const { context } = root, required = root.strings("extensionsRequired");
  const lacking = required.find((name) => !UNDERSTOOD.test(name) && !COSMETIC.test(name));
  if (lacking !== undefined) {
    throw context.error(`the required extension ${lacking} is not supported`);
  }
  for (const name of [...required, ...root.strings("extensionsUsed")]) warnIfIgnored(name, context);
}
