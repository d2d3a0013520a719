import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { crc32, deflateSync, inflateSync, zstdCompressSync } from "node:zlib";
import {
  decodeEnvironment,
  decodeImage,
  encodeCompactHdr,
  encodeCubeMap,
  encodeExr,
  encodeImage,
  imageFormatInfo,
  projectRadianceSh,
  projectSh,
} from "../../mod.ts";
import { findProgram } from "../_optional.ts";
import { MAPPED_TGA, MASKED_BMP, RUN_BMP, SMALL_GIF } from "../images/_bitmaps.ts";
import { noise, noisyCube } from "../images/_fixtures.ts";
import { mutateBytes, mutateText, type Mutation, overwriteBytes } from "./_mutate.ts";
import type { Target } from "./_target.ts";

const picture = noise({ width: 18, height: 9 }, "rgba32f");
// Something for run lengths to find.
picture.data.fill(0.5, 40, 300);

/** A picture that decodes is whole, and as surroundings it gives finite light. */
async function read(file: Uint8Array) {
  const { width, height, depth, format, data } = await decodeImage(file);
  const light = await decodeEnvironment(file);
  return () => {
    assertEquals(data.length, width * height * depth * imageFormatInfo(format).channels);
    assert(("levels" in light ? light.levels[0] : light).data.every(Number.isFinite));
    projectSh(light);
  };
}

/** A PNG with what our encoder never writes: a palette, few bits, a transparent colour, passes. */
function handMadePng(colorType: 0 | 3, bits: number): Uint8Array {
  // The seven passes over 3×3 pixels have rows of these widths.
  const rows = [1, 1, 2, 1, 1, 3].flatMap((
    width,
  ) => [1, ...Array(Math.ceil(width * bits / 8)).fill(0)]);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    pngChunk("IHDR", Uint8Array.of(0, 0, 0, 3, 0, 0, 0, 3, bits, colorType, 0, 0, 1)),
    ...colorType === 3 ? [pngChunk("PLTE", Uint8Array.of(255, 0, 0, 0, 0, 255))] : [],
    pngChunk("tRNS", Uint8Array.of(0, 1)),
    pngChunk("IDAT", deflateSync(Uint8Array.from(rows))),
    pngChunk("IEND", new Uint8Array(0)),
  ]);
}

function pngChunk(type: string, body: Uint8Array): Uint8Array {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Our KTX2 file with its levels under Zstandard, and under zlib. */
async function supercompressed(): Promise<Uint8Array[]> {
  const ktx = await import("npm:ktx-parse@2.0.0");
  const plain = await encodeImage(picture, { format: "ktx2" });
  return ([[2, zstdCompressSync], [3, deflateSync]] as const).map(([scheme, compress]) => {
    const file = ktx.read(plain);
    file.supercompressionScheme = scheme;
    for (const level of file.levels) level.levelData = new Uint8Array(compress(level.levelData));
    return ktx.write(file);
  });
}

/** Our picture as OpenImageIO rewrites it with each set of options, if that is installed. */
async function rewritten(type: string, variants: string[]): Promise<Uint8Array[]> {
  const oiiotool = findProgram("oiiotool");
  if (!oiiotool) return [];
  const cwd = Deno.makeTempDirSync();
  try {
    Deno.writeFileSync(`${cwd}/in.exr`, await encodeExr(picture));
    // A time in the header would make each run's samples differ.
    const args = [
      "--nosoftwareattrib",
      "-i",
      "in.exr",
      "--attrib",
      "DateTime",
      "2000:01:01 00:00:00",
    ];
    variants.forEach((options, i) =>
      args.push(...`--dup ${options} -o ${i}.${type} --pop`.split(" "))
    );
    assert(new Deno.Command(oiiotool, { args, cwd }).outputSync().success);
    return variants.map((_, i) => Deno.readFileSync(`${cwd}/${i}.${type}`));
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

/** Damages one chunk, or the rows inside it, and makes its checksum agree. */
const mutatePng: Mutation = (file, random) => {
  if (random() < 0.2) return mutateBytes(file, random);
  const bytes = Buffer.from(file), starts: number[] = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) starts.push(at);
  const start = starts[Math.floor(random() * (starts.length - 1))];
  const end = start + 8 + bytes.readUInt32BE(start),
    type = bytes.toString("latin1", start + 4, start + 8);
  const body = bytes.subarray(start + 8, end);
  const changed = type === "IDAT"
    ? deflateSync(mutateBytes(inflateSync(body), random))
    : overwriteBytes(body, random);
  const chunk = pngChunk(type, changed);
  return new Uint8Array(Buffer.concat([bytes.subarray(0, start), chunk, bytes.subarray(end + 4)]));
};

/** For a header of text before binary data. */
const mutateEither: Mutation = (file, random) =>
  (random() < 0.4 ? mutateText : mutateBytes)(file, random);

function containerTarget(format: "ktx2" | "ktx" | "dds"): Target {
  const cubes = (["half", "float", "byte", "rgb9e5"] as const).map((encoding) => () =>
    encodeCubeMap(noisyCube(4), { format, encoding })
  );
  const samples = () =>
    Promise.all([...cubes.map((make) => make()), encodeImage(picture, { format })]);
  return { samples, mutate: mutateBytes, read };
}

const EXR_VARIANTS = [
  ..."none rle zips piz pxr24 b44a dwaa".split(" ").map((name) => `--compression ${name}`),
  "--compression piz -d float --tile 8 4",
  "--compression dwab --ch R,G,B,A,Z=R,N.Y=G -d half -d Z=float",
];
const radiance = async () => [await encodeImage(picture, { format: "hdr" })];

export const IMAGE_TARGETS: Record<string, Target> = {
  hdr: { samples: radiance, mutate: mutateEither, read },
  hdr_stream: {
    samples: radiance,
    mutate: mutateEither,
    async read(file) {
      const { data } = await projectRadianceSh(
        ReadableStream.from([file.slice(0, 99), file.slice(99)]),
      );
      return () => assertEquals(data.length, 27);
    },
  },
  pfm: {
    samples: async () => [await encodeImage(picture, { format: "pfm" })],
    mutate: mutateEither,
    read,
  },
  exr: {
    samples: async () => [await encodeExr(picture), ...await rewritten("exr", EXR_VARIANTS)],
    mutate: mutateBytes,
    read,
  },
  png: {
    samples: async () => [
      await encodeImage(picture, { format: "png" }),
      handMadePng(3, 2),
      handMadePng(0, 4),
      ...await rewritten("png", ["-d uint16", "--ch R,A -d uint8", "--ch R -d uint16"]),
    ],
    mutate: mutatePng,
    read,
  },
  jpeg: {
    async samples() {
      const { default: jpeg } = await import("npm:jpeg-js@0.4.4");
      return [jpeg.encode(noise({ width: 18, height: 9 }, "rgba8"), 80).data];
    },
    mutate: mutateBytes,
    read,
  },
  gif: { samples: () => [SMALL_GIF], mutate: mutateBytes, read },
  bmp: { samples: () => [RUN_BMP, MASKED_BMP], mutate: mutateBytes, read },
  tga: { samples: () => [MAPPED_TGA], mutate: mutateBytes, read },
  ktx2: containerTarget("ktx2"),
  ktx2_packed: { samples: supercompressed, mutate: mutateBytes, read },
  ktx: containerTarget("ktx"),
  dds: containerTarget("dds"),
  chdr: {
    samples: () => [encodeCompactHdr(picture), encodeCompactHdr(noisyCube(4))],
    mutate: mutateBytes,
    read,
  },
};
