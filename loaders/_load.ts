import { Scene } from "../scene/scene.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import type { Budget } from "./_budget.ts";
import type { LoadContext } from "./_context.ts";
import { ImageStore } from "./_image_store.ts";
import { NamedFiles, type SourceFile } from "./_named_files.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** A file can be wrong in millions of places; nobody reads that many lines. */
const MAX_WARNINGS = 200;

/** What all the files of one call of `loadScene` share. */
export class Load {
  readonly scene: Scene = new Scene();
  readonly files: NamedFiles;
  readonly contexts: Map<SourceFile, LoadContext> = new Map();
  readonly images: ImageStore = new ImageStore(this);
  /** Each nested scene that was read, or why it could not be. */
  readonly nestedScenes: Map<SourceFile, SceneNode | Error> = new Map();
  /** The scenes that are being read, outermost first. */
  readonly ancestors: SourceFile[] = [];
  /** For each of them, the last nested scene that it asked for. */
  readonly queues: Promise<SceneNode | undefined>[] = [];
  readonly exactNumbers: LoadContext["exactNumbers"] = new WeakMap();
  readonly warnedKinds: Set<string> = new Set();
  #warned = new Set<string>();

  constructor(
    readonly root: SourceFile,
    readonly budget: Budget,
    readonly options: LoadSceneOptions,
  ) {
    this.files = new NamedFiles(root, budget, options);
  }

  /** Records a warning, unless it is a repeat or one too many. */
  warn(message: string): void {
    if (this.#warned.has(message) || this.#warned.size > MAX_WARNINGS) return;
    this.#warned.add(message);
    if (this.#warned.size > MAX_WARNINGS) {
      message = `warnings after the first ${MAX_WARNINGS} are left out`;
    }
    // A name from a file must not start a new line or steer a terminal.
    message = message.replace(/\p{Cc}/gu, " ");
    this.scene.warnings.push(message);
    this.note(message);
  }

  /** Tells the caller of something, without counting it among the scene's warnings. */
  note(message: string): void {
    const { onWarning, onNote } = this.options;
    (onWarning ?? onNote)?.(message);
  }
}
