// Basis Universal's own encoder and transcoder, as the peer.
import { NodeBasisEncoder } from "npm:ktx2-encoder@0.6.0";
import { convertImage, type Image } from "../../images/mod.ts";

const RGBA32 = 13;
const encoder = new NodeBasisEncoder();

/** A KTX2 file of a picture, or of the six faces of a cube. */
export async function encodeBasis(faces: Image[], options: object): Promise<Uint8Array> {
  const { width, height } = faces[0];
  const pixels = faces.map((face) => convertImage(face, "rgba8").data);
  const log = console.log;
  // It reports each slice, and keeps the function that it finds when it starts.
  console.log = () => {};
  try {
    return await encoder.encode(faces.length === 6 ? pixels : pixels[0], {
      isKTX2File: true,
      imageDecoder: (data: Uint8Array) => Promise.resolve({ width, height, data }),
      ...options,
    });
  } finally {
    console.log = log;
  }
}

/** The RGBA bytes of all faces of a level, or undefined if the transcoder refuses them. */
export async function transcodeBasis(bytes: Uint8Array, level = 0): Promise<number[] | undefined> {
  const file = new (await encoder.init()).KTX2File(bytes), faces: number[][] = [];
  try {
    file.startTranscoding();
    for (let face = 0; face < file.getFaces(); face++) {
      const data = new Uint8Array(file.getImageTranscodedSizeInBytes(level, 0, face, RGBA32));
      if (!file.transcodeImage(data, level, 0, face, RGBA32, 0, -1, -1)) return;
      faces.push([...data]);
    }
    return faces.flat();
  } finally {
    file.close();
    file.delete();
  }
}
