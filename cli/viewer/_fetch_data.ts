import { unpack } from "./packing.ts";
import { decodeCompactHdr } from "../../images/decode_compact_hdr.ts";
import type { HalfImage } from "./view_data.ts";

/** The top of the site; the page's modules are in a folder below it. */
export const SITE = new URL("..", import.meta.url);

/** The bytes of a file of `data/`. An exported site holds the large ones gzipped. */
export async function fetchData(name: string): Promise<ArrayBuffer> {
  const response = await fetch(new URL(`data/${name}`, SITE), { cache: "no-cache" });
  if (!response.ok) {
    const isOurs = response.status === 500;
    throw new Error(isOurs ? await response.text() : `data/${name}: status ${response.status}`);
  }
  const buffer = await response.arrayBuffer(), [first, second, third] = new Uint8Array(buffer);
  // No packed file starts so, as its first word is a multiple of four.
  if (first !== 0x1f || second !== 0x8b || third !== 8) return buffer;
  const stream = new Blob([buffer]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(stream).arrayBuffer();
}

/** A cube map or a page of the atlas. */
export async function fetchImage(name: string): Promise<HalfImage> {
  const buffer = await fetchData(name);
  return name.endsWith(".chdr") ? decodeCompactHdr(new Uint8Array(buffer)) : unpack(buffer);
}
