import { assert, assertEquals, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { checkpointsIn, trackState } from "../../lighting/checkpoint.ts";

const stateOf = (
  fill,
) => [Float64Array.of(fill), new Float32Array(700_000).fill(fill), new Uint8Array(7).fill(fill)];
const id = () => "bake";

Deno.test("a store is given the live state, in the same format that onCheckpoint gets", async () => {
  const state = stateOf(3), resumed = stateOf(0);
  let pieces, whole;
  const store = { write: (given) => pieces = given, open: () => undefined };
  await trackState(state, id, { checkpointSeconds: 0, onCheckpoint: checkpointsIn(store) })();
  await trackState(state, id, { checkpointSeconds: 0, onCheckpoint: (bytes) => whole = bytes })();
  assertStrictEquals(pieces[3].buffer, state[1].buffer);
  assertEquals(new Uint8Array(await new Blob(pieces).arrayBuffer()), whole);
  trackState(resumed, id, { resume: whole });
  assertEquals(resumed, state);
});

Deno.test("a checkpoint that is damaged anywhere leaves the state untouched", async () => {
  let whole;
  await trackState(stateOf(3), id, {
    checkpointSeconds: 0,
    onCheckpoint: (bytes) => whole = bytes,
  })();
  const longer = new Uint8Array(whole.length + 1);
  longer.set(whole);
  const flipped = [24, 60, 2 ** 21, -1].map((at) => whole.with(at, whole.at(at) ^ 1));
  for (const resume of [...flipped, longer, whole.subarray(0, -1), new Uint8Array()]) {
    const state = stateOf(1), notes = [];
    trackState(state, id, { resume, onNote: (note) => notes.push(note) });
    assertStringIncludes(notes[0], "damaged");
    assert(state.every((array) => array.every((value) => value === 1)));
  }
});

Deno.test("a large state is not saved more often than its size is worth", async () => {
  let saves = 0;
  const options = { checkpointSeconds: 1e-9, onCheckpoint: () => void saves++ };
  await trackState([new Uint8Array(2 ** 30)], id, options)();
  assertEquals(saves, 0);
});
