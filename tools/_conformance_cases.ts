// Runs each command of `cases.json`, and compares what it prints or writes with the right value.
import { join } from "node:path";
import type { ProbeSet } from "../lighting/probe_set.ts";
import type { Suite } from "./conformance.ts";

interface Case {
  command: string[];
  /** The first SH coefficient of the first probe. */
  sh0?: number[];
  /** A scene that gives the same first coefficient. */
  sameAs?: string;
  area?: number;
  mean?: number[];
  positions?: number[][];
  /** The most that any coordinate of the grid's bounds may be. */
  gridWithin?: number;
  /** A word of the error. */
  error?: string;
}

type Result = Partial<ProbeSet & Pick<Case, "area" | "mean" | "error">>;

const TOLERANCE = 0.02;
const CLI = new URL("../cli/mod.ts", import.meta.url).href;

/** The probes that a bake writes, or the report of `info`. */
async function run(command: string[], cwd: string): Promise<Result> {
  const out = await Deno.makeTempDir(), isBake = command[0] === "bake";
  try {
    const args = ["run", "-qA", CLI, ...command, ...isBake ? ["--out", out] : []];
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd })
      .output();
    if (!isBake) return JSON.parse(new TextDecoder().decode(stdout));
    if (!success) return { error: new TextDecoder().decode(stderr).trim() };
    return JSON.parse(await Deno.readTextFile(join(out, "probes.json")));
  } finally {
    await Deno.remove(out, { recursive: true });
  }
}

/** Throws unless numbers agree. One that should be zero is measured against the largest. */
function compare(name: string, found: number[] = [], expected: number[]): void {
  const largest = Math.max(...expected.map(Math.abs)) || 1;
  const agrees = (value: number, i: number) =>
    Math.abs(found[i] - value) <= TOLERANCE * (Math.abs(value) || largest);
  if (found.length === expected.length && expected.every(agrees)) return;
  throw new Error(`${name} is ${found.join(", ")}, not ${expected.join(", ")}`);
}

async function checkCase(expected: Case, folder: string): Promise<void> {
  const { command, sameAs, area, mean, positions, gridWithin } = expected;
  const { probes, grid, error, ...report } = await run(command, folder);
  if (expected.error ? !error?.includes(expected.error) : error) {
    throw new Error(error ?? "there was no error");
  }
  const sh0 = sameAs ? (await run(command.with(1, sameAs), folder)).probes![0].sh[0] : expected.sh0;
  if (sh0) compare("sh0", probes?.[0].sh[0], sh0);
  if (area !== undefined) compare("the area", [report.area!], [area]);
  if (mean) compare("the mean", report.mean, mean);
  if (positions) compare("positions", probes?.flatMap((probe) => probe.position), positions.flat());
  if (gridWithin && ![...grid!.min, ...grid!.max].every((x) => Math.abs(x) <= gridWithin)) {
    throw new Error(`the grid reaches from ${grid!.min} to ${grid!.max}`);
  }
}

export const check: Suite = async (folder) => {
  const cases: Case[] = JSON.parse(await Deno.readTextFile(join(folder, "cases.json")));
  let failed = 0;
  for (const one of cases) {
    await checkCase(one, folder).catch((error) => {
      console.log(`FAIL ${one.command.join(" ")}: ${error.message}`);
      failed++;
    });
  }
  console.log(`${cases.length - failed} of ${cases.length} cases`);
  return { passed: cases.length - failed, failed };
};
