import { toLatin1 } from "./bytes.ts";
import { badImage, truncated } from "./decoding.ts";
import { isFrameMarker, type JpegSegment, jpegSegments, START_OF_SCAN } from "./_jpeg_segments.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

/** One plane of a JPEG. */
export interface JpegComponent {
  id: number;
  /** Its blocks across and down in a unit. */
  across: number;
  down: number;
  /** The number of its quantization table. */
  quantizer: number;
}

/** What the segments before a JPEG's first scan say. */
export interface JpegFrame extends ImageSize {
  progressive: boolean;
  components: JpegComponent[];
  /** The most blocks that a component has across and down in a unit. */
  across: number;
  down: number;
  /** Whether the first three components are luma and chroma. */
  isLuma: boolean;
}

const JFIF = 0xe0, ADOBE = 0xee, PROGRESSIVE = 0xc2;

/** Reads the header of a JPEG's frame, and works out its colours as browsers do. */
export function parseJpegFrame(bytes: Uint8Array, options: DecodeImageOptions): JpegFrame {
  let header: JpegSegment | undefined, isJfif = false, transform: number | undefined;
  for (const segment of jpegSegments(bytes)) {
    const { marker, body, offset } = segment, name = toLatin1(body.subarray(0, 5));
    if (marker === JFIF && name === "JFIF\0") isJfif = true;
    else if (marker === ADOBE && name === "Adobe") transform = body[11];
    else if (isFrameMarker(marker)) {
      if (marker > PROGRESSIVE || body[0] !== 8 || header) {
        const reason = "only 8-bit baseline and progressive JPEG with one frame is read";
        throw badImage(reason, options, offset);
      }
      header = segment;
    } else if (marker === START_OF_SCAN) {
      if (!header) throw badImage("the JPEG has no frame", options, offset);
      const components = readComponents(header, options);
      const namesRgb = String.fromCharCode(...components.map(({ id }) => id)) === "RGB";
      const isLuma = transform === undefined
        ? components.length === 3 && !namesRgb
        : transform !== 0 || (isJfif && components.length === 3 && !namesRgb);
      return {
        width: header.body[3] << 8 | header.body[4],
        height: header.body[1] << 8 | header.body[2],
        depth: 1,
        progressive: header.marker === PROGRESSIVE,
        components,
        across: Math.max(...components.map(({ across }) => across)),
        down: Math.max(...components.map(({ down }) => down)),
        isLuma,
      };
    }
  }
  throw truncated("the JPEG's headers, before its pixels", options, bytes.length);
}

function readComponents({ body, offset }: JpegSegment, options: DecodeImageOptions) {
  const count = body[5];
  if (![1, 3, 4].includes(count)) {
    throw badImage(`a JPEG has 1, 3 or 4 components, not ${count ?? 0}`, options, offset);
  }
  return Array.from({ length: count }, (_, i): JpegComponent => {
    const [id, steps, quantizer] = body.subarray(6 + 3 * i), across = steps >> 4, down = steps & 15;
    if (!(quantizer < 4 && across >= 1 && across <= 4 && down >= 1 && down <= 4)) {
      throw badImage("the JPEG's frame header is damaged", options, offset);
    }
    return count === 1 ? { id, across: 1, down: 1, quantizer } : { id, across, down, quantizer };
  });
}
