import { definePlugin, InputError } from "nibhost/plugin";
import { toBrush } from "./brush.ts";
import { readBrushFile } from "./file.ts";
import { findBrush, listBrushes } from "./folders.ts";

const FAMILY = "mypaint/";

export default definePlugin({
  name: "mypaint",
  help: "MyPaint's brushes: mypaint/FOLDER/NAME, or the path or URL of a .myb file",
  kind: "brush",
  keys: ["mypaint", ".myb"],
  list: () => listBrushes().map((name) => FAMILY + name),
  create(key) {
    // A key that does not start with "mypaint/" was matched by its extension, or is a URL.
    const isFile = key.toLowerCase().endsWith(".myb") || !`${key}/`.startsWith(FAMILY);
    const path = isFile ? key : key.startsWith(FAMILY) ? findBrush(key.slice(FAMILY.length)) : undefined;
    if (path) return toBrush(readBrushFile(path), path);
    if (!key.startsWith(FAMILY) || listBrushes().length) return null;
    throw new InputError(
      `Cannot find the brush "${key}": install MyPaint's (apt install mypaint-brushes), or set NIBHOST_BRUSH_PATH`,
    );
  },
});
