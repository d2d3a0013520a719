// @internal Shared between modules; no part of the public API.
import { parseAvifHeader } from "./_avif_header.ts";
import { toLatin1, viewOf } from "./bytes.ts";
import { parseExrHeader } from "./_exr_header.ts";
import { isFrameMarker, jpegSegments } from "./_jpeg_segments.ts";
import { parseRadianceHeader } from "./radiance_header.ts";
import { parseWebpHeader } from "./_webp_header.ts";
import { detectImageType } from "./detect_image_type.ts";

type Size = { width: number; height: number };

/** The size that an image file's header declares, or undefined if it is no image or is damaged. */
export function readImageSize(bytes: Uint8Array): Size | undefined {
  try {
    const { width = 0, height = 0 } = declaredSize(bytes) ?? {};
    return width > 0 && height > 0 ? { width, height } : undefined;
  } catch {
    return undefined;
  }
}

function declaredSize(bytes: Uint8Array): Size | undefined {
  const view = viewOf(bytes);
  const shorts = (at: number) => ({
    width: view.getUint16(at, true),
    height: view.getUint16(at + 2, true),
  });
  const longs = (widthAt: number, heightAt: number, littleEndian = true) => ({
    width: view.getInt32(widthAt, littleEndian),
    height: Math.abs(view.getInt32(heightAt, littleEndian)) || 1,
  });
  switch (detectImageType(bytes)) {
    case "png":
      return longs(16, 20, false);
    case "jpeg":
      for (const { marker, body } of jpegSegments(bytes)) {
        if (!isFrameMarker(marker)) continue;
        return { width: viewOf(body).getUint16(3), height: viewOf(body).getUint16(1) };
      }
      return;
    case "webp":
      return parseWebpHeader(bytes, {});
    case "avif": {
      const { width, height, turns } = parseAvifHeader(bytes, {});
      return turns % 2 ? { width: height, height: width } : { width, height };
    }
    case "ktx2":
      return longs(20, 24);
    case "ktx":
      return longs(36, 40, bytes[12] === 1);
    case "dds":
      return longs(16, 12);
    case "chdr":
      return longs(8, 12);
    case "gif":
      return shorts(6);
    case "bmp":
      return bytes[14] === 12 ? shorts(18) : longs(18, 22);
    case "tga":
      return shorts(12);
    case "hdr":
      return parseRadianceHeader(bytes, {});
    case "exr":
      return parseExrHeader(bytes, {}).display;
    case "pfm": {
      const [, width, height] = toLatin1(bytes.subarray(0, 4096)).replace(/#.*/g, "").split(/\s+/);
      return { width: Number(width), height: Number(height) };
    }
  }
}
