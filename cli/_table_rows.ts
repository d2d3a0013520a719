// The rows and cells of a table, as RFC 4180 has them and as people type them.

/** What may part cells, in the order in which they are tried. A space stands for any blanks. */
export const DELIMITERS = [";", "\t", ",", "|", " "];

/** A row, which may span lines inside quotes, and the line that it starts on. */
export interface Row {
  text: string;
  line: number;
}

/** Where the quoted cell that opens at `start` ends, or −1 if that quote opens none. */
function quotedEnd(text: string, start: number): number {
  let at = start;
  do at = text.indexOf('"', at + 1) + 1; while (at > 0 && text[at] === '"');
  return at > 0 && /^[\s;,|]?$/.test(text[at] ?? "") ? at : -1;
}

/** The rows of a text that are not blank or, if it is an array of arrays, the inner arrays. */
export function rowsOf(whole: string): Row[] {
  const text = whole.replace(/\r\n?/g, "\n"), rows: Row[] = [];
  const rowEnd = /^\s*\[\s*\[/.test(text) ? "]" : "\n";
  for (let start = 0, at = 0, line = 1; at <= text.length; at++) {
    // A quote opens a cell only at the start of one, and never in a comment; elsewhere it is inches.
    if (text[at] === '"' && /[\s;,|]/.test(text[at - 1] ?? " ") && !text.startsWith("# ", start)) {
      at = Math.max(quotedEnd(text, at), at);
    }
    if (at < text.length && text[at] !== rowEnd) continue;
    const row = text.slice(start, at + 1), breaks = (part: string) => part.split("\n").length - 1;
    const before = rowEnd === "]" ? row.match(/^[\s,[]*/)![0] : "";
    const inner = row.slice(before.length).replace(rowEnd === "]" ? /\]$/ : /\n$/, "");
    if (inner.trim()) rows.push({ text: inner, line: line + breaks(before) });
    line += breaks(row);
    start = at + 1;
  }
  return rows;
}

/** The cells of a row, trimmed and unquoted, without the empty ones at its end. */
export function cellsOf(row: string, delimiter: string): string[] {
  const text = row.match(/^\s*[([]([^()[\]]*)[)\]][\s,;]*(#.*)?$/s)?.[1] ?? row,
    cells: string[] = [];
  const isBlank = (at: number) => /\s/.test(text[at] ?? "");
  const parts = (at: number) => delimiter === " " ? isBlank(at) : text[at] === delimiter;
  for (let at = 0; at < text.length; at++) {
    while (isBlank(at) && (delimiter === " " || !parts(at))) at++;
    const start = at, closed = text[at] === '"' ? quotedEnd(text, at) : -1;
    for (at = Math.max(closed, at); at < text.length && !parts(at);) at++;
    const quoted = closed < 0 ? "" : text.slice(start + 1, closed - 1).replaceAll('""', '"');
    cells.push((quoted + text.slice(Math.max(closed, start), at)).trim());
  }
  while (cells.at(-1) === "") cells.pop();
  return cells;
}
