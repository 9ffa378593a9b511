/** Makes the Wayland server's protocol tables from the XML in Debian's libwayland-dev and wayland-protocols. */
import { fromFileUrl } from "@std/path";
import { SaxesParser } from "saxes";

const FILES = [
  "/usr/share/wayland/wayland.xml",
  "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml",
  "/usr/share/wayland-protocols/unstable/tablet/tablet-unstable-v2.xml",
];

/** Where the tables are kept. */
export const PROTOCOL_PATH: string = fromFileUrl(new URL("../src/platform/wayland/protocol.ts", import.meta.url));

/** The tables, as `protocol.ts` describes them. */
export function readProtocols(): Record<string, Record<string, string[]>> {
  const interfaces: Record<string, Record<string, string[]>> = {};
  let current: Record<string, string[]>, messages: string[];
  for (const file of FILES) {
    const parser = new SaxesParser();
    parser.on("opentag", ({ name: tag, attributes }) => {
      const { name, type, interface: made = "" } = attributes as Record<string, string>;
      if (tag === "interface") current = interfaces[name] = { requests: [], events: [] };
      if (tag === "request" || tag === "event") (messages = current[`${tag}s`]).push(name + (type ? "!" : ""));
      if (tag === "arg") messages[messages.length - 1] += ` ${type === "new_id" ? `new:${made}` : type}`;
    });
    parser.write(Deno.readTextFileSync(file)).close();
  }
  return interfaces;
}

if (import.meta.main) {
  await Deno.writeTextFile(
    PROTOCOL_PATH,
    `// Made by "deno task build:wayland". Do not edit it.

/**
 * Each interface's messages, in the order of their opcodes. A message is its name, with "!" if it destroys its object,
 * and the types of its arguments. A new object's type is "new:" and its interface, unless the sender names that.
 */
export const PROTOCOL: Readonly<Record<string, { requests: string[]; events: string[] }>> = ${
      JSON.stringify(readProtocols())
    };
`,
  );
  await new Deno.Command(Deno.execPath(), { args: ["fmt", "-q", PROTOCOL_PATH] }).output();
}
