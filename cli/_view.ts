import { type Command, UsageError } from "./_command.ts";
import { integer, parseFlags, text } from "./_flags.ts";
import { listen, USUAL_PORT } from "./_listen.ts";
import { LOAD_FLAGS, LOAD_HELP, loadOptions, TEXTURE_FLAGS, TEXTURE_HELP } from "./_load_flags.ts";
import { note, print } from "./_terminal.ts";
import { pageFiles } from "./_view_code.ts";
import { readView } from "./_view_data.ts";
import { checkExport, exportSite } from "./_view_export.ts";
import { ViewFiles } from "./_view_files.ts";
import { type Reading, viewHandler } from "./_view_server.ts";

const HELP = `Usage: cubelight view [DIR] [OPTIONS]

Serves a page, to this machine only, in which to walk through the bake in DIR (default
baked), compare it with the path tracer, and look into its lightmaps, probes and
reflections. The page follows each new bake into DIR.

  --export SITE     Write the page to a folder, for any web host, and end
  --scene FILE      The scene to show, in place of the one that the bake names
  --port N          The port; 0 takes any (default ${USUAL_PORT}, or any if that is in use)
${TEXTURE_HELP}
${LOAD_HELP}

A scene or sky that the bake names by URL also needs --allow-network.

Example:
  deno task lightmap room.glb
  deno task view baked`;

const FLAGS = {
  export: text("a folder"),
  scene: text("a file"),
  port: integer(0, 65535),
  ...LOAD_FLAGS,
  ...TEXTURE_FLAGS,
} as const;

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags, rest } = parseFlags(args, FLAGS), [folder = "baked"] = rest;
    if (rest.length > 1) throw new UsageError(`view takes one DIR, not ${rest.length}`);
    if (flags.export && flags.port !== undefined) {
      throw new UsageError("--export serves nothing, so it takes no --port");
    }
    if (flags.export) checkExport(flags.export);
    const read = (): Reading => {
      const files = new ViewFiles(folder, flags["allow-network"]);
      return { files, result: readView(files, { ...loadOptions(flags), scene: flags.scene }) };
    };
    // A bad bake is an error here, before anyone opens a browser.
    const first = read(), result = await first.result, page = await pageFiles();
    if (flags.export) {
      const bytes = await exportSite(flags.export, { ...result, page });
      print(`Exported ${(bytes / 1e6).toFixed(1)} MB to ${flags.export}`);
      note("Put that folder on any web host; a browser cannot open it as a file.");
      return 0;
    }
    const server = await listen(viewHandler(page, { first, read }), flags.port);
    print(`http://127.0.0.1:${server.port}/`);
    note("Open that in a browser. Ctrl+C stops the viewer.");
    await server.finished;
    return 0;
  },
};
