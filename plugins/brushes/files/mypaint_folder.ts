import { decodeText, definePlugin, files } from "nibhost/plugin";
import { toBrush } from "../mypaint/brush.ts";
import { MAX_BYTES, readBrushFile } from "../mypaint/file.ts";
import { brushesIn } from "../mypaint/folders.ts";
import { inPackOrder, ORDER_FILE } from "./mypaint_order.ts";

export default definePlugin({
  name: "mypaint-folder",
  help: "The path of a folder that holds a MyPaint pack",
  kind: "brush",
  keys: ["./"],
  members: membersOf,
  create(key) {
    const member = files.kindOf(`${key}.myb`) === "file" ? key : membersOf(key)[0];
    return member ? toBrush(readBrushFile(`${member}.myb`), `${member}.myb`, { sized: true }) : null;
  },
});

function membersOf(key: string): string[] {
  const folder = key.replace(/(?<=.)\/+$/, "");
  const orderPath = `${folder}/${ORDER_FILE}`;
  const hasOrder = files.kindOf(orderPath) === "file";
  const order = hasOrder ? decodeText(files.read(orderPath, { maxBytes: MAX_BYTES })) : "";
  return inPackOrder(brushesIn(folder), order).map((name) => `${folder}/${name}`);
}
