// DWA picks a method for each channel by its type and by what follows the last dot of its name.
import { ByteReader } from "../streams/byte_reader.ts";
import { toLatin1 } from "./bytes.ts";
import { FLOAT, HALF, UINT } from "./_exr_header.ts";
import type { ExrPlane } from "./_exr_planes.ts";

const DEFLATED = 0, COSINES = 1, RUNS = 2;

interface Rule {
  suffix: string;
  anyCase: boolean;
  type: number;
  method: number;
  /** 0, 1 or 2 for the red, green or blue of a colour, or −1. */
  slot: number;
}

/** The indices of a chunk's planes by their method, in the order of their data. */
export interface DwaPlan {
  deflated: number[];
  runs: number[];
  /** Colours of three planes, and then single ones. */
  cosines: number[][];
}

/** The rules that a chunk of version 2 lists. */
export function readRules(list: Uint8Array): Rule[] {
  const rules: Rule[] = [];
  for (const reader = new ByteReader(list); reader.remaining > 0;) {
    const suffix = toLatin1(reader.readUntil([0]).bytes), [flags, type] = reader.readBytes(2);
    const method = flags >> 2 & 3, slot = (flags >> 4) - 1;
    if (method > RUNS || slot > 2) throw new RangeError("a rule is damaged");
    rules.push({ suffix, anyCase: (flags & 1) === 1, type, method, slot });
  }
  return rules;
}

/** The rules of earlier chunks, which list none. */
export function legacyRules(): Rule[] {
  const slots = {
    r: 0,
    red: 0,
    g: 1,
    grn: 1,
    green: 1,
    b: 2,
    blu: 2,
    blue: 2,
    y: -1,
    by: -1,
    ry: -1,
  };
  return [
    ...Object.entries(slots).flatMap(([suffix, slot]) =>
      [HALF, FLOAT].map((type) => ({ suffix, type, method: COSINES, slot }))
    ),
    ...[UINT, HALF, FLOAT].map((type) => ({ suffix: "a", type, method: RUNS, slot: -1 })),
  ].map((rule) => ({ ...rule, anyCase: true }));
}

/** Sorts planes by their methods. */
export function planDwa(planes: ExrPlane[], rules: Rule[]): DwaPlan {
  const byMethod: number[][] = [[], [], []], layers = new Map<string, number[]>();
  for (const [index, { channel: { name, type } }] of planes.entries()) {
    const dot = name.lastIndexOf("."), suffix = name.slice(dot + 1), lower = suffix.toLowerCase();
    const rule = rules.findLast((rule) =>
      rule.type === type && rule.suffix === (rule.anyCase ? lower : suffix)
    );
    byMethod[rule?.method ?? DEFLATED].push(index);
    if (rule?.method !== COSINES || rule.slot < 0) continue;
    const layer = name.slice(0, Math.max(0, dot));
    layers.set(layer, (layers.get(layer) ?? [-1, -1, -1]).with(rule.slot, index));
  }
  const stepsOf = (i: number) => `${planes[i].channel.xSampling} ${planes[i].channel.ySampling}`;
  const colors = [...layers.keys()].sort().map((layer) => layers.get(layer)!)
    .filter((color) => !color.includes(-1) && new Set(color.map(stepsOf)).size === 1);
  const inColor = new Set(colors.flat());
  const singles = byMethod[COSINES].filter((i) => !inColor.has(i)).map((i) => [i]);
  return { deflated: byMethod[DEFLATED], runs: byMethod[RUNS], cosines: [...colors, ...singles] };
}
