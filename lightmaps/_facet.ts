import type { Surfaces } from "./_surfaces.ts";

/** The sines of the lean of a normal from which, and by which, a triangle counts as rounded. */
const LEAN_FROM = 0.03, LEAN_BY = 0.09;
/** A half would meet a circle through the corners; a little more clears the facets beside it. */
const BULGE = 0.6;
/** A hexagon lies within this share of its side from its circle. */
const MOST_BULGE = 0.15;

/** One triangle, ready to give its points. `u` and `v` weigh its second and third corners. */
export class Facet {
  /** The first corner, and the edges from it to the others. */
  readonly edges = new Float64Array(9);
  /** The same for the shading normals. */
  readonly normals = new Float64Array(9);
  /** The unit normal of its plane. Like the others, it is on the side that gathers light. */
  readonly flat = new Float64Array(3);
  /** Its corners on the page. */
  readonly places = new Float64Array(6);
  /** The largest size of its coordinates along each axis. */
  readonly extent = new Float64Array(3);
  area = 0;
  /** Whether its normals stand for a surface that bulges out of its plane. */
  rounded = false;
  /** How far corner j lies under the tangent plane at corner i, at 3i + j. */
  #depths = new Float64Array(9);
  #caps = new Float64Array(3);
  #bulge = 0;
  #triangle = -1;

  constructor(private readonly surfaces: Surfaces) {}

  load(triangle: number): void {
    if (triangle === this.#triangle) return;
    this.#triangle = triangle;
    const { surfaces, edges: e, normals: n, flat, extent } = this,
      { positions, indices } = surfaces;
    const side = surfaces.turned[surfaces.charts[triangle]] ? -1 : 1, first = indices[3 * triangle];
    extent[0] = extent[1] = extent[2] = 0;
    for (let i = 0; i < 3; i++) {
      const vertex = indices[3 * triangle + i];
      this.places[2 * i] = surfaces.places[2 * vertex];
      this.places[2 * i + 1] = surfaces.places[2 * vertex + 1];
      this.#caps[i] = MOST_BULGE * surfaces.narrowest[vertex];
      for (let k = 0; k < 3; k++) {
        e[3 * i + k] = positions[3 * vertex + k] - (i ? positions[3 * first + k] : 0);
        n[3 * i + k] = side * surfaces.normals[3 * vertex + k];
        extent[k] = Math.max(extent[k], Math.abs(positions[3 * vertex + k]));
      }
    }
    const x = e[4] * e[8] - e[5] * e[7],
      y = e[5] * e[6] - e[3] * e[8],
      z = e[3] * e[7] - e[4] * e[6];
    const length = Math.sqrt(x * x + y * y + z * z);
    this.area = length / 2;
    flat[0] = side * x / length, flat[1] = side * y / length, flat[2] = side * z / length;
    let upright = 1, deepest = 0;
    for (let i = 0; i < 9; i += 3) {
      const cosine = n[i] * flat[0] + n[i + 1] * flat[1] + n[i + 2] * flat[2];
      if (cosine > 0) upright = Math.min(upright, cosine);
      else n.set(flat, i);
      const second = n[i] * e[3] + n[i + 1] * e[4] + n[i + 2] * e[5];
      const third = n[i] * e[6] + n[i + 1] * e[7] + n[i + 2] * e[8];
      const own = i === 0 ? 0 : i === 3 ? second : third;
      this.#depths[i] = own, this.#depths[i + 1] = own - second, this.#depths[i + 2] = own - third;
      deepest = Math.max(deepest, own, own - second, own - third);
    }
    for (let i = 3; i < 9; i++) n[i] -= n[i % 3];
    const lean = Math.sqrt(Math.max(1 - upright * upright, 0));
    this.#bulge = BULGE * Math.min((lean - LEAN_FROM) / (LEAN_BY - LEAN_FROM), 1);
    this.rounded = this.#bulge > 0 && deepest > 0;
  }

  /**
   * How far the smooth surface that the normals stand for lies above a point. From there the facets
   * of a coarse mesh do not shade each other (Hanika, "Hacking the Shadow Terminator"). A large face
   * beside a narrow bevel has leaning normals too, but is flat; the caps keep it so.
   */
  heightAt(u: number, v: number): number {
    const depths = this.#depths, caps = this.#caps, rest = 1 - u - v;
    const height = rest * Math.max(depths[1] * u + depths[2] * v, 0) +
      u * Math.max(depths[3] * rest + depths[5] * v, 0) +
      v * Math.max(depths[6] * rest + depths[7] * u, 0);
    return Math.min(height * this.#bulge, rest * caps[0] + u * caps[1] + v * caps[2]);
  }
}
