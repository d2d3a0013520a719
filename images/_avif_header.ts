// An AVIF file is a tree of boxes. Its items share a list of properties, such as their sizes.
import { toLatin1, viewOf } from "./bytes.ts";
import { badImage, truncated } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

/** What the boxes of an AVIF file say of its main picture. The size is that before any turn. */
export interface AvifHeader extends ImageSize {
  hasAlpha: boolean;
  /** Quarter turns to the left. */
  turns: number;
  /** The flip that follows the turns. */
  flip?: "vertical" | "horizontal";
  /** Whether the values are on the PQ or HLG curve. */
  highRange: boolean;
}

type Box = { type: string; body: Uint8Array };

const PQ = 16, HLG = 18;

/** Reads the properties of an AVIF file's main picture. */
export function parseAvifHeader(bytes: Uint8Array, options: DecodeImageOptions): AvifHeader {
  const boxesIn = (body: Uint8Array): Box[] => {
    const view = viewOf(body), boxes: Box[] = [];
    for (let at = 0; at + 8 <= body.length;) {
      const short = view.getUint32(at), long = short === 1 && at + 16 <= body.length;
      const length = long ? Number(view.getBigUint64(at + 8)) : short || body.length - at;
      const offset = body.byteOffset - bytes.byteOffset + at;
      if (length < 8) throw badImage("an AVIF box is damaged", options, offset);
      if (at + length > body.length) throw truncated("an AVIF box", options, offset);
      const type = toLatin1(body.subarray(at + 4, at + 8));
      boxes.push({ type, body: body.subarray(at + (long ? 16 : 8), at += length) });
    }
    return boxes;
  };
  const find = (boxes: Box[], type: string, length = 1) =>
    boxes.find((box) => box.type === type && box.body.length >= length)?.body;
  const need = (boxes: Box[], type: string, length = 1) => {
    const body = find(boxes, type, length);
    if (body) return body;
    throw badImage(`the AVIF is truncated or damaged: it has no box "${type}"`, options);
  };
  const top = boxesIn(bytes), meta = boxesIn(need(top, "meta").subarray(4));
  if (!find(meta, "idat")) need(top, "mdat");
  const primary = need(meta, "pitm", 6), group = boxesIn(need(meta, "iprp"));
  const all = boxesIn(need(group, "ipco"));
  const item = viewOf(primary).getUint16(primary.length - 2);
  const own = propertyNumbers(need(group, "ipma", 8), item).flatMap((i) => all[i - 1] ?? []);
  const size = viewOf(need(own, "ispe", 12)), mirror = find(own, "imir");
  const has = (boxes: Box[], type: string, test: (head: string) => boolean) =>
    boxes.some((box) => box.type === type && test(toLatin1(box.body.subarray(0, 64))));
  const isHigh = (head: string) =>
    head.startsWith("nclx") && [PQ, HLG].includes(head.charCodeAt(7));
  return {
    width: size.getUint32(4),
    height: size.getUint32(8),
    depth: 1,
    hasAlpha: has(all, "auxC", (head) => /:alpha|:auxid:1/.test(head)),
    turns: (find(own, "irot")?.[0] ?? 0) & 3,
    flip: mirror && (mirror[0] & 1 ? "horizontal" : "vertical"),
    highRange: has(own, "colr", isHigh),
  };
}

/** The numbers, from 1, of the properties that an association box gives an item. */
function propertyNumbers(box: Uint8Array, item: number): number[] {
  const view = viewOf(box), idBytes = box[0] === 0 ? 2 : 4, step = box[3] & 1 ? 2 : 1;
  for (let at = 8; at + idBytes < box.length;) {
    const id = view.getUint16(at + idBytes - 2), count = box[at + idBytes];
    const start = at + idBytes + 1;
    at = start + count * step;
    if (id !== item || at > box.length) continue;
    // The top bit says whether a reader must understand the property.
    return Array.from(
      { length: count },
      (_, i) => step === 1 ? box[start + i] & 0x7f : view.getUint16(start + 2 * i) & 0x7fff,
    );
  }
  return [];
}
