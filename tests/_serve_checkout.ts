import { join } from "node:path";

/** Serves the checkout's files on loopback, as a static host or a git forge would. */
export function serveCheckout(
  onServe?: (file: Uint8Array) => void,
): AsyncDisposable & { origin: string } {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const path = join(import.meta.dirname!, "..", new URL(url).pathname);
    const bytes = await Deno.readFile(path).catch(() => null);
    if (bytes) onServe?.(bytes);
    const headers = { "content-type": "text/plain" };
    return new Response(bytes, { status: bytes ? 200 : 404, headers });
  });
  return {
    origin: `http://127.0.0.1:${server.addr.port}`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
