import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";
import { Remainders } from "./_far_points.ts";
import { LineScanner } from "./_line_scanner.ts";
import { NumberList } from "./_number_list.ts";

const SLASH = 47, F = 102, N = 110, T = 116, V = 118;

/** Stands for an index that is out of range whatever follows in the file. */
const OUT_OF_RANGE = 2 ** 31 - 1;

/** Some exporters start a group for every face, and a shape costs far more than a face. */
const MAX_GROUPS = 50_000;

/** Statements that say nothing about the surface. */
const IGNORED = /^(vp|mg|lod|bevel|[cd]_interp|usemap|maplib|shadow_obj|trace_obj|[cs]tech|end)$/;

/** What one object or group has of one material. Indices start at 0 and are not yet checked. */
export class ObjPart {
  /** Each face is ended by −1. */
  faces: NumberList<Int32Array> = new NumberList(Int32Array);
  /** In step with `faces` as far as they go; −1 where a corner has none. */
  uvs: NumberList<Int32Array> = new NumberList(Int32Array);
  normals: NumberList<Int32Array> = new NumberList(Int32Array);
  segments: NumberList<Uint32Array> | undefined;
  points: NumberList<Uint32Array> | undefined;
  /** The smoothing group of its faces, 0 for none, or NaN if they differ. */
  smoothing: number | undefined;

  constructor(readonly name: string, readonly material: string | undefined) {}
}

/** Reads the statements of an OBJ file into lists. */
export class ObjParser extends LineScanner {
  readonly positions: NumberList<Float32Array> = new NumberList(Float32Array, 1024);
  readonly remainders: Remainders = new Remainders();
  /** RGBA as written, as far as the last vertex that has a colour; NaN for those without. */
  readonly colors: NumberList<Float32Array> = new NumberList(Float32Array);
  readonly uvs: NumberList<Float32Array> = new NumberList(Float32Array);
  readonly normals: NumberList<Float32Array> = new NumberList(Float32Array);
  readonly parts: Map<string, ObjPart> = new Map();
  /** What follows each `mtllib`. */
  readonly libraries: Set<string> = new Set();
  #object = "";
  #group = "";
  #material: string | undefined;
  #smoothing = 0;
  #part: ObjPart | undefined;

  constructor(bytes: Uint8Array, context: LoadContext) {
    super(bytes, context);
    while (this.next()) this.#statement();
  }

