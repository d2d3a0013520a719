// Cuts triangles to the squares of texels, as the tracer's patches.
import { type Rows, viewRows, WORK_RECORDS } from "../tracer/records.ts";
import { Facet } from "./_facet.ts";
import type { Texels } from "./_texels.ts";

export const PATCH_WORDS = 4 * WORK_RECORDS.Patch.rows;
export const {
  corner: CORNER,
  until: UNTIL,
  edgeU: EDGE_U,
  edgeV: EDGE_V,
  isTriangle: IS_TRIANGLE,
  flat: FLAT,
  normal: NORMAL,
  normalU: NORMAL_U,
  normalV: NORMAL_V,
} = WORK_RECORDS.Patch.offsets;

/** The tracer searches a texel's patches one by one, so an even choice of this many stands for more. */
const MOST_PATCHES = 64;

/** A growing list of patches. The fields after `count` are about the texel that was last added. */
export class Patches {
  rows: Rows = viewRows(64 * WORK_RECORDS.Patch.rows);
  count = 0;
  /** Its first patch. */
  first = 0;
  /** The share of its square that is covered, and the area of that in the world. */
  coverage = 0;
  area = 0;
  /** The most that rounding lifts it. */
  height = 0;
  readonly extent = new Float64Array(3);
  #facet: Facet;
  #lifts = false;
  /** Polygons of x, y, u and v. */
  #ring = new Float64Array(32);
  #spare = new Float64Array(32);
  #frame = new Float64Array(6);

  constructor(private readonly texels: Texels) {
    this.#facet = new Facet(texels.surfaces);
  }

  /** Adds a texel's patches; with `lifts`, on the smooth surface that its normals stand for. */
  add(texel: number, lifts: boolean): void {
    const { starts, triangles, x, y } = this.texels, facet = this.#facet, { extent } = this;
    this.first = this.count;
    this.#lifts = lifts;
    this.coverage =
      this.area =
      this.height =
      extent[0] =
      extent[1] =
      extent[2] =
        0;
    for (let at = starts[texel]; at < starts[texel + 1]; at++) {
      facet.load(triangles[at]);
      for (let k = 0; k < 3; k++) extent[k] = Math.max(extent[k], facet.extent[k]);
      this.#cut(x[texel], y[texel]);
    }
    if (this.count === this.first) {
      // Rounding has left nothing of its triangles here, so the middle of one stands in.
      this.#frame.set([1 / 3, 1 / 3, 0, 0, 0, 0]);
      this.#write(facet.area * 1e-9, false);
    }
    const { reals } = this.rows;
    for (let patch = this.first; patch < this.count; patch++) {
      reals[patch * PATCH_WORDS + UNTIL] /= this.area;
    }
    if (this.count - this.first > MOST_PATCHES) this.#thin();
  }

  /** Makes room for a patch, and gives its first word. */
  append(): number {
    if ((this.count + 1) * PATCH_WORDS > this.rows.words.length) {
      const larger = viewRows(this.rows.words.length / 2);
      larger.words.set(this.rows.words);
      this.rows = larger;
    }
    return this.count++ * PATCH_WORDS;
  }

