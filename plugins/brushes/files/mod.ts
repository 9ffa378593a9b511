import { definePlugin, files, InputError, type Lookup, splitFileKey, suggest } from "nibhost/plugin";
import { type Fail, Family } from "./family.ts";
import { type BrushFormat, FORMATS, sniff } from "./formats.ts";

const MAX_BYTES = 256 * 2 ** 20;
/** A smaller file is read each time that it is chosen, since two quick saves may have the same time. */
const MIN_BYTES_TO_TRUST_TIME = 2 ** 20;
const EXTENSIONS = FORMATS.map(({ extension }) => extension);

/** A file that has been read. Its time and its bytes tell whether it has changed since. */
interface OpenFile {
  modified: number | undefined;
  bytes: Uint8Array;
  format: BrushFormat;
  family: Family;
}

/** The files that each registry has loaded, by path or URL. They are freed with the registry. */
const opened = new WeakMap<Lookup, Map<string, OpenFile>>();

export default definePlugin({
  name: "brush-files",
  help: "The path or URL of a GIMP or Photoshop brush, a PNG tip or a MyPaint pack",
  kind: "brush",
  keys: EXTENSIONS,

  async load(key, registry) {
    const { file, extension } = splitKey(key);
    if (!opened.has(registry)) opened.set(registry, new Map());
    const open = opened.get(registry)!;
    const [old, modified] = [open.get(file), files.modifiedAt(file)];
    if (old?.modified && old.modified === modified && old.bytes.length >= MIN_BYTES_TO_TRUST_TIME) return;
    const bytes = files.read(file, { what: "Cannot read the brush", maxBytes: MAX_BYTES });
    const format = extension ? FORMATS[EXTENSIONS.indexOf(extension)] : sniff(bytes);
    if (!format || isSame(old?.bytes, bytes)) return;
    const fail = failing(file);
    const { read } = await format.reader();
    if (bytes.length === 0 && format.start) fail("it is empty");
    open.set(file, { modified, bytes, format, family: new Family(await read(bytes, nameOf(file), fail)) });
  },

  members(key, registry) {
    const open = opened.get(registry)?.get(key);
    return open?.format.isFamily && splitKey(key).extension ? open.family.names.map((name) => `${key}/${name}`) : [];
  },

  create(key, _subject, registry) {
    const { file, extension, member } = splitKey(key);
    const open = registry && opened.get(registry)?.get(file);
    if (!open && !extension) return null;
    if (!open) throw new InputError(`The brush "${key}" is not loaded: await registry.load("brush", "${key}")`);
    if (member && !open.format.isFamily) failing(file)(`it holds one brush, so leave "/${member}" out of its key`);
    const { family } = open;
    return family.brush(member) ?? failing(file)(
      `it has no brush named "${member}": ${suggest(member!, family.names)} (see "nibhost plugins ${nameOf(file)}")`,
    );
  },
});

/** A key with no extension is a URL, such as a `data:` URL. */
function splitKey(key: string): { file: string; extension?: string; member?: string } {
  return splitFileKey(key, EXTENSIONS) ?? { file: key };
}

function nameOf(file: string): string {
  return /^data:/i.test(file) ? "the data URL" : file;
}

function failing(file: string): Fail {
  return (cause) => {
    throw new InputError(`Cannot read the brush ${nameOf(file)}: ${cause}`);
  };
}

function isSame(old: Uint8Array | undefined, bytes: Uint8Array): boolean {
  if (old === bytes) return true;
  if (old?.length !== bytes.length) return false;
  for (let at = 0; at < bytes.length; at++) if (old[at] !== bytes[at]) return false;
  return true;
}
