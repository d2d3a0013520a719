// As much of XML as X3D needs: tags, attributes and entities. Text between tags is passed over,
// and attributes stay ranges of bytes, so that long lists of numbers never become strings.
import type { Lexer } from "./_vrml_lexer.ts";
import { Entities } from "./_x3d_xml_entities.ts";

const LESS = 60, EQUALS = 61, GREATER = 62, SLASH = 47, QUOTE = 34, APOSTROPHE = 39;
const MOST_ATTRIBUTES = 1024;

/** An attribute, and where its value lies between its quotes. */
export interface Attribute {
  name: string;
  /** Where its name starts. */
  position: number;
  start: number;
  end: number;
}

/** The opening tag of an element. */
export interface Tag {
  /** Without a namespace prefix. */
  name: string;
  position: number;
  attributes: Attribute[];
  /** Whether the element has been read to its end. */
  closed: boolean;
}

/** Reads the elements of a document in order. */
export class TagReader {
  readonly entities: Entities;

  constructor(readonly lexer: Lexer) {
    this.entities = new Entities(lexer);
  }

  /** The next child of an element, or the root without one; nothing once the element has ended. */
  next(parent?: Tag): Tag | undefined {
    const { lexer } = this, { bytes } = lexer;
    while (!parent?.closed) {
      const position = bytes.indexOf(LESS, lexer.position);
      lexer.position = lexer.start = position < 0 ? bytes.length : position;
      if (position < 0) throw lexer.unexpected(parent ? `</${parent.name}>` : "<X3D>");
      if (this.#skipMarkup()) continue;
      const closing = this.#accept("</");
      if (!closing) lexer.position++;
      const name = this.#name().replace(/^.*:/, "");
      if (!closing) return this.#openingTag(name, position);
      if (name !== parent?.name) {
        const expected = parent ? `</${parent.name}>` : "<X3D>";
        throw lexer.error(`expected ${expected}, found </${name}>`, position);
      }
      this.#expect(GREATER);
      parent.closed = true;
    }
  }

  /** The value of an attribute, with its entities replaced. */
  text({ start, end }: Attribute): string {
    return this.entities.expand(this.lexer.text(start, end), start);
  }

  /** The value of a tag's attribute, if it has that. */
  attribute(tag: Tag, name: string): string | undefined {
    const found = tag.attributes.find((attribute) => attribute.name === name);
    return found && this.text(found);
  }

  #openingTag(name: string, position: number): Tag {
    const { lexer } = this, attributes: Attribute[] = [];
    while (this.#peek() !== GREATER && this.#peek() !== SLASH) {
      const position = lexer.start, name = this.#name();
      this.#expect(EQUALS);
      const start = this.#quoted();
      if (attributes.push({ name, position, start, end: lexer.position - 1 }) > MOST_ATTRIBUTES) {
        const reason = `an element has more than ${MOST_ATTRIBUTES} attributes`;
        throw lexer.context.refusal(reason, lexer.place(position));
      }
    }
    const closed = this.#accept("/");
    this.#expect(GREATER);
    return { name, position, attributes, closed };
  }

  // Passes over a comment, a CDATA section, an instruction or a declaration, if one starts here.
  #skipMarkup(): boolean {
    const next = this.lexer.bytes[this.lexer.position + 1];
    if (next !== 33 && next !== 63) return false;
    if (this.#accept("<!--")) this.#skipPast("-->");
    else if (this.#accept("<![CDATA[")) this.#skipPast("]]>");
    else if (this.#accept("<?")) this.#skipPast("?>");
    else this.#declaration();
    return true;
  }

  // Reads up to the end of a declaration or the start of a DOCTYPE's own declarations, which are
  // then met one by one. Only entities whose text is in the file count: nothing is fetched.
  #declaration(): void {
    const { lexer } = this;
    if (this.#accept("<!ENTITY")) {
      const name = this.#name(), byte = this.#peek();
      if (byte === QUOTE || byte === APOSTROPHE) {
        const start = this.#quoted();
        this.entities.declare(name, lexer.text(start, lexer.position - 1));
      }
    }
    for (let byte = this.#peek(); byte !== GREATER && byte !== 91; byte = this.#peek()) {
      if (byte === undefined) throw lexer.unexpected('">"');
      if (byte === QUOTE || byte === APOSTROPHE) this.#quoted();
      else lexer.position++;
    }
  }

  // Passes over a quoted value, and gives where its content starts.
  #quoted(): number {
    const { lexer } = this, quote = this.#peek();
    if (quote !== QUOTE && quote !== APOSTROPHE) throw lexer.unexpected("a quoted value");
    const end = lexer.bytes.indexOf(quote, lexer.start + 1);
    if (end < 0) throw lexer.error("the quoted value is not closed");
    lexer.position = end + 1;
    return lexer.start + 1;
  }

  #name(): string {
    const { lexer } = this;
    let byte = this.#peek() ?? 0;
    while (byte > 32 && byte !== SLASH && (byte < LESS || byte > GREATER)) {
      byte = lexer.bytes[++lexer.position];
    }
    if (lexer.position === lexer.start) throw lexer.unexpected("a name");
    return lexer.text(lexer.start, lexer.position);
  }

  #peek(): number | undefined {
    const { lexer } = this;
    while (lexer.bytes[lexer.position] <= 32) lexer.position++;
    return lexer.bytes[lexer.start = lexer.position];
  }

  #expect(byte: number): void {
    if (this.#peek() !== byte) throw this.lexer.unexpected(`"${String.fromCharCode(byte)}"`);
    this.lexer.position++;
  }

  #accept(text: string): boolean {
    const { lexer } = this;
    for (let i = 0; i < text.length; i++) {
      if (lexer.bytes[lexer.position + i] !== text.charCodeAt(i)) return false;
    }
    lexer.position += text.length;
    return true;
  }

  #skipPast(text: string): void {
    const { lexer } = this;
    for (; !this.#accept(text); lexer.position++) {
      if (lexer.position >= lexer.bytes.length) throw lexer.error(`"${text}" is missing`);
    }
  }
}
