import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { codeOf } from "./_system.ts";

/** Where the viewer is, unless that is in use. */
export const USUAL_PORT = 8642;

/** Answers a request that has no body. */
export type Handler = (request: Request) => Response | Promise<Response>;

async function answer(
  handler: Handler,
  asked: IncomingMessage,
  out: ServerResponse,
): Promise<void> {
  const headers = Object.entries(asked.headers).map(([name, value]) => [name, String(value)]);
  const response = await handler(
    new Request(`http://127.0.0.1${asked.url}`, { method: asked.method, headers }),
  );
  const body = new Uint8Array(await response.arrayBuffer());
  out.writeHead(response.status, Object.fromEntries(response.headers)).end(body);
}

async function open(server: Server, port?: number): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, "127.0.0.1"), "listening");
  } catch (cause) {
    if (codeOf(cause) !== "EADDRINUSE") throw cause;
    if (port === undefined) return open(server, 0);
    throw new Error(`port ${port} is in use; choose another with --port`, { cause });
  }
}

/** Listens on loopback. Without a port it tries the usual one, so that an open tab stays right. */
export async function listen(
  handler: Handler,
  port?: number,
): Promise<{ port: number; finished: Promise<unknown> }> {
  const server = createServer((asked, out) =>
    answer(handler, asked, out).catch(() => out.writeHead(400).end())
  );
  await open(server, port);
  return { port: (server.address() as AddressInfo).port, finished: once(server, "close") };
}
