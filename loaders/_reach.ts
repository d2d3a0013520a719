// This is the one place that decides which files a scene may name.
import { InputError } from "../streams/input_error.ts";
import { realLocation } from "./find_local_file.ts";
import { isRemote, isUrl, shareHost, toLocation } from "./_locations.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** What the files of one load may reach. */
export class Reach {
  #root: Promise<string> | undefined;

  /** `main` is the location of the scene that the caller gave. */
  constructor(
    private readonly main: string | undefined,
    private readonly options: LoadSceneOptions,
  ) {}

  /** Throws unless a file at `base` may name `location`. */
  async check(location: string, base: string | undefined): Promise<void> {
    const { resolver, allowNetwork = isRemote(this.main) } = this.options;
    const local = !isUrl(location), host = shareHost(location);
    if (local && isRemote(base)) throw new InputError("a remote scene may not read local files");
    if (resolver) return;
    if (!local && !isRemote(location)) throw new InputError("its URL scheme is not supported");
    // The machine that a scene is on has been reached already.
    if ((!local || (host !== undefined && host !== shareHost(this.main))) && !allowNetwork) {
      throw new InputError("it is on the network, which was not allowed");
    }
    if (local && (base === undefined || isUrl(base))) {
      throw new InputError("the scene has no folder to look in; give its `file` or a `resolver`");
    }
    if (local) await this.checkRoot(location);
  }

  /** Throws if a path leads out of `root`, links included, whether or not anything is there. */
  async checkRoot(path: string): Promise<void> {
    const { root } = this.options;
    if (!root) return;
    const folder = await (this.#root ??= realLocation(toLocation(root) || "."));
    if ((await realLocation(path)).startsWith(folder.replace(/\/?$/, "/"))) return;
    throw new InputError("it is outside the root folder");
  }
}
