// A short run of every target; `deno task fuzz` is the long one.
import { assert, assertEquals } from "@std/assert";
import { IS_QUICK } from "../_slow.ts";
import { Fuzzer } from "./_fuzzer.ts";
import { TARGETS } from "./_targets.ts";

Deno.test("a damaged file is either of use or refused with our own error", async (test) => {
  using fuzzer = new Fuzzer();
  for (const name of Object.keys(TARGETS)) {
    await test.step(name, async () => {
      const { loaded, faults } = await fuzzer.run({ name, seed: 0, rounds: IS_QUICK ? 8 : 60 });
      assertEquals(faults.map(({ seed, problem }) => `seed ${seed}: ${problem}`), []);
      // Two formats notice any damage at all.
      assert(
        loaded > 0 || IS_QUICK || /^(gzip|chdr)$/.test(name),
        "No input got past the first checks",
      );
    });
  }
});
