// The grammar of VRML 1.0, VRML97 and the classic encoding of X3D.
import { InputError } from "../streams/input_error.ts";
import { type LoadContext, RefusedError } from "./_context.ts";
import {
  CLOSE,
  CLOSE_LIST,
  END,
  Lexer,
  OPEN,
  OPEN_LIST,
  QUOTE,
  startsNumber,
} from "./_vrml_lexer.ts";
import { parseBool, readValue, readWords } from "./_vrml_values.ts";
import type { Field, X3dDocument, X3dNode } from "./_x3d_node.ts";
import { Declarations } from "./_x3d_scope.ts";
import type { Shapes } from "./_x3d_shapes.ts";
import { builtInType, fieldKind, SKIPPED_FIELD } from "./_x3d_types.ts";

const CHILDREN: Field = { name: "children", kind: "nodes" };
const WITH_VALUE = /^(field|exposedField|initializeOnly|inputOutput)$/;
const EVENT = /^(eventIn|eventOut|inputOnly|outputOnly)$/;
const DOT = 46, COLON = 58, OPEN_MASK = 40;

const hasConnections = (node: X3dNode) => node.connections !== undefined;

class Parser extends Declarations {
  #openNodes = 0;

  /** Reads the whole file. */
  parse(): X3dDocument {
    const { document } = this;
    try {
      this.#statements(END, document.roots);
    } catch (error) {
      if (!this.#isTrailingJunk(error)) throw error;
      const { reason, line, column } = error;
      document.context.warn(`skipped the end of the file: ${reason}`, { line, column });
    }
    return document;
  }

  // A stray brace or the like after the last node loses nothing, unlike a file that is cut short.
  #isTrailingJunk(error: unknown): error is InputError {
    const { bytes, start } = this.lexer;
    return error instanceof InputError && !(error instanceof RefusedError) &&
      this.#openNodes === 0 && this.document.roots.length > 0 && start < bytes.length &&
      bytes.indexOf(OPEN, start) < 0;
  }

