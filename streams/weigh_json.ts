// @internal Shared between modules; no part of the public API.

/** About the bytes that each sign comes to once it is parsed and read. Those in strings count too. */
const WEIGHTS = [["{", 400], ["[", 64], [",", 20]] as const;

/** Tells `spend`, which may throw, what a text's values will take. `JSON.parse` has no limit. */
export function weighJson(text: string, spend: (bytes: number) => void): void {
  for (const [sign, bytes] of WEIGHTS) {
    for (let at = -1; (at = text.indexOf(sign, at + 1)) >= 0;) spend(bytes);
  }
}
