import { messageOf } from "./_terminal.ts";
import { PAGE_STYLE, pageMarkup } from "./viewer/_markup.ts";
import { pageScript } from "./viewer/_script.ts";

/** Any other name could be a web site's own, pointed at this machine to read the bake. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; " +
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

function respond(body: BodyInit, { type = "text/plain", status = 200, headers = {} }): Response {
  const fullType = type.startsWith("text/") ? `${type}; charset=utf-8` : type;
  return new Response(body, {
    status,
    headers: { ...HEADERS, ...headers, "content-type": fullType },
  });
}

/** Answers the viewer's four requests. No part of a request ever names a file. */
export function viewHandler(bake: () => Promise<Blob>): (request: Request) => Promise<Response> {
  const routes = new Map<string, [type: string, body: () => BodyInit | Promise<BodyInit>]>([
    ["/", ["text/html", pageMarkup]],
    ["/viewer.css", ["text/css", () => PAGE_STYLE]],
    ["/viewer.js", ["text/javascript", pageScript]],
    ["/view.bin", ["application/octet-stream", bake]],
  ]);
  return async ({ url, method, headers }) => {
    if (!LOOPBACK.test(headers.get("host") ?? "")) {
      return respond("The viewer answers only to 127.0.0.1 and localhost", { status: 403 });
    }
    if (method !== "GET" && method !== "HEAD") {
      return respond("Method not allowed", { status: 405, headers: { allow: "GET, HEAD" } });
    }
    const route = URL.canParse(url) && routes.get(new URL(url).pathname);
    if (!route) return respond("Not found", { status: 404 });
    try {
      return respond(await route[1](), { type: route[0] });
    } catch (error) {
      return respond(messageOf(error), { status: 500 });
    }
  };
}
