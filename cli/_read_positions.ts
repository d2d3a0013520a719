// The table of `--at-file`. No row is dropped or shifted without a word.
import type { Vec3 } from "../geometry/mesh.ts";
import { InputError } from "../streams/input_error.ts";
import { decodeText } from "../unicode/decode_text.ts";
import { readFile } from "./_open_input.ts";
import { namedColumns, numberColumns } from "./_table_columns.ts";
import { type CellNumber, cellNumber } from "./_table_numbers.ts";
import { cellsOf, DELIMITERS, type Row, rowsOf } from "./_table_rows.ts";
import { warn } from "./_terminal.ts";

/** A `#` that starts a row, unless that is a spreadsheet's error such as `#DIV/0!`. */
const COMMENT = /^\s*#(?!N\/A|[A-Z/0]+[!?]|#+\s*[;,\t])/;

/** The name of a row that a spreadsheet adds below the data. */
const SUMMARY = /^((grand |sub)?totals?|sum|average):?$/i;

/** Where the coordinates are in the rows that follow. */
interface Layout {
  delimiter: string;
  columns: number[];
  width: number;
}

const isHeading = (cells: string[]) =>
  numberColumns(cells).length === 0 && namedColumns(cells).every((found) => found.length > 0);

/** The cells of a row, less a comment after its last number. */
function dataCells(text: string, delimiter: string): string[] {
  const bare = text.match(/^([^#]*[\d."')\]][\s,;]*)#(?!N\/A|[A-Z/0]+[!?])/)?.[1];
  const cells = bare === undefined ? [] : cellsOf(bare, delimiter);
  return cells.length === 3 && cells.every(cellNumber) ? cells : cellsOf(text, delimiter);
}

/** The first delimiter that makes a row a heading or gives it three numbers. */
function delimiterOf(text: string): string | undefined {
  return DELIMITERS.find((delimiter) => {
    const cells = dataCells(text, delimiter);
    return numberColumns(cells).length >= 3 || isHeading(cells);
  });
}

class PositionTable {
  #rows: (Row & { numbers: CellNumber[]; delimiter: string })[] = [];
  #layout: Layout | undefined;
  /** The last row before the data that named no axes. */
  #title: Row | undefined;

  constructor(readonly file: string, readonly onWarning: (message: string) => void) {}

  #error(reason: string, { text, line }: Row): InputError {
    const shown = text.trim().replace(/\s+/g, " ").slice(0, 60);
    return new InputError(`${reason}, not "${shown}"`, { file: this.file, line });
  }

  #warn(message: string, { line }: Row): void {
    this.onWarning(`${this.file}:${line}: ${message}`);
  }

  add(row: Row): void {
    if (/^[\s;,|"]*$/.test(row.text)) return;
    if (COMMENT.test(row.text) && !this.#isNamedByHash(row)) return this.#addComment(row);
    const kept = this.#layout?.delimiter;
    const fits = kept !== undefined && cellsOf(row.text.replace(/\s#\s.*/, ""), kept).length > 1;
    const delimiter = fits ? kept : delimiterOf(row.text) ?? kept;
    if (delimiter === undefined) return this.#addTitle(row);
    const cells = dataCells(row.text, delimiter);
    const layout = this.#layout, isData = layout?.columns.every((at) => cellNumber(cells[at]));
    if (!isData && isHeading(cells)) return this.#addHeading(row, { cells, delimiter });
    const { columns, width } = this.#layout ??= this.#guessLayout(row, { cells, delimiter });
    const numbers = columns.flatMap((column) => cellNumber(cells[column]) ?? []);
    if (columns.every((column) => !cells[column])) {
      return this.#warn("a row without coordinates is skipped", row);
    }
    const isUnit = (column: number) => /^[[(]?(\p{L}{1,6}|-)[\])]?$/u.test(cells[column] ?? "");
    if (this.#rows.length === 0 && columns.every(isUnit)) return this.#warn("taken as units", row);
    if (this.#rows.length > 1 && cells.some((cell) => SUMMARY.test(cell))) {
      return this.#warn("a row that sums up the others is skipped", row);
    }
    // Between blanks no cell can be empty, so one too few has moved the others.
    const moved = cells.length > width ||
      (delimiter === " " && cells.length < width && columns[2] > 2);
    if (numbers.length < 3) throw this.#error("expected three numbers x, y, z", row);
    if (moved) throw this.#error(`expected ${width} cells`, row);
    this.#rows.push({ ...row, numbers, delimiter });
  }

  // Whether a row that starts with # is one whose name does, such as "#1".
  #isNamedByHash({ text }: Row): boolean {
    return this.#holdsPosition(text) && /^\s*#[^\s#]/.test(text);
  }

  #holdsPosition(text: string): boolean {
    if (!this.#layout || this.#layout.columns.includes(0)) return false;
    const cells = cellsOf(text.replace(/^\s*#\s*/, "#"), this.#layout.delimiter);
    return this.#layout.columns.every((column) => cellNumber(cells[column]));
  }

  // NumPy and others write the heading as a comment.
  #addComment(row: Row): void {
    if (this.#holdsPosition(row.text)) {
      return this.#warn("a row that starts with # is skipped", row);
    }
    if (this.#layout) return;
    const text = row.text.replace(/^\s*#/, ""), delimiter = delimiterOf(text);
    const cells = delimiter === undefined ? [] : cellsOf(text, delimiter);
    if (isHeading(cells)) this.#title = { ...row, text };
  }

  #addTitle(row: Row): void {
    const mostNumbers = Math.max(
      ...DELIMITERS.map((by) => numberColumns(cellsOf(row.text, by)).length),
    );
    const isData = mostNumbers > 1 || /^[\s"'([]*[-+\u2212]?\.?\d[^\p{L}]*$/u.test(row.text);
    if (isData) throw this.#error("expected three numbers x, y, z", row);
    this.#title = row;
  }

  #addHeading(row: Row, { cells, delimiter }: { cells: string[]; delimiter: string }): void {
    const named = namedColumns(cells);
    if (named.some((columns) => columns.length > 1)) {
      throw this.#error("expected one column each for x, y and z", row);
    }
    this.#layout = { delimiter, columns: named.flat(), width: cells.length };
  }

  // The layout of a table whose first row of data has no heading above it that names the three axes.
  #guessLayout(row: Row, { cells, delimiter }: { cells: string[]; delimiter: string }): Layout {
    const title = this.#title, above = title ? cellsOf(title.text, delimiter) : [];
    const columns = numberColumns(cells);
    if (isHeading(above) && above.length === cells.length) {
      this.#addHeading(title!, { cells: above, delimiter });
      return this.#layout!;
    }
    if (columns.length !== 3) {
      throw this.#error("expected three numbers, or a heading that says which are x, y and z", row);
    }
    if (title && above.length === cells.length && delimiter !== " ") {
      if (namedColumns(above).some((found, axis) => found.some((at) => at !== columns[axis]))) {
        throw this.#error("expected a heading that names all of x, y and z", title);
      }
      this.#warn("the heading does not name x, y and z, so they are taken in that order", title);
    }
    return { delimiter, columns, width: cells.length > 3 ? Infinity : 3 };
  }

  /** The positions. Whether 1,234 is above a thousand depends on the table's other numbers. */
  finish(): Vec3[] {
    if (this.#rows.length === 0) throw new InputError("holds no positions", { file: this.file });
    const marks = new Set(
      this.#rows.flatMap(({ numbers }) => numbers.flatMap(({ mark }) => mark ?? [])),
    );
    return this.#rows.map((row) =>
      row.numbers.map(({ value, doubtful }) => {
        const isQuoted = doubtful === row.delimiter;
        if (!doubtful || marks.has(doubtful) || (marks.size === 0 && !isQuoted)) return value;
        if (isQuoted && marks.size > 0) return Math.round(1000 * value);
        throw this.#error(`expected numbers in which "${doubtful}" cannot part thousands`, row);
      }) as Vec3
    );
  }
}

/** Reads positions from CSV, lines of three numbers, or a JSON array of triples. */
export function parsePositions(
  text: string,
  file: string,
  onWarning: (message: string) => void = warn,
): Vec3[] {
  const table = new PositionTable(file, onWarning);
  for (const row of rowsOf(text)) table.add(row);
  return table.finish();
}

/** The positions in a file. */
export async function readPositions(file: string): Promise<Vec3[]> {
  return parsePositions(decodeText(await readFile(file)), file);
}
