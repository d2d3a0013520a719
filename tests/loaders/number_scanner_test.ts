import { assertAlmostEquals, assertEquals } from "@std/assert";
import { NumberList } from "../../loaders/_number_list.ts";
import { NumberScanner } from "../../loaders/_number_scanner.ts";
import { seededRandom } from "../_random.ts";
import { bytesOf } from "./_files.ts";

const scan = (text: string) => new NumberScanner(bytesOf(text));

Deno.test("scanned numbers agree with the engine's", () => {
  const random = seededRandom(1), below = (count: number) => Math.floor(random() * count);
  for (let round = 0; round < 20_000; round++) {
    const value = (random() - 0.5) * 10 ** (below(60) - 30), digits = 1 + below(15);
    const short = value.toPrecision(digits), long = value.toFixed(below(60));
    assertEquals(scan(short).float(), Number(short), short);
    assertAlmostEquals(scan(long).float(), Number(long), Math.abs(Number(long)) * 1e-15, long);
  }
  for (const text of ["5.", "-.5", "+1E+2", "1e999", "1e-999", `0.${"0".repeat(400)}1e401`]) {
    assertEquals(scan(text).float(), Number(text));
  }
});

Deno.test("the scanner stops where a number does", () => {
  for (
    const [text, value, end] of [["-", NaN, 0], [".", NaN, 0], ["", NaN, 0], ["2e", 2, 1], [
      "2e-x",
      2,
      1,
    ], ["1.5.5", 1.5, 3]] as const
  ) {
    const scanner = scan(text);
    assertEquals([scanner.float(), scanner.position], [value, end]);
  }
  const list = new NumberList(Int32Array, 1), scanner = scan(",1,, -2\r\n0xfF 0xFFFFFFFF ]");
  scanner.integers(list);
  assertEquals([[...list.take()], scanner.place()], [[1, -2, 255, -1], { line: 2, column: 17 }]);
});
