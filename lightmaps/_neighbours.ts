import { pageOf, texelAt, type Texels } from "./_texels.ts";

/** Steps to the neighbours on a page: along the rows and columns, as links are numbered, then diagonal. */
export const STEP_X = [1, 0, -1, 0, 1, -1, -1, 1], STEP_Y = [0, 1, 0, -1, 1, 1, -1, -1];

/** Gives a function for the eight texels around one, with −1 for none. It reuses its result. */
export function neighbourFinder(texels: Texels): (texel: number) => Int32Array {
  const found = new Int32Array(8), { x, y, pages } = texels;
  return (texel) => {
    const page = pages.length > 1 ? pages[pageOf(texels, texel)] : pages[0];
    for (let way = 0; way < 8; way++) {
      found[way] = texelAt(page, x[texel] + STEP_X[way], y[texel] + STEP_Y[way]);
    }
    return found;
  };
}