  // Reads one line. The four statements that make up nearly all of a file are told by their bytes.
  #statement(): void {
    const { bytes, position } = this, first = bytes[position], second = bytes[position + 1];
    if (second <= 32 && (first === V || first === F)) {
      this.position++;
      if (first === V) this.#vertex();
      else this.#face();
    } else if (first === V && (second === N || second === T) && bytes[position + 2] <= 32) {
      this.position += 2;
      if (second === N) this.#triple(this.normals);
      else this.#textureVertex();
    } else this.#rareStatement();
    this.skipLine();
  }

  #triple(list: NumberList<Float32Array>): void {
    const data = list.reserve(3);
    for (let k = 0; k < 3; k++) data[list.length++] = this.number();
  }

  // Reads a position, then a weight, which only curves use, or a colour with or without alpha.
  #vertex(): void {
    const { positions, remainders } = this, data = positions.reserve(3);
    for (let k = 0, at = positions.length; k < 3; k++) {
      data[at + k] = remainders.keep(at + k, this.number());
    }
    positions.length += 3;
    if (!this.more()) return;
    const red = this.number();
    if (!this.more()) return;
    const { colors } = this;
    colors.pad((positions.length / 3 - 1) * 4, NaN);
    colors.push(red);
    colors.push(this.number());
    colors.push(this.number());
    colors.push(this.more() ? this.number() : 1);
  }

  // In OBJ, v counts from the bottom of a texture.
  #textureVertex(): void {
    const { uvs } = this, data = uvs.reserve(2);
    data[uvs.length++] = this.number() || 0;
    data[uvs.length++] = 1 - (this.more() && this.number() || 0);
  }

  // Reads an index that counts from 1, or back from the `count` entries so far.
  #index(count: number): number {
    const index = this.integer();
    if (index > 0) return index < OUT_OF_RANGE ? (index - 1) | 0 : OUT_OF_RANGE;
    if (index !== index) throw this.expected("an index");
    return index < 0 && count + index >= 0 ? (count + index) | 0 : OUT_OF_RANGE;
  }

  // Reads the index after a slash, if there is one, for the corner at `place` of the faces.
  #attribute(list: NumberList<Int32Array>, count: number, place: number): void {
    this.position++;
    if (this.atWordEnd() || this.bytes[this.position] === SLASH) return;
    const index = this.#index(count), data = list.reserve(place + 1 - list.length);
    while (list.length < place) data[list.length++] = -1;
    data[list.length++] = index;
  }

  #face(): void {
    const part = this.#part ?? this.#openPart(), { faces } = part, { bytes } = this;
    const vertices = this.positions.length / 3 | 0, normals = this.normals.length / 3 | 0;
    const uvs = this.uvs.length >> 1;
    if (part.smoothing !== this.#smoothing) {
      part.smoothing = part.smoothing === undefined ? this.#smoothing : NaN;
    }
    while (this.more()) {
      const place = faces.length;
      faces.push(this.#index(vertices));
      if (bytes[this.position] !== SLASH) continue;
      this.#attribute(part.uvs, uvs, place);
      if (bytes[this.position] === SLASH) this.#attribute(part.normals, normals, place);
    }
    faces.push(-1);
  }

  // Reads the vertices of `p`, or those of `l` as segments.
  #pointsOrLine(isLine: boolean): void {
    const part = this.#part ?? this.#openPart();
    const list = part[isLine ? "segments" : "points"] ??= new NumberList(Uint32Array);
    for (let previous = -1; this.more();) {
      const vertex = this.#index(this.positions.length / 3);
      if (this.bytes[this.position] === SLASH) this.word();
      if (isLine && previous >= 0) list.push(previous);
      if (!isLine || previous >= 0) list.push(vertex);
      previous = vertex;
    }
  }

  #openPart(): ObjPart {
    if (this.parts.size >= MAX_GROUPS) {
      this.context.warnOnce(
        "OBJ groups",
        `groups after the first ${MAX_GROUPS} are merged by material`,
      );
      this.#object = this.#group = "";
    }
    const key = `${this.#object}\n${this.#group}\n${this.#material}`;
    return this.#part = cached(this.parts, key, () => {
      this.context.spendNodes(1);
      if (this.parts.size >= 2 * MAX_GROUPS) {
        throw this.context.refusal(`more than ${MAX_GROUPS} materials`, this.place());
      }
      return new ObjPart(this.#group || this.#object, this.#material);
    });
  }

  #rareStatement(): void {
    const start = this.position, keyword = this.word();
    if (keyword === "l" || keyword === "p") this.#pointsOrLine(keyword === "l");
    else if (keyword === "fo") this.#face();
    else if (keyword === "mtllib") this.libraries.add(this.rest());
    else if (keyword === "s") {
      this.#smoothing = this.more() && this.take("on") ? 1 : this.integer() || 0;
    } else if (keyword === "o" || keyword === "g" || keyword === "usemtl") {
      const name = this.rest();
      if (keyword === "usemtl") this.#material = name;
      else if (keyword === "g") this.#group = name;
      else [this.#object, this.#group] = [name, ""];
      this.#part = undefined;
    } else if (/^(v|vn|vt|f)$/.test(keyword)) throw this.expected("a number");
    else if (!/^[a-z]\w{0,40}$/i.test(keyword)) {
      this.position = start;
      throw this.expected("an OBJ statement");
    } else if (!IGNORED.test(keyword)) {
      this.context.warnOnce(
        `OBJ ${keyword}`,
        `"${keyword}" statements are skipped`,
        () => this.place(start),
      );
    }
  }
}
