import type { InputError } from "../streams/input_error.ts";
import type { LineScanner } from "./_line_scanner.ts";
import { type PlyElement, type PlyType, sizeOf } from "./_ply_header.ts";

/** The data of a PLY file as a run of numbers, whether it is text or binary. */
export interface PlyValues {
  /** Gives a function that reads the next value, as one of this type. */
  reader(type: PlyType): () => number;
  /** Whether so many items of an element could fit in what is left of the file. */
  hasRoomFor(element: PlyElement): boolean;
  /** Whether an item that has begun ends here, before the header says it should. */
  endsEarly(): boolean;
  /** Passes over anything more that an item has than the header declares. */
  endItem(): void;
  /** Makes an error for the present place. */
  error(reason: string): InputError;
}

/** The values of a text file. */
export function textValues(scanner: LineScanner): PlyValues {
  const read = () => {
    scanner.next();
    return scanner.number();
  };
  return {
    reader: () => read,
    hasRoomFor: ({ count, properties }) =>
      2 * count * Math.max(properties.filter(({ lengthType }) => !lengthType).length, 1) <=
        scanner.bytes.length - scanner.position + 1,
    endsEarly: () => !scanner.more() && scanner.position < scanner.bytes.length,
    endItem: () => scanner.skipLine(),
    error: (reason) => scanner.context.error(reason, scanner.place()),
  };
}

/** The values of a binary file, from where the scanner stands. */
export function binaryValues(
  { bytes, position, context }: LineScanner,
  littleEndian: boolean,
): PlyValues {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const error = (reason: string) => context.error(reason, { offset: position });
  const advance = (size: number) => {
    if (position + size > bytes.length) throw error("the file ends before its data does");
    return (position += size) - size;
  };
  const readers = {
    int8: () => view.getInt8(advance(1)),
    uint8: () => view.getUint8(advance(1)),
    int16: () => view.getInt16(advance(2), littleEndian),
    uint16: () => view.getUint16(advance(2), littleEndian),
    int32: () => view.getInt32(advance(4), littleEndian),
    uint32: () => view.getUint32(advance(4), littleEndian),
    float32: () => view.getFloat32(advance(4), littleEndian),
    float64: () => view.getFloat64(advance(8), littleEndian),
  };
  return {
    reader: (type) => readers[type],
    hasRoomFor: ({ count, properties }) =>
      count *
          properties.reduce((sum, { type, lengthType }) => sum + sizeOf(lengthType ?? type), 0) <=
        bytes.length - position,
    endsEarly: () => false,
    endItem() {},
    error,
  };
}
