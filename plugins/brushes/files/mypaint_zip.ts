// Reads a MyPaint brush pack: a zip archive of .myb files, with an order.conf that lists them in groups.
import { type UnzipFileInfo, unzipSync } from "fflate";
import { decodeText, InputError } from "nibhost/plugin";
import { toBrush } from "../mypaint/brush.ts";
import { MAX_BYTES, parseBrushFile } from "../mypaint/file.ts";
import { type BrushReader, type Fail, printable } from "./family.ts";
import { inPackOrder, ORDER_FILE } from "./mypaint_order.ts";

const MAX_ENTRIES = 20_000;
/** Beside each file, macOS puts a second one that holds only its attributes. */
const MAC_ATTRIBUTES = /(^|\/)(__MACOSX\/|\._)/;

export const read: BrushReader = (bytes, name, fail) => {
  const paths: string[] = [];
  unzip(bytes, fail, (entry) => {
    if (paths.push(entry.name) > MAX_ENTRIES) fail(`it holds more than ${MAX_ENTRIES} files; split it`);
    return false;
  });
  const brushes = new Map(
    paths.filter((path) => /\.myb$/i.test(path) && !MAC_ATTRIBUTES.test(path))
      .map((path) => [path.slice(0, -".myb".length).replaceAll("\\", "/"), path]),
  );
  if (brushes.size === 0) fail("it holds no .myb file, so it is not a MyPaint pack; unpack it, and name a brush in it");
  const orderPath = paths.find((path) => `/${path}`.endsWith(`/${ORDER_FILE}`));
  const order = orderPath ? decodeText(extract(bytes, orderPath, fail)) : "";

  return inPackOrder([...brushes.keys()], order).map((member) => ({
    name: member,
    make() {
      const fullName = `${name}/${printable(member)}`;
      return toBrush(parseBrushFile(extract(bytes, brushes.get(member)!, fail), fullName), fullName, { sized: true });
    },
  }));
};

/** Unpacks one file. The reader keeps to the size that the archive states, so that is what is checked. */
function extract(bytes: Uint8Array, path: string, fail: Fail): Uint8Array {
  let isFound = false;
  return unzip(bytes, fail, ({ name, size, originalSize }) => {
    if (name !== path || isFound) return false;
    if (Math.max(size, originalSize) <= MAX_BYTES) return isFound = true;
    return fail(`${printable(path)} in it is past the limit of ${MAX_BYTES / 2 ** 20} MB`);
  })[path];
}

function unzip(bytes: Uint8Array, fail: Fail, filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
  try {
    return unzipSync(bytes, { filter });
  } catch (error) {
    if (error instanceof InputError) throw error;
    return fail("it is not a zip archive, or is damaged or cut short; download it again");
  }
}
