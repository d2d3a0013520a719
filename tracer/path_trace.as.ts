// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @shared
// The CPU's scheduler. It keeps a wave of paths in flight, and runs one stage of `_cpu_stages.wgsl`
// at a time over all that wait for it, so that shading fills four lanes and rays overlap.
//
// A path's light is added up in the same order whatever else is in its wave: a reflection's shadow
// rays all end before the next reflection is shaded, and stages take entries in the order of a queue.
import { setSpareRows } from "./_lanes.as.ts";
import { ARENA_BYTES, traverse } from "./_traverse.as.ts";
import * as shading from "./shading.as.ts";

/** Few enough for their entries to stay in the second cache. */
const WAVE: u32 = 512;
/** Three for each path that is shaded, and for each that starts. */
const MOST_SHADOWS: u32 = 6 * WAVE;
const HIT: u32 = 16 * shading.RAY_ROWS;
const WAITING: u32 = HIT + 16 * shading.HIT_ROWS;
const PATH_ENTRY: u32 = WAITING + 16 * shading.PATH_ROWS;
const SHADOW_ENTRY: u32 = WAITING + 16 * shading.SHADOW_ROWS;

// A thread's scratch. A call's input and its output are at the start. Queues come in pairs: a stage
// reads one and fills the other.
const JOB: u32 = shading.EXCHANGE_BYTES;
const SPARE: u32 = JOB + 256;
const ARENA: u32 = SPARE + 256;
const LISTS: u32 = ARENA + ARENA_BYTES;
const PATHS: u32 = LISTS + 16 * (MOST_SHADOWS + 4);
const SHADOWS: u32 = PATHS + 2 * WAVE * PATH_ENTRY;
const OUTCOMES: u32 = SHADOWS + 2 * MOST_SHADOWS * SHADOW_ENTRY;
const VISITS: u32 = OUTCOMES + shading.MOST_SLOTS * shading.OUTCOME_ROWS * 16;
if (VISITS + shading.EXCHANGE_BYTES > shading.SCRATCH_BYTES) ERROR("The scratch is too small");

let scratch: usize = 0;

// @inline
function field(word: u32): u32 {
  return load<u32>(scratch + JOB + 4 * word);
}

// @inline
function setField(word: u32, value: u32): void {
  store<u32>(scratch + JOB + 4 * word, value);
}

/** Has the stages fill the other queue of a pair, and gives the address of the one they have filled. */
function swap(pointer: u32, counter: u32, pair: u32, bytes: u32): usize {
  const filled = field(pointer) << 4, first = scratch + pair;
  setField(pointer, (filled == first ? first + bytes : first) >> 4);
  setField(counter, 0);
  return filled;
}

/** Appends the addresses of a queue's entries to a list. */
function listAll(to: usize, queue: usize, count: u32, bytes: u32): usize {
  for (const end = queue + count * bytes; queue < end; queue += bytes, to += 4) {
    store<u32>(to, queue);
  }
  return to;
}

/** Makes the stages' list of the entries in which a word, taken as signed, is from `least` to `most`. */
function listWhere(queue: usize, count: u32, bytes: u32, word: u32, least: i32, most: i32): u32 {
  const list = scratch + LISTS;
  let to = list;
  for (const end = queue + count * bytes; queue < end; queue += bytes) {
    store<u32>(to, queue >> 4);
    to += 16 * u32(u32(load<i32>(queue + HIT + 4 * word) - least) <= u32(most - least));
  }
  setField(shading.JOB_LIST, list >> 4);
  return (to - list) >> 4;
}

/** Traces the paths of a queue together with the shadow rays, and those until none is left. */
function traceWave(paths: usize, count: u32): void {
  const list = scratch + LISTS;
  do {
    const waiting = field(shading.JOB_SHADOW_COUNT);
    const shadows = swap(
      shading.JOB_SHADOWS,
      shading.JOB_SHADOW_COUNT,
      SHADOWS,
      MOST_SHADOWS * SHADOW_ENTRY,
    );
    const end = listAll(listAll(list, paths, count, PATH_ENTRY), shadows, waiting, SHADOW_ENTRY);
    traverse(scratch + ARENA, scratch + JOB, list, end);
    const clear = listWhere(shadows, waiting, SHADOW_ENTRY, shading.HIT_DISTANCE, 0, i32.MAX_VALUE);
    shading.finishShadows((scratch + JOB) >> 4, clear);
    count = 0;
  } while (field(shading.JOB_SHADOW_COUNT));
}

