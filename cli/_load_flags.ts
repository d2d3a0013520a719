// The flags of every command that loads a scene.
import type { LoadSceneOptions } from "../loaders/load_scene_options.ts";
import { choice, type Flags, integer, number, text } from "./_flags.ts";
import { note, warn } from "./_terminal.ts";

/** As a rule, a GPU binds no more than this as one buffer. Both back ends keep to it, and so agree. */
const TEXTURE_BUDGET = 128 * 2 ** 20;

/** Their lines of help. */
export const LOAD_HELP =
  `  --up z            Turn a scene whose up axis is Z, as in CAD, so that it is Y
  --allow-network   Let a local scene fetch the remote files that it names
  --root DIR        Let a scene read local files only from this folder
  --timeout S       Give up on a download that is silent so long (default 30)`;

export const LOAD_FLAGS = {
  up: choice("y", "z"),
  "allow-network": true,
  root: text("a folder"),
  timeout: number("a number of seconds above 0", (value) => value > 0),
} as const;

/** The flag of the commands that keep textures, and its help. */
export const TEXTURE_FLAGS = { "texture-size": integer(1, 65536) } as const;
export const TEXTURE_HELP =
  `  --texture-size N  Reduce textures to N pixels a side (default: until all of them
                    fit ${TEXTURE_BUDGET / 2 ** 20} MiB)`;

/** How the commands load a scene. */
export function loadOptions(
  flags: Flags<typeof LOAD_FLAGS & typeof TEXTURE_FLAGS> & { matte?: boolean; threads?: number },
): LoadSceneOptions {
  const textureSize = flags["texture-size"];
  return {
    up: flags.up,
    allowNetwork: flags["allow-network"],
    root: flags.root,
    stallSeconds: flags.timeout,
    materials: flags.matte ? "matte" : "full",
    textureSize,
    textureBudget: textureSize ? undefined : TEXTURE_BUDGET,
    threads: flags.threads,
    onWarning: warn,
    onNote: (message) =>
      note(textureSize ? message : `${message}; --texture-size chooses another size`),
  };
}
