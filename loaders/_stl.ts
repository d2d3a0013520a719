import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { decodeText } from "../unicode/decode_text.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext } from "./_context.ts";
import { linearizeColors } from "./_face_lists.ts";
import { placeNearOrigin, Remainders } from "./_far_points.ts";
import { LineScanner } from "./_line_scanner.ts";
import { NumberList } from "./_number_list.ts";
import { plainMaterial } from "./_plain_material.ts";
import {
  STL_HEADER_BYTES,
  STL_TRIANGLE_BYTES,
  stlSpareBytes,
  stlTriangleCount,
} from "./_stl_layout.ts";
import { sequence, usableElements, warnDropped } from "./_vertex_data.ts";

/** Makes a shape of separate triangles. The order of corners gives their front, not the normal. */
function solid(
  name: string,
  { positions, remainders, colors }: {
    positions: Float32Array;
    remainders?: Float32Array;
    colors?: Float32Array;
  },
  context: LoadContext,
): Shape {
  const all = sequence(positions.length / 3), indices = usableElements(positions, all, 3);
  warnDropped(context, (all.length - indices.length) / 3, name);
  context.spendNodes(1);
  return new Shape({
    name,
    ...placeNearOrigin({ type: "triangles", positions, indices, colors }, remainders),
    material: plainMaterial(colors !== undefined),
  });
}

/**
 * The colours of a binary file whose header announces them, as Materialise Magics writes it: five
 * bits each from red up, or the header's colour where the top bit is set. Other programs leave
 * anything in those bits.
 */
function facetColors(bytes: Uint8Array, count: number): Float32Array | undefined {
  const mark = String.fromCharCode(...bytes.subarray(0, 76)).indexOf("COLOR=");
  if (mark < 0) return undefined;
  const colors = new Float32Array(12 * count).fill(255);
  for (let facet = 0; facet < count; facet++) {
    const at = STL_HEADER_BYTES + STL_TRIANGLE_BYTES * facet + 48,
      bits = bytes[at] | bytes[at + 1] << 8;
    for (let k = 0; k < 3; k++) {
      const value = bits >> 15 ? bytes[mark + 6 + k] : Math.round((bits >> 5 * k & 31) * 255 / 31);
      for (let corner = 0; corner < 3; corner++) colors[12 * facet + 4 * corner + k] = value;
    }
  }
  return linearizeColors(colors, 255);
}

/** Reads the binary form. */
function readBinary(bytes: Uint8Array, context: LoadContext): Shape {
  let count = stlTriangleCount(bytes);
  if (count === undefined) {
    throw context.error("too short for an STL file", { offset: bytes.length });
  }
  const spare = stlSpareBytes(bytes);
  if (spare < 0) {
    const room = Math.floor((bytes.length - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES);
    throw context.error(`the header counts ${count} triangles, but the file holds only ${room}`, {
      offset: 80,
    });
  }
  // A program that writes to a pipe cannot go back to fill the count in.
  if (count === 0 && spare % STL_TRIANGLE_BYTES === 0) count = spare / STL_TRIANGLE_BYTES;
  else if (spare >= STL_TRIANGLE_BYTES) {
    context.warn(`${spare} bytes after the last triangle are ignored`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset),
    positions = new Float32Array(9 * count);
  for (
    let from = STL_HEADER_BYTES + 12, to = 0;
    to < positions.length;
    from += STL_TRIANGLE_BYTES
  ) {
    for (let k = 0; k < 36; k += 4) positions[to++] = view.getFloat32(from + k, true);
  }
  return solid("", { positions, colors: facetColors(bytes, count) }, context);
}

/** Steps over a keyword of two parts, which exporters write as one word or as two. */
function takePair(scanner: LineScanner, joined: string, first: string, second: string): boolean {
  if (!scanner.next()) return false;
  const start = scanner.position;
  if (scanner.take(joined) || (scanner.take(first) && scanner.next() && scanner.take(second))) {
    return true;
  }
  scanner.position = start;
  return false;
}

/** Reads what follows `facet`. A loop of more than three corners is taken as a fan. */
function readFacet(
  scanner: LineScanner,
  positions: NumberList<Float32Array>,
  remainders: Remainders,
): void {
  const take = (word: string) => scanner.next() && scanner.take(word);
  if (take("normal")) { for (let k = 0; k < 3 && scanner.more(); k++) scanner.number(); }
  if (!takePair(scanner, "outerloop", "outer", "loop")) throw scanner.expected('"outer loop"');
  const numbers: number[] = [];
  while (take("vertex")) numbers.push(scanner.number(), scanner.number(), scanner.number());
  if (numbers.length < 9) throw scanner.expected('"vertex"');
  for (let second = 3; second + 3 < numbers.length; second += 3) {
    for (let k = 0; k < 9; k++) {
      positions.push(remainders.keep(positions.length, numbers[k < 3 ? k : second + k - 3]));
    }
  }
  if (!takePair(scanner, "endloop", "end", "loop")) throw scanner.expected('"endloop"');
  if (!takePair(scanner, "endfacet", "end", "facet")) throw scanner.expected('"endfacet"');
}

/** Reads the text form: a shape for each solid. */
function readText(bytes: Uint8Array, context: LoadContext): SceneNode {
  const scanner = new LineScanner(bytes, context),
    positions = new NumberList(Float32Array),
    remainders = new Remainders(),
    root = new SceneNode();
  while (scanner.next()) {
    if (
      !/^solid/i.test(
        String.fromCharCode(...bytes.subarray(scanner.position, scanner.position + 5)),
      )
    ) throw scanner.expected('"solid"');
    scanner.position += 5;
    const words = [];
    // A whole file may be on one line, so a name also ends where a facet starts.
    while (scanner.more()) {
      const start = scanner.position;
      const ends = scanner.take("endsolid") ||
        (scanner.take("facet") && scanner.more() && scanner.take("normal"));
      scanner.position = start;
      if (ends) break;
      words.push(scanner.word());
    }
    while (scanner.next() && scanner.take("facet")) readFacet(scanner, positions, remainders);
    if (!scanner.next()) context.warn('there is no "endsolid"; the file may be truncated');
    else if (scanner.take("endsolid") || scanner.take("end")) scanner.skipLine();
    else throw scanner.expected('"facet" or "endsolid"');
    if (positions.length > 0) {
      root.add(
        solid(words.join(" "), {
          remainders: remainders.take(positions.length),
          positions: positions.take(),
        }, context),
      );
    }
  }
  return root;
}

/** Reads an STL file. A binary one may start with "solid" too, but its count holds a zero byte. */
export function readStl(bytes: Uint8Array, context: LoadContext): SceneNode {
  const head = decodeText(bytes.subarray(0, 512));
  const isText = stlSpareBytes(bytes) !== 0 && !head.replace(/\0+$/, "").includes("\0") &&
    /^\s*solid/i.test(head);
  return isText ? readText(toUtf8(bytes), context) : readBinary(bytes, context);
}
