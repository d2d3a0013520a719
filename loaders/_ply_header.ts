import type { LineScanner } from "./_line_scanner.ts";

/** The types of values, under the names that say their size. */
export type PlyType =
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "uint32"
  | "float32"
  | "float64";

const MOST_DECLARATIONS = 65_536;

const OLD_NAMES = new Map([
  ["char", "int8"],
  ["uchar", "uint8"],
  ["short", "int16"],
  ["ushort", "uint16"],
  ["int", "int32"],
  ["uint", "uint32"],
  ["float", "float32"],
  ["double", "float64"],
]);

/** A value, or a list of values, that each item of an element has. */
export interface PlyProperty {
  name: string;
  type: PlyType;
  /** The type of a list's length. */
  lengthType: PlyType | undefined;
}

/** A table of the file, such as its vertices. */
export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

/** What the header of a PLY file says. */
export interface PlyHeader {
  format: "ascii" | "binary_little_endian" | "binary_big_endian";
  elements: PlyElement[];
  /** From MeshLab's `comment TextureFile NAME`, in the order that faces number them. */
  textures: string[];
}

/** The bytes that a value takes in a binary file. */
export function sizeOf(type: PlyType): number {
  return Number(type.replace(/\D+/, "")) / 8;
}

/** Reads the next word of the line, which `parse` must make something of. */
function readWord<T>(
  scanner: LineScanner,
  expected: string,
  parse: (word: string) => T | undefined,
): T {
  const start = scanner.more() && scanner.position,
    value = start ? parse(scanner.word()) : undefined;
  if (value !== undefined) return value;
  scanner.position = start || scanner.position;
  throw scanner.expected(expected);
}

/** Reads the name of a type. */
function readType(scanner: LineScanner): PlyType {
  return readWord(
    scanner,
    "a type",
    (word) => OLD_NAMES.get(word) ?? word.match(/^(u?int(8|16|32)|float(32|64))$/)?.[0],
  ) as PlyType;
}

/** Reads the header, and leaves the scanner at the first byte of the data. */
export function readPlyHeader(scanner: LineScanner): PlyHeader {
  if (scanner.bytes[0] === 0xef) scanner.position = 3; // A byte-order mark before a binary file.
  if (!scanner.next() || !scanner.take("ply")) throw scanner.expected('"ply"');
  const { bytes } = scanner, elements: PlyElement[] = [];
  scanner.skipLine();
  const twoByteLineEnds = bytes[scanner.position] === 13 && bytes[scanner.position + 1] === 10;
  const readName = () => readWord(scanner, "a name", (word) => word);
  let format: string | undefined, declarations = 0;
  const textures: string[] = [];
  for (;; scanner.skipLine()) {
    if (!scanner.next()) throw scanner.expected('"end_header"');
    const keyword = scanner.word();
    if (keyword === "end_header") break;
    if ((keyword === "element" || keyword === "property") && ++declarations > MOST_DECLARATIONS) {
      const reason = `the header has more than ${MOST_DECLARATIONS} elements and properties`;
      throw scanner.context.refusal(reason, scanner.place());
    }
    if (keyword === "format") {
      format = readWord(
        scanner,
        "a format",
        (word) => word.match(/^(ascii|binary_(little|big)_endian)$/)?.[0],
      );
    } else if (keyword === "element") {
      const name = readName(),
        count = readWord(
          scanner,
          "a count",
          (word) => /^\d+$/.test(word) ? Number(word) : undefined,
        );
      elements.push({ name, count, properties: [] });
    } else if (keyword === "property") {
      if (elements.length === 0) {
        throw scanner.context.error("a property comes before any element", scanner.place());
      }
      const lengthType = scanner.more() && scanner.take("list") ? readType(scanner) : undefined;
      elements.at(-1)!.properties.push({ lengthType, type: readType(scanner), name: readName() });
    } else if (keyword === "comment") {
      const name = scanner.rest().match(/^TextureFile\s+(.+)/i)?.[1];
      if (name !== undefined) textures.push(name.replace(/^"(.*)"$/, "$1"));
    } else if (keyword !== "obj_info") {
      const place = () => ({ line: scanner.place().line });
      scanner.context.warnOnce(
        "PLY header",
        "a header line that is not understood is skipped",
        place,
      );
    }
  }
  if (!format) throw scanner.context.error("the header has no format", scanner.place());
  scanner.skipLine();
  // Binary data may itself start with the byte of a line feed.
  scanner.position += twoByteLineEnds && bytes[scanner.position] === 13 ? 2 : 1;
  scanner.position = Math.min(scanner.position, bytes.length);
  return { format: format as PlyHeader["format"], elements, textures };
}
