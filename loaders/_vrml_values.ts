// The values of fields in the classic encodings, other than nodes.
import { CLOSE_LIST, type Lexer, OPEN_LIST, QUOTE } from "./_vrml_lexer.ts";
import { BYTES_AN_ITEM, type FieldKind, type FieldValue, TUPLE_SIZES } from "./_x3d_node.ts";

const OPEN_MASK = 40, CLOSE_MASK = 41;

/** TRUE or FALSE, in any case, or the 1 or 0 that VRML 1.0 allows. */
export function parseBool(word: string): boolean | undefined {
  return /^(true|1)$/i.test(word) ? true : /^(false|0)$/i.test(word) ? false : undefined;
}

function readBool(lexer: Lexer): boolean {
  const value = parseBool(lexer.maybeWord());
  if (value === undefined) throw lexer.unexpected("TRUE or FALSE");
  return value;
}

function readNumber(lexer: Lexer): number {
  const value = lexer.maybeNumber();
  if (Number.isNaN(value)) throw lexer.unexpected("a number");
  return value;
}

function readTuple(lexer: Lexer, size: number): number[] {
  if (size === 3) return [readNumber(lexer), readNumber(lexer), readNumber(lexer)];
  const numbers = new Array<number>(size);
  for (let i = 0; i < size; i++) numbers[i] = readNumber(lexer);
  return numbers;
}

function readString(lexer: Lexer): string {
  return lexer.string();
}

/** VRML 1.0 needs no quotes round a string that has no spaces. */
function readVrml1String(lexer: Lexer): string {
  return lexer.peek() !== QUOTE ? lexer.word("a string") : lexer.string();
}

/** A name from an enumeration, or a bit mask such as `(SIDES | TOP)`. */
export function readWords(lexer: Lexer): string[] {
  if (lexer.peek() === QUOTE) return [lexer.string()];
  if (!lexer.accept(OPEN_MASK)) return [lexer.word("a name")];
  const end = lexer.bytes.indexOf(CLOSE_MASK, lexer.position);
  if (end < 0) throw lexer.error("the parenthesis is not closed");
  const words = lexer.text(lexer.position, end).match(/\w+/g) ?? [];
  lexer.position = end + 1;
  return [...words];
}

/** One item, or any number of them in brackets. */
function readList<T>(lexer: Lexer, readItem: (lexer: Lexer) => T): T[] {
  if (!lexer.accept(OPEN_LIST)) return [readItem(lexer)];
  const items = [];
  while (!lexer.accept(CLOSE_LIST)) {
    lexer.context.spendBytes(BYTES_AN_ITEM);
    items.push(readItem(lexer));
  }
  return items;
}

/** Numbers, with or without brackets. */
function readNumbers(lexer: Lexer, kind: "floats" | "ints"): Float32Array | Int32Array {
  const bracketed = lexer.accept(OPEN_LIST);
  const numbers = kind === "ints" ? lexer.integerList(bracketed) : lexer.floatList(bracketed);
  if (bracketed ? lexer.accept(CLOSE_LIST) : numbers.length > 0) return numbers;
  lexer.peek();
  throw lexer.unexpected(
    `${kind === "ints" ? "an integer" : "a number"}${bracketed ? ' or "]"' : ""}`,
  );
}

/** The value of a field. Brackets round a single value are let pass. */
export function readValue(lexer: Lexer, kind: FieldKind, vrml1: boolean): FieldValue {
  switch (kind) {
    case "floats":
    case "ints":
      return readNumbers(lexer, kind);
    case "bool":
      return readList(lexer, readBool)[0] ?? true;
    case "bools":
      return readList(lexer, readBool);
    case "string":
    case "strings":
      return readList(lexer, vrml1 ? readVrml1String : readString);
    case "words":
      return readWords(lexer);
  }
  const bracketed = lexer.accept(OPEN_LIST);
  const value = kind === "float" ? readNumber(lexer) : readTuple(lexer, TUPLE_SIZES[kind]!);
  if (bracketed) lexer.expect(CLOSE_LIST);
  return value;
}
