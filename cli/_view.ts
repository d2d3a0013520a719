import { type Command, UsageError } from "./_command.ts";
import { integer, parseFlags, text } from "./_flags.ts";
import { listen, USUAL_PORT } from "./_listen.ts";
import { LOAD_FLAGS, LOAD_HELP, loadOptions, TEXTURE_FLAGS, TEXTURE_HELP } from "./_load_flags.ts";
import { note, print } from "./_terminal.ts";
import { prepareView } from "./_view_bake.ts";
import { folderStamp, readBakeFolder, type ViewOptions } from "./_view_folder.ts";
import { viewHandler } from "./_view_server.ts";
import { packView } from "./viewer/_pack_view.ts";

const HELP = `Usage: cubelight view [DIR] [OPTIONS]

Serves a page, to this machine only, that shows the bake in DIR (default baked): the
scene under its probes, the probes themselves and the cube map. After another bake,
reload the page.

  --scene FILE      The scene to show, in place of the one that DIR/bake.json names
  --port N          The port; 0 takes any (default ${USUAL_PORT}, or any if that is in use)
${TEXTURE_HELP}
${LOAD_HELP}

A scene or sky that bake.json names by URL also needs --allow-network.

Example:
  deno task bake room.glb --grid 8,4,8
  deno task view baked`;

const FLAGS = {
  scene: text("a file"),
  port: integer(0, 65535),
  ...LOAD_FLAGS,
  ...TEXTURE_FLAGS,
} as const;

/** Gives the page's data, which is made anew only once the folder has changed. */
function cachedView(folder: string, options: ViewOptions): () => Promise<Blob> {
  let stamp: string | undefined, view: Promise<Blob>;
  return () => {
    const now = folderStamp(folder);
    if (now !== stamp) view = readBakeFolder(folder, options).then(prepareView).then(packView);
    stamp = now;
    return view;
  };
}

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags, rest } = parseFlags(args, FLAGS), [folder = "baked"] = rest;
    if (rest.length > 1) throw new UsageError(`view takes one DIR, not ${rest.length}`);
    const view = cachedView(folder, { ...loadOptions(flags), scene: flags.scene });
    // A bad bake is an error here, before anyone opens a browser.
    await view();
    const server = await listen(viewHandler(view), flags.port);
    print(`http://127.0.0.1:${server.port}/`);
    note("Open that in a browser. Ctrl+C stops the viewer.");
    await server.finished;
    return 0;
  },
};
