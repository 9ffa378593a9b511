// Serves the page, and signature_pad from npm, on the loopback address.
import "signature_pad";

const FILES: Record<string, [file: URL, type: string]> = {
  "/": [new URL("index.html", import.meta.url), "text/html"],
  "/signature_pad.js": [new URL(import.meta.resolve("signature_pad")), "text/javascript"],
};

/** Starts the server on a free port. */
export function serve(): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const [file, type] = FILES[new URL(request.url).pathname] ?? [];
    if (!file) return new Response(null, { status: 404 });
    return new Response(await Deno.readFile(file), { headers: { "content-type": type } });
  });
}

if (import.meta.main) console.log(`http://127.0.0.1:${serve().addr.port}/`);
