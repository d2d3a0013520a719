import type { Vec3 } from "../geometry/mesh.ts";
import { InputError } from "../streams/input_error.ts";
import { decodeText } from "../unicode/decode_text.ts";
import { parseDecimal } from "./_flags.ts";
import { readFile } from "./_open_input.ts";

/** From `#` to the end of the line, unless that is a spreadsheet's error such as `#DIV/0!`. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?]).*/;

/** The fields of a line. Where semicolons or tabs part them, a comma is a decimal point. */
function fieldsOf(line: string): string[] {
  const text = line.replace(/["'[\]]/g, "").replaceAll("\u2212", "-").replace(/[\s,;]+$/, "")
    .trim().replace(/^\(([^()]*)\)$/, "$1");
  if (!text) return [];
  const decimalCommas = text.includes(";") || (text.includes("\t") && !/,\s/.test(text));
  if (decimalCommas) return text.replaceAll(",", ".").split(/\s*[;\t]\s*/);
  return text.split(text.includes(",") ? /\s*,\s*/ : /\s+/);
}

function lineBreaks(text: string): number {
  return text.split("\n").length - 1;
}

/** The lines of a text or, if it is a JSON array of arrays, the inner arrays. */
function rowsOf(text: string): { row: string; line: number }[] {
  const lines = text.replace(/\r\n?/g, "\n");
  let next = 1;
  return lines.split(/^\s*\[\s*\[/.test(lines) ? /(?<=\]),?/ : /(?<=\n)/).map((row) => {
    const line = next + lineBreaks(row.match(/^\s*/)![0]);
    next += lineBreaks(row);
    return { row, line };
  });
}

/**
 * Reads three numbers a line. Blank lines, comments and headings above the data are skipped. A
 * heading that names x, y and z picks those columns from among others.
 */
export function parsePositions(text: string, file: string): Vec3[] {
  const positions: Vec3[] = [];
  let columns = [0, 1, 2], width = 3;
  for (const { row, line } of rowsOf(text)) {
    const fields = fieldsOf(row.replace(COMMENT, "")), values = fields.map(parseDecimal);
    if (!fields.length) continue;
    if (!positions.length && Number.isNaN(values[0]) && values.filter(Number.isFinite).length < 2) {
      const named = ["x", "y", "z"].map((axis) =>
        fields.findIndex((name) => name.toLowerCase() === axis)
      );
      if (!named.includes(-1)) [columns, width] = [named, fields.length];
      if (!/^[+-]?\.?\d/.test(fields[0])) continue;
    }
    const position = columns.map((column) => values[column]);
    if (values.length > width || !position.every(Number.isFinite)) {
      const reason = `expected three numbers x, y, z, not "${row.trim().slice(0, 60)}"`;
      throw new InputError(reason, { file, line });
    }
    positions.push(position as Vec3);
  }
  if (!positions.length) throw new InputError("holds no positions", { file });
  return positions;
}

/** The positions in a file. */
export async function readPositions(file: string): Promise<Vec3[]> {
  return parsePositions(decodeText(await readFile(file)), file);
}
