// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// @shared
// Packs charts into one page: each in turn goes where, of its four turns, it ends highest up.
import { Floats, Ints, mark, openStack, release, takeFilled } from "./_list.as.ts";
import { drawMask } from "./_pack_mask.as.ts";
import { findPlace, foundX, foundY, openPage, stamp } from "./_pack_page.as.ts";

// Sizes fall into so many classes, four to an octave.
const CLASSES = 64;

// For each class of mask: the row down to which it has been searched for, and how many times.
let reached = changetype<Ints>(0), searches = changetype<Ints>(0);
let usedWidth = 0, usedHeight = 0;

// @inline
function classOf(size: i32): i32 {
  const shift = max(29 - clz(size), 0);
  return 4 * shift + (size >> shift);
}

// `item` has the address of an outline's edges, their number, and its width and height as floats.
// Writes x, y and the number of quarter turns over them.
function place(item: Ints, gap: i32): bool {
  const edges = changetype<Floats>(item[0]), size = changetype<Floats>(item.at(2));
  const lying = drawMask(edges, item[1], size[0], size[1], false);
  const standing = drawMask(edges, item[1], size[0], size[1], true);
  let end = i32.MAX_VALUE, best = -1, x = 0, y = 0;
  for (let turned = 0; turned < 2; turned++) {
    const mask = turned ? standing : lying;
    const kind = 2 * (CLASSES * classOf(mask.width) + classOf(mask.height)) + i32(mask.full);
    // Where a mask much like this one found no room, this one is unlikely to. Now and then it looks.
    const count = searches[kind], isExact = mask.full && max(mask.width, mask.height) < 8;
    const from = isExact || count & count - 1 ? reached[kind] : 0;
    searches[kind] = count + 1;
    let searched = max(end - mask.height, from);
    for (let turns = turned; turns < (mask.full ? 2 : 4); turns += 2) {
      if (!findPlace(mask, turns > 1, from, end - 1)) continue;
      best = turns, x = foundX, y = foundY, end = y + mask.height, searched = y;
    }
    if (best >= 0) reached[kind] = mask.full ? searched : max(searched - mask.height / 2, 0);
  }
  if (best < 0) return false;
  const mask = best & 1 ? standing : lying;
  stamp(mask, best > 1, x, y, gap);
  usedWidth = max(usedWidth, x + mask.width), usedHeight = max(usedHeight, end);
  item[0] = x, item[1] = y, item[2] = best;
  return true;
}

/**
 * Places the `count` items that follow four words of scratch, until one does not fit. Those words get
 * how many were placed, and the width and height that they use.
 */
export function pack(
  scratch: Ints,
  scratchBytes: usize,
  count: i32,
  width: i32,
  height: i32,
  gap: i32,
): i32 {
  openStack(scratch.at(4 + 4 * count), scratch.at(0) + scratchBytes);
  reached = takeFilled<i32>(2 * CLASSES * CLASSES, 0);
  searches = takeFilled<i32>(2 * CLASSES * CLASSES, 0);
  openPage(width, height);
  usedWidth = usedHeight = 0;
  let placed = 0;
  for (
    const marked = mark();
    placed < count && place(scratch.from(4 + 4 * placed), gap);
    placed++
  ) {
    release(marked);
  }
  scratch[0] = placed, scratch[1] = usedWidth, scratch[2] = usedHeight;
  return 16 + 16 * count;
}
