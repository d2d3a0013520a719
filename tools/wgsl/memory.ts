// The functions through which shading reaches memory, which each back end provides in its own way:
//
//     row(at) -> vec4u, word(at) -> u32   the packed scene, which never changes
//     threeWords(at) -> vec3u             the same, from any word on
//     workRow(at) -> vec4u                a thread's own rows, by their address in all of memory
//     storeRow(at, vec4u), addRow(at, vec4f)
//     claim(at) -> u32                    adds 1 to a word for each lane, and gives what it was
//
// Lanes that are switched off read near address 0, and write to the thread's spare rows.
import type { Lanes, Listing } from "./listing.ts";
import { adapt, type Numeric } from "./values.ts";

const LANES = [0, 1, 2, 3];

export class Memory {
  constructor(private readonly listing: Listing) {}

  /** Each lane's address, less the constant `bytes`. */
  #addresses(at: Lanes, shift: number, mask: string, writes = false) {
    const { base, offset } = at.sum ?? { base: at, offset: 0 }, { listing } = this;
    const live = writes
      ? listing.pure(`v128.bitselect(${base.code}, spareRows, ${mask})`)
      // Masks only narrow inwards, so what an outer block loaded serves an inner one.
      : listing.pure(`v128.and(${base.code}, ${mask})`, `live ${base.code}`);
    const scaled = listing.pure(`i32x4.shl(${live}, ${shift})`);
    const lanes = LANES.map((lane) =>
      listing.pure(`<usize> i32x4.extract_lane(${scaled}, ${lane})`)
    );
    return { lanes, bytes: offset << shift };
  }

  #transpose([a, b, c, d]: string[]): string[] {
    const pair = (type: string, x: string, y: string, order: string): string =>
      this.listing.pure(`v128.shuffle<${type}>(${x}, ${y}, ${order})`);
    return ["0, 4, 1, 5", "2, 6, 3, 7"].flatMap((order) => {
      const x = pair("i32", a, b, order), y = pair("i32", c, d, order);
      return [pair("i64", x, y, "0, 2"), pair("i64", x, y, "1, 3")];
    });
  }

  #load(at: Lanes, mask: string, { words, isScene }: { words: number; isScene: boolean }): Numeric {
    const shift = words === 4 ? 4 : 2, start = isScene ? "SCENE_ADDRESS + " : "";
    const name = (code: string): string =>
      isScene ? this.listing.pure(code) : this.listing.variable(code);
    let codes: string[];
    if (at.uniform) {
      const address = at.constant ?? `i32x4.extract_lane(${at.code}, 0)`;
      codes = LANES.slice(0, words)
        .map((i) => name(`v128.load32_splat(<usize> ${address} << ${shift}, ${start}${i * 4})`));
    } else {
      const { lanes, bytes } = this.#addresses(at, shift, mask), offset = start + bytes;
      codes = words > 1
        ? this.#transpose(lanes.map((lane) => name(`v128.load(${lane}, ${offset})`))).slice(
          0,
          words,
        )
        : [name(
          lanes.slice(1).reduce(
            (code, lane, i) => `v128.load32_lane(${lane}, ${code}, ${i + 1}, ${offset})`,
            `v128.load32_zero(${lanes[0]}, ${offset})`,
          ),
        )];
    }
    return { scalar: "u32", parts: codes.map((code) => ({ code, uniform: at.uniform })) };
  }

  #store(at: Lanes, { parts }: Numeric, mask: string, adds: boolean): void {
    const { lanes, bytes } = this.#addresses(at, 4, mask, true);
    this.#transpose(parts.map(({ code }) => code)).forEach((row, i) => {
      const value = adds ? `f32x4.add(v128.load(${lanes[i]}, ${bytes}), ${row})` : row;
      this.listing.effect(`v128.store(${lanes[i]}, ${value}, ${bytes});`);
    });
  }

  static provides(name: string): boolean {
    return /^(row|word|threeWords|workRow|storeRow|addRow|claim)$/.test(name);
  }

  /** `mask` names a value that never changes. */
  call(name: string, [address, value]: Numeric[], mask: string): Numeric | void {
    const [at] = adapt(address, "u32").parts;
    if (value) return this.#store(at, value, mask, name === "addRow");
    if (name !== "claim") {
      return this.#load(at, mask, {
        words: { word: 1, threeWords: 3 }[name] ?? 4,
        isScene: name !== "workRow",
      });
    }
    if (!at.uniform) throw new TypeError("all lanes must claim from the same word");
    const code = this.listing.variable(`claimLanes(i32x4.extract_lane(${at.code}, 0), ${mask})`);
    return { scalar: "u32", parts: [{ code, uniform: false }] };
  }
}