  #thin(): void {
    const { first, rows: { words, reals } } = this;
    const all = new Float32Array(words.slice(first * PATCH_WORDS, this.count * PATCH_WORDS).buffer);
    const allWords = new Uint32Array(all.buffer);
    for (let i = 0, from = 0; i < MOST_PATCHES; i++) {
      while (all[from + UNTIL] < (i + 0.5) / MOST_PATCHES) from += PATCH_WORDS;
      words.set(allWords.subarray(from, from + PATCH_WORDS), (first + i) * PATCH_WORDS);
      reals[(first + i) * PATCH_WORDS + UNTIL] = (i + 1) / MOST_PATCHES;
    }
    this.count = first + MOST_PATCHES;
  }

  #cut(x: number, y: number): void {
    const { places: p, area } = this.#facet, frame = this.#frame;
    const ax = p[0] - x,
      ay = p[1] - y,
      bx = p[2] - p[0],
      by = p[3] - p[1],
      cx = p[4] - p[0],
      cy = p[5] - p[1];
    const twice = bx * cy - cx * by, perTexel = 2 * area / Math.abs(twice);
    if (!twice) return;
    const ux = cy / twice, uy = -cx / twice, vx = -by / twice, vy = bx / twice;
    const u = -ax * ux - ay * uy, v = -ax * vx - ay * vy;
    if (
      u + Math.min(ux, 0) + Math.min(uy, 0) >= 0 && v + Math.min(vx, 0) + Math.min(vy, 0) >= 0 &&
      u + v + Math.max(ux + vx, 0) + Math.max(uy + vy, 0) <= 1
    ) {
      frame[0] = u, frame[1] = v, frame[2] = ux, frame[3] = vx, frame[4] = uy, frame[5] = vy;
      this.coverage += 1;
      return this.#write(perTexel, false);
    }
    for (let i = 0; i < 3; i++) {
      this.#ring[4 * i] = p[2 * i] - x, this.#ring[4 * i + 1] = p[2 * i + 1] - y;
      this.#ring[4 * i + 2] = +(i === 1), this.#ring[4 * i + 3] = +(i === 2);
    }
    let end = 12;
    for (let side = 0; side < 4; side++) end = this.#clip(end, side);
    const ring = this.#ring;
    for (let at = 4; at + 4 < end; at += 4) {
      frame[0] = ring[2], frame[1] = ring[3];
      frame[2] = ring[at + 2] - ring[2], frame[3] = ring[at + 3] - ring[3];
      frame[4] = ring[at + 6] - ring[2], frame[5] = ring[at + 7] - ring[3];
      const share = Math.abs(frame[2] * frame[5] - frame[3] * frame[4]) * area;
      if (!share) continue;
      this.coverage += share / perTexel;
      this.#write(share, true);
    }
  }

  /** Keeps the part of the ring that is inside one side of the unit square. Gives its new end. */
  #clip(end: number, side: number): number {
    const from = this.#ring,
      to = this.#spare,
      axis = side & 1,
      edge = side >> 1,
      sign = 1 - 2 * edge;
    let length = 0;
    for (let a = end - 4, b = 0; b < end; a = b, b += 4) {
      const before = (from[a + axis] - edge) * sign, now = (from[b + axis] - edge) * sign;
      if (before * now < 0) {
        const t = before / (before - now);
        for (let k = 0; k < 4; k++) to[length++] = from[a + k] + (from[b + k] - from[a + k]) * t;
      }
      if (now >= 0) { for (let k = 0; k < 4; k++) to[length++] = from[b + k]; }
    }
    this.#ring = to, this.#spare = from;
    return length;
  }

  /** Writes the patch that the frame spans: u and v at its corner, and along each of its edges. */
  #write(area: number, isTriangle: boolean): void {
    const at = this.append(), { words, reals } = this.rows, facet = this.#facet, f = this.#frame;
    const { edges: e, normals: n, flat, rounded } = facet, middle = isTriangle ? 1 / 3 : 1 / 2;
    const u = f[0] + (f[2] + f[4]) * middle, v = f[1] + (f[3] + f[5]) * middle;
    const height = rounded ? facet.heightAt(u, v) : 0, lifts = rounded && this.#lifts;
    this.height = Math.max(this.height, height);
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      reals[at + CORNER + k] = e[k] + e[3 + k] * f[0] + e[6 + k] * f[1] +
        (lifts ? flat[k] * height : 0);
      reals[at + EDGE_U + k] = e[3 + k] * f[2] + e[6 + k] * f[3];
      reals[at + EDGE_V + k] = e[3 + k] * f[4] + e[6 + k] * f[5];
      reals[at + NORMAL + k] = n[k] + n[3 + k] * f[0] + n[6 + k] * f[1];
      reals[at + NORMAL_U + k] = n[3 + k] * f[2] + n[6 + k] * f[3];
      reals[at + NORMAL_V + k] = n[3 + k] * f[4] + n[6 + k] * f[5];
      // On the smooth surface, the horizon is that of the shading normal.
      reals[at + FLAT + k] = lifts ? n[k] + n[3 + k] * u + n[6 + k] * v : flat[k];
      squared += reals[at + FLAT + k] ** 2;
    }
    if (lifts) { for (let k = 0; k < 3; k++) reals[at + FLAT + k] /= Math.sqrt(squared); }
    words[at + IS_TRIANGLE] = +isTriangle;
    reals[at + UNTIL] = this.area += area;
  }
}
