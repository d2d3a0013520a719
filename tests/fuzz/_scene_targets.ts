import { assert } from "@std/assert";
import { gzipSync } from "node:zlib";
import {
  bakeOnCpu,
  deserializeComponent,
  loadScene,
  Scene,
  serializeComponent,
} from "../../mod.ts";
import { bytesOf, type Files, png } from "../loaders/_files.ts";
import { binaryPly, binaryStl, TEXT_SAMPLES } from "../loaders/_samples.ts";
import { gltfSample, mutateGlb } from "./_gltf_samples.ts";
import { mutateBytes, mutateJson, mutateText } from "./_mutate.ts";
import type { Target } from "./_target.ts";
import * as x3d from "./_x3d_samples.ts";

const OBJ = `mtllib a.mtl
v 0 0 0\nv 2 0 0 1 0 0\nv 2 2 0\nv 1 1 0.5\nv 0 2 0\nvt 0 0\nvt 1 0.5\nvn 0 0 1
o roof\ng a b\nusemtl glow\ns 1\nf 1/1/1 2/2/1 3/1/1 \\\n 4/2/1 5/1/1
usemtl plain\ns off\nf -1//1 -2//1 -3//1\nf 1 3 5\nl 1 2 3\np 4\n`;
const MTL = `newmtl glow\nKd 0.5 0.5 1\nKe 1 2 3\nd 0.75\nillum 2
map_Kd -s 2 2 1 -o 0.5 0 -clamp on a.png\nmap_d -imfchan m a.png\nmap_Ke a.png
newmtl plain\nKd xyz 0.5\nTr 0.25\n`;
const PLY = `ply\nformat ascii 1.0\ncomment TextureFile a.png\nelement vertex 4
${"x y z nx ny nz s t".split(" ").map((name) => `property float ${name}`).join("\n")}
property uchar red\nproperty uchar green\nproperty uchar blue
element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord
element tristrips 1\nproperty list int int vertex_indices
element edge 1\nproperty int vertex1\nproperty int vertex2\nend_header
${["0 0", "1 0", "1 1", "0 1"].map((xy) => `${xy} 0 0 0 1 ${xy} 255 128 0`).join("\n")}
4 0 1 2 3 8 0 0 1 0 1 1 0 1\n5 0 1 2 3 -1\n0 2\n`;

const BESIDE: Files = {
  "a.png": await png(255, 0, 0, 255, 0, 255, 0, 64),
  "a.mtl": MTL,
  "part.wrl": x3d.PART,
};

/** A scene that loads can be measured and baked, to finite light. */
async function use(scene: Scene): Promise<void> {
  const { area } = scene.stats();
  assert(!Number.isNaN(area), "The area is NaN");
  const { cubeMap, sh } = await bakeOnCpu(scene, { size: 2, samples: 4, bounces: 3, threads: 1 });
  assert([...cubeMap.levels[0].data, ...sh.data].every(Number.isFinite), "The light is not finite");
}

/** Loads from memory alone: with a resolver, no name in a file reaches the disk or the network. */
function load(bytes: Uint8Array, file: string, files: Files = BESIDE): Promise<Scene> {
  const resolver = (name: string) => Object.hasOwn(files, name) ? bytesOf(files[name]) : undefined;
  return loadScene(bytes, { file, resolver });
}

function sceneTarget(file: string, mutate: Target["mutate"], samples: Target["samples"]): Target {
  const read = async (bytes: Uint8Array) => use.bind(null, await load(bytes, file));
  return { samples, mutate, read };
}

async function glbSamples(): Promise<Uint8Array[]> {
  const { COMPRESSIONS, writeSphere } = await import("../loaders/_compressed_gltf.ts");
  return Promise.all(Object.values(COMPRESSIONS).map(writeSphere));
}

export const SCENE_TARGETS: Record<string, Target> = {
  vrml1: sceneTarget("a.wrl", mutateText, () => [x3d.VRML1_SAMPLE]),
  vrml97: sceneTarget("a.wrl", mutateText, () => x3d.VRML97_SAMPLES),
  x3d_classic: sceneTarget("a.x3dv", mutateText, () => [x3d.X3D_CLASSIC_SAMPLE]),
  x3d_xml: sceneTarget("a.x3d", mutateText, () => [x3d.X3D_XML_SAMPLE]),
  gzip: sceneTarget("a.wrz", mutateBytes, () => [gzipSync(x3d.PART)]),
  gltf: sceneTarget("a.gltf", mutateJson, () => [gltfSample()]),
  glb: sceneTarget("a.glb", mutateGlb, glbSamples),
  obj: sceneTarget("a.obj", mutateText, () => [OBJ]),
  ply_text: sceneTarget("a.ply", mutateText, () => [PLY, TEXT_SAMPLES.ply]),
  ply_binary: sceneTarget("a.ply", mutateBytes, () => [binaryPly("little"), binaryPly("big")]),
  stl_text: sceneTarget("a.stl", mutateText, () => [TEXT_SAMPLES.stl]),
  stl_binary: sceneTarget("a.stl", mutateBytes, () => [binaryStl("COLOR=", { spare: 31 })]),
  mtl: {
    samples: () => [MTL],
    mutate: mutateText,
    read: async (mtl) =>
      use.bind(null, await load(bytesOf(OBJ), "a.obj", { ...BESIDE, "a.mtl": mtl })),
  },
  components: {
    samples: () =>
      Promise.all(
        [x3d.VRML1_SAMPLE, x3d.VRML97_SAMPLES[1], gltfSample()].map(async (text) =>
          serializeComponent(await load(bytesOf(text), "scene"))
        ),
      ),
    mutate: mutateJson,
    read: (file) =>
      use.bind(null, deserializeComponent(new TextDecoder().decode(file), { root: Scene })),
  },
};
