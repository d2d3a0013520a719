/** The inner coefficients of each primitive polynomial, and its first direction numbers. */
const GENERATORS = [
  { inner: 0, first: [1] },
  { inner: 1, first: [1, 3] },
  { inner: 1, first: [1, 3, 1] },
];

function directionNumbers({ inner, first }: typeof GENERATORS[number]): number[] {
  const degree = first.length;
  const numbers = first.map((m, bit) => m << (31 - bit));
  for (let bit = degree; bit < 32; bit++) {
    let value = numbers[bit - degree] ^ (numbers[bit - degree] >>> degree);
    for (let k = 1; k < degree; k++) if ((inner >> (degree - 1 - k)) & 1) value ^= numbers[bit - k];
    numbers.push(value);
  }
  return numbers;
}

function reverseBits(value: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 32; bit++) reversed = (reversed << 1) | ((value >>> bit) & 1);
  return reversed;
}

/** The first four Sobol dimensions, in the form that `SOBOL_TABLE` describes. */
export function sobolTable(): Uint32Array {
  const vanDerCorput = Array.from({ length: 32 }, (_, bit) => 1 << (31 - bit));
  const table = new Uint32Array(4 * 256 * 4);
  for (const [lane, numbers] of [vanDerCorput, ...GENERATORS.map(directionNumbers)].entries()) {
    const reversed = numbers.map(reverseBits).reverse();
    for (let byte = 0; byte < 4; byte++) {
      const entries = table.subarray(byte * 1024 + lane);
      for (let value = 1; value < 256; value++) {
        const top = 31 - Math.clz32(value);
        entries[value * 4] = entries[(value ^ (1 << top)) * 4] ^ reversed[byte * 8 + top];
      }
    }
  }
  return table;
}
