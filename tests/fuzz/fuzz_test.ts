// A short run of every target; `deno task fuzz` is the long one.
import { assert, assertEquals } from "@std/assert";
import { Fuzzer } from "./_fuzzer.ts";
import { TARGETS } from "./_targets.ts";

Deno.test("a damaged file is either of use or refused with our own error", async (test) => {
  using fuzzer = new Fuzzer();
  for (const name of Object.keys(TARGETS)) {
    await test.step(name, async () => {
      const { loaded, faults } = await fuzzer.run({ name, seed: 0, rounds: 60 });
      assertEquals(faults.map(({ seed, problem }) => `seed ${seed}: ${problem}`), []);
      assert(loaded > 0 || name === "gzip", "No input got past the first checks");
    });
  }
});
