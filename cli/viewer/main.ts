// @internal Shared between modules; no part of the public API.
// The page's entry: it shows the bake, and then each new one.
import { element, page } from "./_dom.ts";
import { fetchData, SITE } from "./_fetch_data.ts";
import { listen } from "./_listen.ts";
import { loadParts } from "./_load_parts.ts";
import { Painter } from "./_painter.ts";
import { showProblems } from "./_panel.ts";
import { Viewer } from "./_viewer.ts";
import { World } from "./_world.ts";
import type { ViewData } from "./view_data.ts";

const POLL_MILLISECONDS = 700;
const STOPPED = "The viewer's server has stopped, so this picture may be out of date. " +
  "Run the view command again, and this page will catch up.";

let painter: Painter | undefined, viewer: Viewer | undefined;
/** Why the newest bake is not the one that is shown. */
let failure: string | undefined;

/** Loads the bake and shows it. Gives its stamp; none for an exported site, which never changes. */
async function load(): Promise<string | undefined> {
  let stamp: string | undefined = "";
  element("status").textContent = viewer ? "Updating…" : "Loading…";
  try {
    painter ??= new Painter();
    const view: ViewData = JSON.parse(new TextDecoder().decode(await fetchData("view.json")));
    stamp = view.stamp;
    const world = new World(await loadParts(view, painter.renderer), painter.renderer);
    if (viewer) viewer.replace(world);
    else listen(viewer = new Viewer(world, painter));
    failure = undefined;
  } catch (error) {
    const { message } = error as Error;
    failure = viewer
      ? `This is the earlier bake, as the new one cannot be shown: ${message}`
      : message;
    if (!viewer) page.document.body.dataset.state = "failed";
  }
  element("status").textContent = "";
  return stamp;
}

function tell(first?: string): void {
  const problems = viewer?.world.parts.view.problems ?? [];
  showProblems([first, failure, ...problems].filter((text) => text !== undefined));
}

/** The server's stamp of the folder now; none if there is no server. */
async function ask(): Promise<string | undefined> {
  const response = await fetch(new URL("stamp", SITE)).catch(() => undefined);
  return response?.ok ? await response.text().catch(() => undefined) : undefined;
}

async function run(): Promise<void> {
  let shown = await load();
  tell();
  while (shown !== undefined && painter) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    const stamp = await ask();
    if (stamp && stamp !== shown) shown = await load() || stamp;
    // What the server was sending as it stopped has to be fetched again.
    if (!stamp) shown = "";
    tell(stamp ? undefined : STOPPED);
  }
}

element("canvas").addEventListener("webglcontextlost", () => {
  tell(failure = "The browser took the GPU away. Reload the page.");
});
run();
