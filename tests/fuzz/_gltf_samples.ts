import { Buffer } from "node:buffer";
import { GltfBuilder } from "../loaders/_gltf_builder.ts";
import { mutateBytes, mutateJson, type Mutation, overwriteBytes } from "./_mutate.ts";

/** A glTF file that uses most of what the reader knows. It names the picture `a.png`. */
export function gltfSample(): string {
  const file = new GltfBuilder(), identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const attributes = {
    POSITION: 0,
    NORMAL: file.accessor("VEC3", Int8Array.of(0, 0, 127, 0, 0, 127, 0, 9, 99), {
      normalized: true,
    }),
    TEXCOORD_0: file.floats("VEC2", 0, 0, 1, 0, 0, 1),
    COLOR_0: file.accessor("VEC4", new Uint16Array(12).fill(50000), { normalized: true }),
    JOINTS_0: file.accessor("VEC4", new Uint8Array(12)),
    WEIGHTS_0: file.floats("VEC4", ...identity.slice(0, 12)),
  };
  const indices = file.accessor("SCALAR", Uint16Array.of(0, 1, 2, 2, 1, 0));
  const sparse = {
    count: 1,
    indices: { bufferView: file.view(Uint32Array.of(1)), componentType: 5125 },
    values: { bufferView: file.view(Float32Array.of(0, 0, 1)), byteOffset: 0 },
  };
  const moved = file.accessors.push({ type: "VEC3", componentType: 5126, count: 3, sparse }) - 1;
  const offsets = file.floats("VEC3", 0, 0, 1, 0, 0, 2), bind = file.floats("MAT4", ...identity);
  Object.assign(file.bufferViews[0], { byteStride: 12 });
  const transform = { offset: [0.5, 0], scale: [2, 2], rotation: 1 };
  const texture = { index: 0, texCoord: 0, extensions: { KHR_texture_transform: transform } };
  const spot = { innerConeAngle: 0.2, outerConeAngle: 1 };
  return JSON.stringify(file.json({}, {
    scene: 0,
    scenes: [{ nodes: [0, 3, 4] }],
    nodes: [
      { children: [1, 2], translation: [0, 1, 0], rotation: [0, 0.6, 0, 0.8], scale: [1, 2, 1] },
      { mesh: 0, skin: 0, weights: [0.5] },
      { camera: 0, matrix: identity },
      { translation: [0, 1, 5], extensions: { KHR_lights_punctual: { light: 0 } } },
      {
        mesh: 1,
        extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: offsets } } },
      },
    ],
    meshes: [
      { primitives: [{ attributes, indices, material: 0, targets: [{ POSITION: moved }] }] },
      { primitives: [1, 5, 6].map((mode) => ({ attributes: { POSITION: 0 }, mode, material: 0 })) },
    ],
    skins: [{ joints: [2], inverseBindMatrices: bind }],
    cameras: [{ type: "perspective", perspective: { yfov: 1, znear: 0.1 } }],
    materials: [{
      pbrMetallicRoughness: { baseColorFactor: [1, 0.5, 0.5, 0.9], baseColorTexture: texture },
      emissiveFactor: [1, 1, 0],
      emissiveTexture: { index: 0 },
      alphaMode: "MASK",
      alphaCutoff: 0.25,
      extensions: { KHR_materials_emissive_strength: { emissiveStrength: 2 } },
    }],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ wrapS: 33648, wrapT: 33071, magFilter: 9728 }],
    images: [{ uri: "a.png" }],
    extensions: {
      KHR_lights_punctual: { lights: [{ type: "spot", intensity: 9, range: 20, spot }] },
    },
  }));
}

/** Damages a GLB file's container, its JSON or its data. */
export const mutateGlb: Mutation = (file, random) => {
  const kind = random(), dataChunk = 20 + Buffer.from(file).readUInt32LE(12);
  if (kind < 0.2) return mutateBytes(file, random);
  let json = file.subarray(20, dataChunk), data = file.subarray(dataChunk + 8);
  if (kind < 0.6) json = mutateJson(json, random);
  else data = overwriteBytes(data, random);
  const padding = Buffer.alloc(-json.length & 3, " ");
  const dataHeader = file.subarray(dataChunk, dataChunk + 8);
  const joined = Buffer.concat([file.subarray(0, 20), json, padding, dataHeader, data]);
  joined.writeUInt32LE(joined.length, 8);
  joined.writeUInt32LE(json.length + padding.length, 12);
  return new Uint8Array(joined);
};
