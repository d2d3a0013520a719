// A binary STL is 80 free bytes, a count, and for each triangle 12 floats and 2 spare bytes.

export const STL_HEADER_BYTES = 84;
export const STL_TRIANGLE_BYTES = 50;

/** The number of triangles that the header gives, if there is a whole header. */
export function stlTriangleCount(bytes: Uint8Array): number | undefined {
  if (bytes.length < STL_HEADER_BYTES) return undefined;
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
}

/** The bytes left over, or lacking, if this is a binary STL. Four bytes of text make no such count. */
export function stlSpareBytes(bytes: Uint8Array): number {
  return bytes.length - STL_HEADER_BYTES - STL_TRIANGLE_BYTES * (stlTriangleCount(bytes) ?? 0);
}
