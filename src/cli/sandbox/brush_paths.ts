// What a sandboxed job must read for a brush's key, beside the key itself.
import { brushesIn } from "../../../plugins/brushes/mypaint/folders.ts";
import { BUNDLED } from "../../create.ts";
import { files } from "../../plugins/files.ts";
import { Registry } from "../../plugins/registry.ts";

/** The file that holds a member, as `set.abr` holds `set.abr/NAME`; and the folder of a MyPaint pack. */
export function pathsOfBrush(key: string): { files: string[]; folders: string[] } {
  const file = new Registry(BUNDLED).fileOf("brush", key);
  if (file) return { files: [file], folders: [] };
  if (files.kindOf(`${key}.myb`) === "file") return { files: [`${key}.myb`], folders: [] };
  // A folder that happens to be named as a bundled brush is not what the key means.
  const isBundled = BUNDLED.some(({ kind, keys }) => kind === "brush" && keys.includes(key.split("/")[0]));
  return { files: [], folders: !isBundled && brushesIn(key).length > 0 ? [key] : [] };
}
