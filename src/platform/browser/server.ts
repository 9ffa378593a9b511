import { timingSafeEqual } from "node:crypto";

/** The server of the browser window's page. It listens only on the loopback address. */
export interface PageServer {
  /** The page's address, with its token. */
  readonly url: string;
  close(): Promise<void>;
}

const FILES: Record<string, [file: string, type: string]> = {
  "/": ["page.html", "text/html"],
  "/page.js": ["page.js", "text/javascript"],
};

/**
 * Serves the page, and calls `onConnect` with each WebSocket that it opens. Whoever has a socket can read and write the
 * user's files through the menus. So every request must carry the token, must name this server as its Host (which stops
 * DNS rebinding), and must not come from another Origin.
 */
export function servePage(onConnect: (socket: WebSocket) => void): PageServer {
  const token = crypto.getRandomValues(new Uint8Array(16)).toHex();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const refusal = reasonToRefuse(request, host, token);
    if (refusal) return new Response(`${refusal}\n`, { status: 403 });
    const { pathname } = new URL(request.url);
    if (pathname === "/socket" && request.headers.get("upgrade")?.toLowerCase() === "websocket") {
      const { socket, response } = Deno.upgradeWebSocket(request);
      socket.addEventListener("open", () => onConnect(socket));
      return response;
    }
    if (!Object.hasOwn(FILES, pathname)) return new Response("There is no such page\n", { status: 404 });
    const [file, type] = FILES[pathname];
    const text = await (await fetch(new URL(file, import.meta.url))).text();
    return new Response(text.replace("{{token}}", token), {
      headers: {
        "content-type": `${type}; charset=utf-8`,
        "cache-control": "no-store",
        "referrer-policy": "no-referrer",
        "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; " +
          `img-src data:; connect-src ws://${host}; frame-ancestors 'none'`,
      },
    });
  });
  const host: string = `127.0.0.1:${server.addr.port}`;
  return { url: `http://${host}/?token=${token}`, close: () => server.shutdown() };
}

function reasonToRefuse({ url, headers }: Request, host: string, token: string): string | undefined {
  if (headers.get("host") !== host) return "The Host is wrong; open the address that nibhost printed";
  const origin = headers.get("origin");
  if (origin === null ? headers.has("upgrade") : origin !== `http://${host}`) return "The Origin is not this page's";
  const [given, wanted] = [URL.parse(url)?.searchParams.get("token") ?? "", token]
    .map((text) => new TextEncoder().encode(text));
  if (given.length === wanted.length && timingSafeEqual(given, wanted)) return undefined;
  return "The token is wrong; open the whole address that nibhost printed";
}