  // Reads a node, or a statement that makes none.
  #statement(): X3dNode | undefined {
    const word = this.lexer.word("a node");
    return this.#declaration(word) || this.#header(word) ? undefined : this.#node(word);
  }

  // Reads statements up to and with the byte `end`, and gives their nodes, after any in `nodes`.
  #statements(end: number, nodes?: X3dNode[]): X3dNode[] {
    while (!this.lexer.accept(end)) {
      const node = this.#statement();
      // Growing an empty array reserves 17 places, and most lists have one node.
      if (node && !nodes?.push(node)) nodes = [node];
    }
    return nodes ?? [];
  }

  // Reads the statement that `word` opens, if it is one of those at the head of an X3D file.
  #header(word: string): boolean {
    const { lexer } = this;
    if (word === "PROFILE") lexer.word("a profile");
    else if (word === "META") lexer.string(), lexer.string();
    else if (word === "COMPONENT") {
      lexer.word("a component");
      lexer.accept(COLON);
      lexer.skipNumbers();
    } else if (word === "UNIT") {
      const category = lexer.word("a category");
      lexer.word("the name of a unit");
      this.setUnit(category, readValue(lexer, "float", false) as number);
    } else return false;
    return true;
  }

  // Reads the statement that `word` opens, if it is one that may stand among nodes and fields.
  #declaration(word: string): boolean {
    const { lexer } = this;
    if (word === "PROTO" || word === "EXTERNPROTO") this.#prototype(word === "EXTERNPROTO");
    else if (word === "ROUTE") {
      this.#dottedName();
      if (!lexer.acceptWord("TO")) throw lexer.unexpected("TO");
      this.#dottedName();
    } else if (word === "IMPORT" || word === "EXPORT") {
      this.#dottedName();
      if (lexer.acceptWord("AS")) lexer.word("a name");
    } else return false;
    return true;
  }

  // Passes over `node.field`, which may have spaces round its dot.
  #dottedName(): void {
    const { lexer } = this;
    while (lexer.word("a name").endsWith(".") || lexer.peek() === DOT);
  }

  #prototype(external: boolean): void {
    const { lexer } = this;
    const type = this.createPrototype(lexer.word("the name of a prototype"));
    this.enter();
    lexer.expect(OPEN_LIST);

    while (!lexer.accept(CLOSE_LIST)) {
      const access = lexer.maybeWord(), isEvent = EVENT.test(access);
      if (!isEvent && !WITH_VALUE.test(access)) {
        throw lexer.unexpected('a field declaration or "]"');
      }
      const kind = fieldKind(lexer.maybeWord());
      if (!kind) throw lexer.unexpected("a field type");
      const field: Field = { name: lexer.word("a field name"), kind: isEvent ? "skip" : kind };
      const holder = this.addField(type, field);
      if (!isEvent && !external) this.#value(holder, field);
    }
    if (external) this.declareExternal(type, readValue(lexer, "strings", false) as string[]);
    else {
      lexer.expect(OPEN);
      this.declare(type, () => this.#statements(CLOSE));
    }
    this.leave();
  }

  // Reads the node whose first word has been taken.
  #node(word: string): X3dNode | undefined {
    const { lexer } = this;
    if (word === "NULL") return undefined;
    if (word === "USE") return this.use(this.#name());
    const name = word === "DEF" ? this.#name() : undefined;
    if (name !== undefined) word = lexer.word("a node type");
    const { start } = lexer;
    lexer.expect(OPEN);
    lexer.start = start;
    const node = this.define(this.findType(word), name);
    this.enter();
    this.#openNodes++;
    while (!lexer.accept(CLOSE)) this.#member(node);
    this.#openNodes--;
    this.leave();
    this.finish(node);
    return node;
  }

  // Reads the name after DEF or USE, which some exporters put in quotes.
  #name(): string {
    return this.lexer.peek() === QUOTE ? this.lexer.string() : this.lexer.word("a name");
  }

  // Reads a field of a node, or whatever else may stand between its braces.
  #member(node: X3dNode): void {
    const { lexer } = this, { type } = node;
    if (startsNumber(lexer.peek())) throw lexer.unexpected('a field or "}"');
    let word = lexer.word('a field or "}"');
    const { start } = lexer;
    const field = type.fields.get(word);
    if (!field) {
      if (this.#declaration(word)) return;
      if (type.vrml1 && this.#vrml1Member(node, word)) return;
      if (!type.role && (EVENT.test(word) || WITH_VALUE.test(word))) {
        // Scripts and shaders declare fields of their own.
        const isEvent = EVENT.test(word);
        lexer.word("a field type");
        word = lexer.word("a field name");
        if (lexer.acceptWord("IS")) lexer.word("a field name");
        else if (!isEvent) this.#skipValue(false);
        return;
      }
    }
    if (lexer.acceptWord("IS")) return this.connect(node, word, lexer.word("a field name"));
    lexer.start = start;
    this.#value(node, field ?? this.findField(type, word));
  }

  // Reads a child among the fields, or `isA`, by which an extension names a node that it is like.
  #vrml1Member(node: X3dNode, word: string): boolean {
    const { lexer } = this, { start } = lexer;
    if (word === "isA") {
      const like = (readValue(lexer, "strings", true) as string[]).map((name) =>
        builtInType(name, 1)
      );
      if (!node.type.role) node.type = like.find((type) => type) ?? node.type;
      return true;
    }
    const isChild = word === "DEF" || word === "USE" || lexer.peek() === OPEN;
    lexer.start = start;
    const child = isChild ? this.#node(word) : undefined;
    if (child) this.addChild(node, node.type.role ? CHILDREN : SKIPPED_FIELD, child);
    return isChild;
  }

  #value(node: X3dNode, field: Field): void {
    const { lexer } = this, vrml1 = this.document.version === 1;
    if (field.kind === "skip") return this.#skipValue(vrml1 || node.type.vrml1);
    if (field.kind !== "nodes") {
      node.fields[field.name] = readValue(lexer, field.kind, vrml1);
      return;
    }
    const bracketed = lexer.accept(OPEN_LIST), single = bracketed ? undefined : this.#statement();
    const nodes = bracketed ? this.#statements(CLOSE_LIST) : single ? [single] : [];
    // Even an empty list is a value, which stands in place of a prototype's default.
    if (!node.fields[field.name]) node.fields[field.name] = nodes;
    else for (const child of nodes) this.addChild(node, field, child);
    if (nodes.some(hasConnections)) node.connections ??= [];
  }

  // Passes over a value of any type. Nodes in it are parsed, since USE may refer to them later.
  #skipValue(vrml1: boolean): void {
    const { lexer } = this;
    if (!lexer.accept(OPEN_LIST)) return this.#skipItem(vrml1);
    while (!lexer.accept(CLOSE_LIST)) this.#skipItem(vrml1);
  }

  #skipItem(vrml1: boolean): void {
    const { lexer } = this, byte = lexer.peek();
    if (startsNumber(byte)) return lexer.skipNumbers();
    if (byte === QUOTE || byte === OPEN_MASK) return void readWords(lexer);
    if (!Number.isNaN(lexer.maybeNumber())) return lexer.skipNumbers();
    const word = lexer.word("a value"), { start } = lexer;
    if (parseBool(word) !== undefined || this.#declaration(word)) return;
    const isName = vrml1 && word !== "DEF" && word !== "USE" && lexer.peek() !== OPEN;
    lexer.start = start;
    if (!isName) this.#node(word);
  }
}

/** The version that a file's first line names: 1, 2 for VRML97, or that of X3D. */
function readVersion(lexer: Lexer): number {
  lexer.skipSeparators();
  const head = lexer.text(lexer.position, Math.min(lexer.position + 80, lexer.bytes.length));
  const match = /^#\s*(VRML|X3D|Inventor)\b[^\r\n]*?V(\d+(?:\.\d+)?) *(\w*)/i.exec(head);
  if (!match) throw lexer.error('expected a header such as "#VRML V2.0 utf8"', lexer.position);
  if (match[3] === "binary") throw lexer.error("the binary encoding is not supported", 0);
  return /^Inventor/i.test(match[1]) ? 1 : Number(match[2]);
}

/** Parses a file in a classic encoding. */
export function parseVrml(bytes: Uint8Array, context: LoadContext, shapes?: Shapes): X3dDocument {
  const lexer = new Lexer(bytes, context), version = readVersion(lexer);
  if (version >= 4) lexer.comments = "block";
  return new Parser(lexer, version, shapes).parse();
}
