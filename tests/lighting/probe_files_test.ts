import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { listJson } from "../../cli/_probe_outputs.ts";
import { decodeProbes, encodeProbes, InputError, loadProbes, type ProbeSet } from "../../mod.ts";
import { seededRandom } from "../_random.ts";

// These two files are frozen: every later release must still read them.
const JSON_FILE = new URL("fixtures/probes_v1.json", import.meta.url);
const BINARY_FILE = new URL("fixtures/probes_v1.bin", import.meta.url);
const TEXT = listJson(JSON.parse(Deno.readTextFileSync(JSON_FILE)));
const BINARY = Deno.readFileSync(BINARY_FILE);

const bytesOf = (text: string) => new TextEncoder().encode(text);

function inSinglePrecision(set: ProbeSet) {
  const probes = set.probes.map((probe) => ({ ...probe, sh: Float32Array.from(probe.sh.flat()) }));
  return { ...set, probes };
}

/** All that a set says of its probes. */
function valuesOf({ probes }: ProbeSet): number[] {
  return probes.flatMap((
    { position, valid, sh },
  ) => [...position, +valid, ...sh.flat().map(Math.fround)]);
}

function assertRefused(bytes: Uint8Array, message: string): void {
  const error = assertThrows(() => decodeProbes(bytes, { file: "p" }), InputError, message);
  assert(error.message.startsWith("p:") && !error.message.includes("\n"), error.message);
}

Deno.test("the version 1 samples of both forms hold the same probes", async () => {
  const fromJson = await loadProbes(JSON_FILE), fromBinary = await loadProbes(BINARY_FILE);
  assertEquals(fromJson, JSON.parse(TEXT));
  assertEquals(inSinglePrecision(fromBinary), inSinglePrecision(fromJson));
  assertEquals(encodeProbes(fromJson), BINARY);
});

Deno.test("the binary form is laid out as documented", () => {
  const { probes, grid } = JSON.parse(TEXT) as Required<ProbeSet>;
  const { buffer } = BINARY.slice(), positions = 80 + 6 * 108;
  assertEquals(new TextDecoder().decode(BINARY.subarray(0, 8)), "CLPROBES");
  assertEquals([...new Uint32Array(buffer, 8, 6)], [1, 6, 3, 1, 2, 2]);
  assertEquals([...new Float64Array(buffer, 32, 6)], [...grid.min, ...grid.max]);
  assertEquals(new Float32Array(buffer, 80 + 5 * 108, 27), Float32Array.from(probes[5].sh.flat()));
  assertEquals([...new Float64Array(buffer, positions, 3)], probes[1].position);
  assertEquals([...BINARY.subarray(positions + 48)], [0, 3, 1, 0, 3, 1]);
});

Deno.test("scattered probes keep their positions exactly, at any offset in a buffer", () => {
  const sh = Array(9).fill([0.5, -2, 2 ** 100]);
  const probes = [0, 1, 2].map((i) => ({ position: [6378137.1 + i, 0.1, -i], valid: i > 0, sh }));
  const set = { version: 1, probes } as ProbeSet;
  assertEquals(decodeProbes(Uint8Array.of(0, ...encodeProbes(set)).subarray(1)), set);
});

Deno.test("a byte order mark, UTF-16, gzip and unknown fields do no harm", async () => {
  const text = `\ufeff\r\n${TEXT.replace('"version"', '"note": 1, "version"')}`;
  const zipped = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  assertEquals(await loadProbes(zipped), JSON.parse(TEXT));
  const utf16 = new Uint8Array(Uint16Array.from(text, (char) => char.charCodeAt(0)).buffer);
  assertEquals(decodeProbes(utf16), JSON.parse(TEXT));
  await assertRejects(() => loadProbes("absent.bin"), InputError, "absent.bin: no such file");
});

