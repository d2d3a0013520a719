// Feeds damaged files to every parser, and keeps those that show a fault in out/fuzz/.
//
//     deno task fuzz [TARGET...] [--rounds 20000] [--seed 1000]
import { parseArgs } from "node:util";
import { Fuzzer } from "./_fuzzer.ts";
import { TARGETS } from "./_targets.ts";

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "20000" },
    seed: { type: "string", default: "1000" },
  },
});
const all = Object.keys(TARGETS), rounds = Number(values.rounds), seed = Number(values.seed);
if (positionals.some((name) => !all.includes(name)) || !(rounds > 0) || !Number.isInteger(seed)) {
  console.error(`Give whole numbers for --rounds and --seed, and any of: ${all.join(" ")}`);
  Deno.exit(2);
}

using fuzzer = new Fuzzer();
for (const name of positionals.length ? positionals : all) {
  const { loaded, faults, slowest } = await fuzzer.run({ name, seed, rounds });
  const slow = slowest.seconds > 0.5
    ? `; seed ${slowest.seed} took ${slowest.seconds.toFixed(1)} s`
    : "";
  console.log(`${name}: ${loaded} of ${rounds} loaded, ${faults.length} faults${slow}`);
  // Faults that differ only in their numbers are of one kind, and one of each is enough.
  const kinds = Map.groupBy(
    faults,
    ({ problem }) => problem.split("\n")[0].replace(/-?\d[\d.e+]*/g, ""),
  );
  for (const [{ seed, input, problem }] of kinds.values()) {
    const path = `out/fuzz/${name}-${seed}`;
    Deno.mkdirSync("out/fuzz", { recursive: true });
    Deno.writeFileSync(path, input);
    console.log(`  ${path}: ${problem.split("\n").slice(0, 4).join("\n")}`);
    Deno.exitCode = 1;
  }
}
