import type { ProbeSet } from "../lighting/probe_set.ts";
import type { Files } from "./_write_files.ts";

/** JSON with one item of each top-level list to a line, which keeps large files easy to compare. */
export function listJson(value: object): string {
  const fields = Object.entries(value).map(([key, field]) => {
    const text = Array.isArray(field)
      ? `[\n${field.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`
      : JSON.stringify(field);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}

/** The files that hold probes. */
export function probeOutputs(probes: ProbeSet): Files {
  return { "probes.json": listJson(probes) };
}
