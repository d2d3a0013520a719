// The values of fields in X3D's XML encoding, other than nodes.
import type { LoadContext } from "./_context.ts";
import { Lexer } from "./_vrml_lexer.ts";
import { parseBool } from "./_vrml_values.ts";
import { BYTES_AN_ITEM, type FieldKind, type FieldValue, TUPLE_SIZES } from "./_x3d_node.ts";
import type { Attribute, TagReader } from "./_x3d_xml_tags.ts";

/** The strings of an MFString. Many files leave the inner quotes off a single one. */
export function splitStrings(text: string, context: LoadContext): string[] {
  const trimmed = text.trim();
  if (trimmed[0] !== '"') return trimmed ? [trimmed] : [];
  const strings = [];
  for (let at = 0; at >= 0; at = trimmed.indexOf('"', at + 1)) {
    context.spendBytes(BYTES_AN_ITEM);
    const start = ++at;
    while (at < trimmed.length && trimmed[at] !== '"') at += trimmed[at] === "\\" ? 2 : 1;
    strings.push(trimmed.slice(start, at).replace(/\\(["\\])/g, "$1"));
  }
  return strings;
}

/** The numbers from the lexer's position to `end`; nothing if something else is among them. */
function scanNumbers(lexer: Lexer, kind: FieldKind, end: number) {
  let numbers: number[] | Float32Array | Int32Array = [];
  if (kind === "ints") numbers = lexer.integerList();
  else if (kind === "floats") numbers = lexer.floatList();
  else for (let x = lexer.maybeNumber(); x === x; x = lexer.maybeNumber()) numbers.push(x);
  lexer.peek();
  return lexer.position === end ? numbers : undefined;
}

/** The numbers of an attribute. */
function readNumbers(tags: TagReader, attribute: Attribute, kind: FieldKind) {
  const { lexer } = tags, resume = lexer.position;
  lexer.position = attribute.start;
  let numbers = scanNumbers(lexer, kind, attribute.end);
  if (!numbers && lexer.bytes[lexer.position] === 38) {
    const bytes = new TextEncoder().encode(tags.text(attribute)),
      expanded = new Lexer(bytes, lexer.context);
    expanded.comments = "none";
    numbers = scanNumbers(expanded, kind, bytes.length);
  }
  if (!numbers) throw lexer.unexpected(kind === "ints" ? "an integer" : "a number");
  lexer.position = resume;
  return numbers;
}

/** The truth values of an attribute. */
function readBools(tags: TagReader, attribute: Attribute): boolean[] {
  return Array.from(tags.text(attribute).matchAll(/[^\s,]+/g), ([word]) => {
    tags.lexer.context.spendBytes(BYTES_AN_ITEM);
    const value = parseBool(word);
    if (value === undefined) throw tags.lexer.error("expected true or false", attribute.start);
    return value;
  });
}

/** The value of an attribute; nothing if it is empty or has the wrong count of numbers. */
export function readAttribute(
  tags: TagReader,
  attribute: Attribute,
  kind: FieldKind,
): FieldValue | undefined {
  if (kind === "string" || kind === "words") return [tags.text(attribute)];
  if (kind === "strings") return splitStrings(tags.text(attribute), tags.lexer.context);
  if (kind === "bool" || kind === "bools") {
    const values = readBools(tags, attribute);
    return kind === "bool" ? values[0] : values;
  }
  const numbers = readNumbers(tags, attribute, kind), size = TUPLE_SIZES[kind];
  if (size === undefined) return numbers;
  return numbers.length !== size ? undefined : size === 1 ? numbers[0] : numbers;
}

/** The value of a prototype's field that is declared without one. */
export function emptyValue(kind: FieldKind): FieldValue {
  if (kind === "bool") return false;
  if (kind === "float") return 0;
  if (kind === "floats") return new Float32Array(0);
  if (kind === "ints") return new Int32Array(0);
  const length = TUPLE_SIZES[kind] ?? 0;
  return Array.from({ length }, (_, i) => kind === "matrix" && i % 5 === 0 ? 1 : 0);
}