Deno.test("bad JSON is refused with its place and cause", () => {
  const cases: [string | RegExp, string, string][] = [
    [/"version": 1/, '"version": 2', "version 2 is newer"],
    [/"version": 1/, '"version": "1"', "version must be 1"],
    [/"version": 1,/, "", "no set of probes"],
    [/"version": 1/, '"version": 1, "engine": "babylon"', "exported for an engine"],
    [/"version": 1,/, '"version": 1', "p:3:3: bad JSON"],
    ['"probes"', '"traced"', "merge the parts"],
    ['"probes"', '"probes": [], "other"', "the length of probes must be from 1"],
    ['"probes": [', '"probes": [null,', "probes[0].position must be"],
    ['"valid":true', '"valid":1', "probes[1].valid must be"],
    ['"sh":[', '"sh":[[0,0,0],', "probes[0].sh must be a list of nine"],
    [/"sh":\[\[[^,]*/, '"sh":[[1e39', "probes[0].sh[0] must be three finite"],
    ["[3,1,2]", "[3,2,2]", "3 × 2 × 2 cells cannot hold 6"],
    ["[3,1,2]", "[1.5,2,2]", "grid.counts must be"],
    ['"max":[1.5', '"max":[-1.5', "grid.min must be below"],
    [/.*/s, "", "the file is empty"],
    [/.*/s, "<!doctype html>", "not a file of probes"],
  ];
  for (const [from, to, message] of cases) assertRefused(bytesOf(TEXT.replace(from, to)), message);
});

Deno.test("a bad binary file is refused with its place and cause", () => {
  const flags = BINARY.length - 6;
  const cases: [number, number[], string][] = [
    [8, [3], "version 3 is newer"],
    [12, [255, 255, 255, 255], "the number of probes must be from 1 to 1048576 (at byte 12)"],
    [16, [4], "cannot hold 6 probes"],
    [16, Array(12).fill(0), "probe 0 has neither a position nor a grid"],
    [28, [1], "24 bytes follow"],
    [28, [255, 255, 255, 255], "cut short"],
    [80 + 108, [0, 0, 192, 127], "probe 1 has the coefficient NaN (at byte 188)"],
    [flags - 2, [240, 127], "probe 4 is at"],
    [flags, [4], "probe 0 has the unknown flags 4"],
    [flags, [2], "probe 4 has no position left"],
    [flags + 1, [1], "belongs to no probe"],
  ];
  for (const [offset, patch, message] of cases) {
    const bytes = BINARY.slice();
    bytes.set(patch, offset);
    assertRefused(bytes, message);
  }
});

Deno.test("a file cut anywhere is refused, and a damaged one is refused or sound", () => {
  const random = seededRandom(9);
  for (const whole of [BINARY, bytesOf(TEXT.trimEnd())]) {
    for (let length = 1; length < whole.length; length++) {
      assertRefused(
        whole.subarray(0, length),
        whole === BINARY && length < 80 ? "end" : "cut short",
      );
    }
    const original = valuesOf(decodeProbes(whole)), seen = { refused: 0, changed: 0 };
    for (let round = 0; round < 1500; round++) {
      const bytes = whole.slice(), at = Math.floor(random() ** 2 * bytes.length);
      bytes[at] = random() * 256;
      let set: ProbeSet;
      try {
        set = decodeProbes(bytes, { file: "p" });
      } catch (error) {
        assert(error instanceof InputError && error.file === "p", String(error));
        seen.refused++;
        continue;
      }
      // A byte is part of one number; but a grid's corner places the probes of the binary form.
      const values = valuesOf(set), where = `byte ${at} as ${bytes[at]}`;
      const changed = values.filter((value, i) => value !== original[i]).length;
      assert(values.length === original.length && values.every(Number.isFinite), where);
      assert(changed <= (whole === BINARY && at < 80 ? set.probes.length : 1), where);
      assertEquals(valuesOf(decodeProbes(encodeProbes(set))), values, where);
      seen.changed += changed;
    }
    assert(seen.refused > 50 && seen.changed > 20, JSON.stringify(seen));
  }
});

Deno.test("probes that could not be read back are not encoded", () => {
  const set = JSON.parse(TEXT);
  set.probes[2].sh[8][1] = NaN;
  assertThrows(() => encodeProbes(set), TypeError, "probes[2].sh[8]");
});

Deno.test("JSON with more values than any bake has is refused before it is parsed", () => {
  const bytes = new TextEncoder().encode(`{"version":1,"probes":[${"{},".repeat(6e6)}{}]}`);
  assertThrows(() => decodeProbes(bytes), InputError, "more values than a file of probes can have");
});
