export const START_OF_IMAGE = 0xd8, END_OF_IMAGE = 0xd9, START_OF_SCAN = 0xda;

/** A marker of a JPEG file, and the bytes that its length covers. */
export interface JpegSegment {
  marker: number;
  body: Uint8Array;
  /** Where its marker starts. */
  offset: number;
  /** Where its body ends. */
  end: number;
}

/** Whether a marker starts the header of a frame, of any coding. */
export function isFrameMarker(marker: number): boolean {
  return marker >> 4 === 0xc && (marker === 0xc0 || marker % 4 !== 0);
}

/** The whole segments of a file, up to its end marker. Bytes between them are passed over. */
export function* jpegSegments(bytes: Uint8Array): Generator<JpegSegment> {
  for (let at = 2; (at = bytes.indexOf(0xff, at)) >= 0 && at + 1 < bytes.length;) {
    const offset = at, marker = bytes[++at];
    // Stuffed bytes, padding and restart markers have no length.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= START_OF_IMAGE)) continue;
    if (marker === END_OF_IMAGE) {
      return yield { marker, body: bytes.subarray(0, 0), offset, end: at + 1 };
    }
    const end = at + 1 + Math.max(2, bytes[at + 1] << 8 | bytes[at + 2]);
    if (end > bytes.length) return;
    yield { marker, body: bytes.subarray(at + 3, end), offset, end };
    at = end;
  }
}
