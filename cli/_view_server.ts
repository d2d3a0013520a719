import type { Handler } from "./_listen.ts";
import { messageOf, warn } from "./_terminal.ts";
import type { Contents, SiteFiles } from "./_view_data.ts";
import type { ViewFiles } from "./_view_files.ts";
import { POLICY } from "./viewer/markup.ts";
import type { ViewData } from "./viewer/view_data.ts";

/** Any other name could be a web site's own, pointed at this machine to read the bake. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": POLICY,
  // With these two, the path tracer's workers share one copy of the scene.
  "cross-origin-embedder-policy": "require-corp",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

const TYPES: Record<string, string> = { html: "text/html", css: "text/css", js: "text/javascript" };

/** One reading of the folder. */
export interface Reading {
  files: Pick<ViewFiles, "isCurrent">;
  result: Promise<{ view: ViewData; site: SiteFiles }>;
}

function respond(body: Contents, { type = "text/plain", status = 200, headers = {} }): Response {
  const fullType = type.startsWith("text/") ? `${type}; charset=utf-8` : type;
  return new Response(body as BodyInit, {
    status,
    headers: { ...HEADERS, ...headers, "content-type": fullType },
  });
}

/** Keeps a reading until a file of it changes, and each of its own files once that is made. */
function keepCurrent(first: Reading, read: () => Reading) {
  const keep = (reading: Reading) => ({
    ...reading,
    stamp: crypto.randomUUID(),
    made: new Map<string, Promise<Contents>>(),
  });
  let current = keep(first);
  return async (check: boolean) => {
    const known = current;
    await known.result.catch(() => {});
    if (check && known === current && !known.files.isCurrent()) {
      current = keep(read());
      current.result.catch((error) => warn(messageOf(error)));
    }
    return current;
  };
}

/** Serves a page's files, and a folder's as it changes. No part of a request is ever a path on disk. */
export function viewHandler(
  page: SiteFiles,
  { first, read }: { first: Reading; read(): Reading },
): Handler {
  const current = keepCurrent(first, read);

  async function find(name: string): Promise<Contents | undefined> {
    if (name === "stamp") return (await current(true)).stamp;
    if (!name.startsWith("data/")) return await page.get(name)?.();
    const file = name.slice("data/".length),
      { result, stamp, made } = await current(file === "view.json");
    const { view, site } = await result;
    if (file === "view.json") return JSON.stringify({ ...view, stamp });
    if (site.has(file) && !made.has(file)) made.set(file, Promise.resolve(site.get(file)!()));
    return await made.get(file);
  }

  return async ({ url, method, headers }) => {
    if (!LOOPBACK.test(headers.get("host") ?? "")) {
      return respond("The viewer answers only to 127.0.0.1 and localhost", { status: 403 });
    }
    if (method !== "GET" && method !== "HEAD") {
      return respond("Method not allowed", { status: 405, headers: { allow: "GET, HEAD" } });
    }
    try {
      const name = new URL(url).pathname.slice(1) || "index.html", body = await find(name);
      if (body === undefined) return respond("Not found", { status: 404 });
      const extension = name.startsWith("data/") ? "" : name.split(".").at(-1)!;
      return respond(body, { type: TYPES[extension] ?? "application/octet-stream" });
    } catch (error) {
      return respond(messageOf(error), { status: 500 });
    }
  };
}
