// Follows everything that a parsed file refers to: prototypes, inlines and textures.
import { InputError } from "../streams/input_error.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import { cached } from "./_cached.ts";
import { type NamedFile, RefusedError } from "./_context.ts";
import { detectSceneFormat } from "./detect_scene_format.ts";
import { parseVrml } from "./_vrml_parser.ts";
import { getBool, getStrings } from "./_x3d_fields.ts";
import {
  checkDepth,
  isNodeList,
  type NodeType,
  type X3dDocument,
  type X3dNode,
} from "./_x3d_node.ts";
import { expandInstance } from "./_x3d_prototypes.ts";
import type { Shapes } from "./_x3d_shapes.ts";
import { parseX3dXml } from "./_x3d_xml_parser.ts";

const INLINES = new Set(["Inline", "InlineLoadControl", "WWWInline_1"]);
const TEXTURES = new Set(["ImageTexture", "Texture2_1"]);
const DATA_FIELDS = new Set(["metallicRoughnessTexture", "normalTexture"]);

/** A named file as a document; `"model"` if it is in another format; nothing if it is bad. */
function parseFile(
  { bytes, context }: NamedFile,
  shapes?: Shapes,
): X3dDocument | "model" | undefined {
  try {
    const format = detectSceneFormat(bytes);
    if (format === "vrml") return parseVrml(toUtf8(bytes), context, shapes);
    return format === "x3dXml" ? parseX3dXml(toUtf8(bytes), context, shapes) : "model";
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof RefusedError) throw error;
    context.warn(`skipped this file: ${error.reason}`, { line: error.line, column: error.column });
  }
}

/** The PROTO of a name, or without one the first. */
function findPrototype({ prototypes }: X3dDocument, name?: string): NodeType | undefined {
  if (name) return prototypes.get(name);
  for (const type of prototypes.values()) if (!type.prototype!.urls) return type;
}

class Linker {
  /** Each file is parsed once, so its nodes are shared and a cycle of files is one of nodes. */
  #files = new Map<Uint8Array, X3dDocument | "model" | undefined>();
  /** How many files lie between each document and the main one. */
  readonly fileDepths = new Map<X3dDocument, number>();

  constructor(readonly shapes: Shapes) {}

  /** Visits each node once, depth first, in the order written. */
  async link(main: X3dDocument): Promise<void> {
    const nodes: X3dNode[] = [], depths: number[] = [];
    const textures: X3dNode[] = [], holdsData = new Map<X3dNode, boolean>();
    // Many nodes may share one long list, through IS or as the roots of a file.
    const longLists = new Set<readonly X3dNode[]>();
    const push = (list: readonly X3dNode[], depth: number) => {
      if (list.length > 8) {
        if (longLists.has(list)) return;
        longLists.add(list);
      }
      for (let i = list.length - 1; i >= 0; i--) {
        if (list[i].stage === "linked") continue;
        nodes.push(list[i]);
        depths.push(depth);
      }
    };
    await this.#findDefinitions(main, 0);
    push(main.roots, 1);

    for (let node = nodes.pop(); node; node = nodes.pop()) {
      const depth = depths.pop()!;
      if (node.stage === "linked") continue;
      checkDepth(node.document.context, depth);
      while (node.type.prototype) expandInstance(node);
      node.stage = "linked";
      const urls = getStrings(node, "url");
      if (urls.length && urls.some((url) => url) && getBool(node, "load")) {
        main.context.signal?.throwIfAborted();
        if (TEXTURES.has(node.type.name)) textures.push(node);
        else if (INLINES.has(node.type.name)) {
          const content = node.content = await this.#read(node.document, urls, "Inline");
          if (typeof content === "object") push(content.roots, depth + 1);
        }
      }
      for (const name in node.fields) {
        const value = node.fields[name];
        if (!isNodeList(value)) continue;
        push(value, depth + 1);
        if (DATA_FIELDS.has(name)) holdsData.set(value[0], holdsData.get(value[0]) ?? true);
        else if (/texture$/i.test(name)) holdsData.set(value[0], false);
      }
    }
    for (const node of textures) {
      const { context } = node.document, colorSpace = holdsData.get(node) ? "linear" : "srgb";
      if (colorSpace === "linear" && context.matte) continue;
      const sources = getStrings(node, "url"), alphaBlend = colorSpace === "srgb";
      node.content = context.wantImage({ sources, colorSpace, alphaBlend });
    }
    await main.context.loadImages();
  }

  async #read(from: X3dDocument, urls: readonly string[], what: string) {
    const file = await from.context.readFile(urls, what);
    // The shapes in a library of prototypes are not shown.
    const shapes = what === "Inline" ? this.shapes : undefined;
    const content = file && cached(this.#files, file.bytes, () => parseFile(file, shapes));
    if (typeof content === "object") {
      await this.#findDefinitions(content, this.fileDepths.get(from)! + 1);
    }
    return content;
  }

  // Finds the PROTO of each EXTERNPROTO that a file uses.
  async #findDefinitions(document: X3dDocument, depth: number): Promise<void> {
    if (this.fileDepths.has(document)) return;
    this.fileDepths.set(document, depth);
    const { context } = document;
    if (depth > context.maxFileDepth) {
      throw context.refusal(
        `scenes are nested more than ${context.maxFileDepth} deep (maxFileDepth)`,
      );
    }
    for (const type of document.externals) {
      if (type.prototype!.used) type.prototype!.definition = await this.#find(type);
    }
  }

  async #find(type: NodeType): Promise<NodeType | undefined> {
    const { document, urls = [] } = type.prototype!;
    if (!urls.length) document.context.warn(`skipped EXTERNPROTO ${type.name}: it names no file`);
    for (const url of urls) {
      const [path, name] = url.split("#");
      const content = path ? await this.#read(document, [path], "EXTERNPROTO") : document;
      if (!content) continue;
      const found = content === "model" ? undefined : findPrototype(content, name);
      if (found && !found.prototype!.urls) return found;
      document.context.warn(`EXTERNPROTO ${type.name}: "${url}" names no PROTO`);
    }
  }
}

/** Expands the prototypes of a document and loads its other files. Gives all the documents. */
export async function link(document: X3dDocument, shapes: Shapes): Promise<X3dDocument[]> {
  const linker = new Linker(shapes);
  await linker.link(document);
  return [...linker.fileDepths.keys()];
}

/** The document that an Inline loaded, if it is one of VRML or X3D. */
export function inlinedDocument({ content }: X3dNode): X3dDocument | undefined {
  return typeof content === "object" && "roots" in content ? content : undefined;
}
