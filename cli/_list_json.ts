import type { Files } from "./_write_files.ts";

/** The items of a list that are turned into text at once. A longer list makes a file in pieces. */
const PIECE = 4096;

/** A list whose items are made as they are written. */
export class LazyList {
  constructor(readonly length: number, readonly at: (index: number) => unknown) {}
}

function* textsOf(value: object): Generator<string> {
  yield "{\n";
  for (const [i, [key, field]] of Object.entries(value).entries()) {
    yield `${i ? ",\n" : ""}  ${JSON.stringify(key)}: `;
    if (!Array.isArray(field) && !(field instanceof LazyList)) {
      yield String(JSON.stringify(field));
      continue;
    }
    yield "[\n";
    for (let first = 0; first < field.length; first += PIECE) {
      const length = Math.min(PIECE, field.length - first);
      const lines = Array.from({ length }, (_, i) => `    ${JSON.stringify(field.at(first + i))}`);
      yield `${first ? ",\n" : ""}${lines.join(",\n")}`;
    }
    yield "\n  ]";
  }
  yield "\n}\n";
}

/** JSON with one item of each top-level list to a line, which keeps large files easy to compare. */
export function listJson(value: object): string {
  return [...textsOf(value)].join("");
}

/** The same as a file, which is never in memory whole if it has a long list. */
export function listFile(value: object): Files[string] {
  const isLong = Object.values(value).some((field) =>
    field instanceof LazyList && field.length > PIECE
  );
  if (!isLong) return listJson(value);
  return function* () {
    for (const text of textsOf(value)) yield new TextEncoder().encode(text);
  };
}
