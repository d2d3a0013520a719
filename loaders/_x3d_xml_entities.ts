// XML's character references, and the entities that a DOCTYPE declares.
import type { Lexer } from "./_vrml_lexer.ts";
import { BYTES_AN_ITEM } from "./_x3d_node.ts";

/** The characters that declared entities may add to one file. */
const MOST_CHARACTERS = 10_000_000;
const DEEPEST = 32;
const PREDEFINED: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const REFERENCE = /&(#x[\da-fA-F]+|#\d+|[^\s&;#]+);/g;

/** The entities of one document. */
export class Entities {
  #declared = new Map<string, string>();
  #expanded = new Map<string, string>();
  #added = 0;

  constructor(readonly lexer: Lexer) {}

  /** Records an entity. The first declaration of a name counts. */
  declare(name: string, text: string): void {
    if (!this.#declared.has(name)) this.#declared.set(name, text);
  }

  /** Refuses entities that grow without bound, even if only skipped parts of the file use them. */
  checkAll(position: number): void {
    for (const name of this.#declared.keys()) this.expand(`&${name};`, position);
  }

  /** The text at `position` with its references replaced. Unknown ones stay as they are. */
  expand(text: string, position: number, depth = 0): string {
    if (!text.includes("&")) return text;
    // The engine gathers every match before it replaces the first.
    for (let at = -1; (at = text.indexOf("&", at + 1)) >= 0;) {
      this.lexer.context.spendBytes(BYTES_AN_ITEM);
    }
    return text.replace(REFERENCE, (reference, name: string) => {
      if (name[0] === "#") {
        const code = Number(name.replace("#", "0"));
        return code <= 0x10ffff ? String.fromCodePoint(code) : reference;
      }
      if (Object.hasOwn(PREDEFINED, name)) return PREDEFINED[name];
      const declared = this.#declared.get(name);
      if (declared === undefined) return reference;
      if (depth >= DEEPEST) this.#refuse(`the XML entity ${reference} contains itself`, position);
      const value = this.#expanded.get(name) ?? this.expand(declared, position, depth + 1);
      this.#expanded.set(name, value);
      this.#added += value.length;
      if (this.#added > MOST_CHARACTERS) {
        this.#refuse(`XML entities expand to more than ${MOST_CHARACTERS} characters`, position);
      }
      return value;
    });
  }

  #refuse(reason: string, position: number): never {
    throw this.lexer.context.refusal(reason, this.lexer.place(position));
  }
}
