import type { Vec3 } from "../geometry/mesh.ts";
import { InputError } from "../streams/input_error.ts";
import { decodeText } from "../unicode/decode_text.ts";
import { parseDecimal } from "./_flags.ts";
import { readFile } from "./_open_input.ts";

/** The fields of a line. Where semicolons or tabs part them, a comma is a decimal point. */
function fieldsOf(line: string): string[] {
  const text = line.replace(/["'[\]()]/g, "").replaceAll("\u2212", "-").replace(/[\s,;]+$/, "")
    .trim();
  if (!text) return [];
  const decimalCommas = text.includes(";") || (text.includes("\t") && !/,\s/.test(text));
  if (decimalCommas) return text.replaceAll(",", ".").split(/\s*[;\t]\s*/);
  return text.split(/\s*,\s*|\s+/);
}

/** The lines of a text or, if it is a JSON array of arrays, the inner arrays. */
function rowsOf(text: string): { part: string; line: number }[] {
  const lines = text.replace(/\r\n?/g, "\n");
  let next = 1;
  return lines.split(/^\s*\[\s*\[/.test(lines) ? /(?<=\]),?/ : /(?<=\n)/).map((part) => {
    const breaks = (text: string): number => text.split("\n").length - 1;
    const line = next + breaks(part.match(/^\s*/)![0]);
    next += breaks(part);
    return { part, line };
  });
}

/** Reads three numbers a line. Blank lines, `#` comments and headings above the data are skipped. */
export function parsePositions(text: string, file: string): Vec3[] {
  const positions: Vec3[] = [];
  for (const { part, line } of rowsOf(text)) {
    const fields = fieldsOf(part.replace(/#.*/, "")), values = fields.map(parseDecimal);
    const isHeading = !positions.length && !/^[+-]?\.?\d/.test(fields[0]) &&
      values.filter(Number.isFinite).length < 2;
    if (!fields.length || isHeading) continue;
    if (values.length !== 3 || values.some(Number.isNaN)) {
      throw new InputError(`expected three numbers x, y, z, not "${part.trim().slice(0, 60)}"`, {
        file,
        line,
      });
    }
    positions.push(values as Vec3);
  }
  if (!positions.length) throw new InputError("holds no positions", { file });
  return positions;
}

/** The positions in a file. */
export async function readPositions(file: string): Promise<Vec3[]> {
  return parsePositions(decodeText(await readFile(file)), file);
}