function start(kind: u32, count: u32): void {
  const job = (scratch + JOB) >> 4;
  if (kind == shading.VIEWS) shading.startViews(job, count);
  else if (kind == shading.PROBES) shading.startProbes(job, count);
  else if (kind == shading.SURFACES) shading.startSurfaces(job, count);
  else if (kind == shading.GLANCES) shading.startGlances(job, count);
  else if (kind == shading.BEAMS) shading.startBeams(job, count);
  else shading.startLooks(job, count);
}

/** Takes so many paths of the items at the start of scratch to their ends. */
function run(kind: u32, total: u32): void {
  const job = (scratch + JOB) >> 4;
  while (true) {
    const next = field(shading.JOB_NEXT);
    const starting = min(total - next, WAVE - field(shading.JOB_PATH_COUNT));
    start(kind, starting);
    setField(shading.JOB_NEXT, next + starting);
    const count = field(shading.JOB_PATH_COUNT);
    if (!(starting | count | field(shading.JOB_SHADOW_COUNT))) return;
    const paths = swap(shading.JOB_PATHS, shading.JOB_PATH_COUNT, PATHS, WAVE * PATH_ENTRY);
    traceWave(paths, count);
    const triangle = shading.HIT_TRIANGLE;
    if (kind == shading.LOOKS) {
      shading.lookAtHits(job, listWhere(paths, count, PATH_ENTRY, triangle, 0, i32.MAX_VALUE));
      continue;
    }
    shading.shadeMisses(job, listWhere(paths, count, PATH_ENTRY, triangle, 0, 0));
    shading.shadeHits(job, listWhere(paths, count, PATH_ENTRY, triangle, 1, i32.MAX_VALUE));
  }
}

function prepare(at: usize, items: u32, slots: u32, flags: u32): void {
  scratch = at;
  setSpareRows(at + SPARE);
  memory.fill(at + JOB, 0, 16 * shading.JOB_ROWS);
  setField(shading.JOB_ITEMS, at >> 4);
  setField(shading.JOB_PATCHES, (at >> 4) + items * shading.ITEM_ROWS);
  setField(shading.JOB_RESULTS, at >> 4);
  setField(shading.JOB_OUTCOMES, (at + OUTCOMES) >> 4);
  setField(shading.JOB_PATHS, (at + PATHS) >> 4);
  setField(shading.JOB_SHADOWS, (at + SHADOWS) >> 4);
  setField(shading.JOB_SLOTS, slots);
  setField(shading.JOB_FLAGS, flags);
}

/** Traces items, which their patches follow. Leaves their sums, or else each outcome or sight. */
export function trace(at: usize, kind: u32, items: u32, slots: u32, flags: u32): u32 {
  prepare(at, items, slots, flags);
  run(kind, items * slots);
  if (kind == shading.PROBES) {
    shading.sumProbes((at + JOB) >> 4, items);
    return items * 9 * 16;
  }
  if (kind == shading.VIEWS || kind == shading.SURFACES) {
    shading.sumViews((at + JOB) >> 4, items);
    return items * 2 * 16;
  }
  memory.copy(at, at + OUTCOMES, items * slots * 2 * 16);
  return items * slots * 2 * 16;
}

/** As `trace`, but leaves the visits. A parent is then counted from 1, and is 0 for an outcome. */
export function tryOut(at: usize, kind: u32, items: u32, slots: u32): u32 {
  prepare(at, items, slots, 0);
  const first = (at + VISITS) >> 4, bytes = 16 * shading.VISIT_ROWS;
  const most = shading.EXCHANGE_BYTES / bytes - 1;
  setField(shading.JOB_VISITS, first);
  setField(shading.JOB_MOST_VISITS, most);
  run(kind, items * slots);
  const length = min(field(shading.JOB_VISIT_COUNT), most) * bytes;
  memory.copy(at, at + VISITS, length);
  for (let word = at + 4 * shading.VISIT_PARENT; word < at + length; word += bytes) {
    const parent = load<u32>(word);
    store<u32>(word, parent < first ? 0 : (parent - first) / shading.VISIT_ROWS + 1);
  }
  return length;
}
