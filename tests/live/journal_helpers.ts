import { createHost } from "nibhost";
import { findUnsavedDrawings } from "../../src/live/journal/unsaved.ts";
import { open } from "../../src/live/open.ts";
import { tempFolder } from "../support/mod.ts";
import { stroke } from "./helpers.ts";

/** A folder for journals that holds `files`, and offscreen windows that keep their journals there. */
export async function journalPlace(files = {}) {
  const folder = await tempFolder(files);
  return {
    folder,
    find: (warn = () => {}) => findUnsavedDrawings(folder.root, warn),
    file: (extension) => folder.path(folder.names().find((name) => name.endsWith(extension))),
    /** Closing one leaves its journal if it is unsaved, as a signal does. */
    async open(options = {}, hostOptions = {}) {
      const hosts = new DisposableStack();
      const makeHost = async (like) => {
        const settings = { width: 200, height: 100, discover: false, onError() {}, ...hostOptions };
        const { width, height, scale, seed } = { ...settings, ...like };
        return hosts.adopt(await createHost({ ...settings, width, height, scale, seed }), (host) => host.dispose());
      };
      const said = [];
      const say = (text) => said.push(text);
      const given = { window: "offscreen", journal: true, journalFolder: folder.root, say, makeHost, ...options };
      const window = await open(await makeHost(), given).catch((error) => (hosts.dispose(), Promise.reject(error)));
      const close = () => window.close().finally(() => hosts.dispose());
      return {
        window,
        said,
        close,
        /** Draws a level stroke, and gives the picture. */
        draw(y, fields) {
          const start = window.host.now + 500;
          window.document.send(stroke([10, y], [190, y], fields).map((input) => ({ ...input, t: input.t + start })));
          return window.host.grab();
        },
        [Symbol.asyncDispose]: () => close().catch(() => {}),
      };
    },
    [Symbol.asyncDispose]: folder[Symbol.asyncDispose],
  };
}

/** The text of a journal of version 1, with a level stroke at each height. A line that is given as text stays so. */
export function version1(lines) {
  const header = { nibhost: "journal", version: 1, width: 200, height: 100, scale: 1, background: "white", strokes: 0 };
  return [header, ...lines].map((line, index) => {
    if (typeof line !== "number") return typeof line === "string" ? line : JSON.stringify(line);
    const inputs = stroke([10, line], [190, line]).map((input) => ({ ...input, t: input.t + index * 500 }));
    return JSON.stringify({ do: "input", inputs });
  }).join("\n") + "\n";
}
