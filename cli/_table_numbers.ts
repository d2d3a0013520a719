// Numbers as spreadsheets write them: with a decimal point or comma, and maybe grouped digits.
import { parseDecimal } from "./_flags.ts";

const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

/** A cell's number. */
export interface CellNumber {
  value: number;
  /** Its decimal mark, where that is certain. */
  mark?: string;
  /** For the likes of 1,234: the mark that `value` takes as decimal, but that may part thousands. */
  doubtful?: string;
}

/** The number in a cell, if that is what it holds. */
export function cellNumber(cell: string | undefined): CellNumber | undefined {
  const text = cell?.replace(/^'|'$/g, "").replace("\u2212", "-") ?? "";
  const plain = parseDecimal(text.replace(",", ".")), mark = text.match(/[.,]/)?.[0];
  const [, whole, separator, point, decimals = "0"] = text.match(GROUPED) ?? [];
  if (whole === undefined) {
    return Number.isNaN(plain) || /,$/.test(text) ? undefined : { value: plain, mark };
  }
  if (!Number.isNaN(plain)) return { value: plain, doubtful: mark };
  const value = Number(`${whole.replaceAll(separator, "")}.${decimals}`);
  return { value, mark: point ?? { ".": ",", ",": "." }[separator] };
}
