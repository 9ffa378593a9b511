// Reads OpenRaster, as Krita, MyPaint, GIMP and nibhost write it.
import { SaxesParser } from "saxes";
import { environment, type Size } from "../../environment/mod.ts";
import type { Mode } from "../../render/marks.ts";
import { ungroup } from "./groups.ts";
import { OPENRASTER_MODES } from "./modes.ts";
import { FileFault, type FileLayer, type LayeredFile, LOSSES, MAX_FILE_LAYERS, tooManyLayers } from "./types.ts";
import { readZip, type ZipFile } from "./zip_reader.ts";

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
}

const MAX_STACK_BYTES = 4 * 2 ** 20;
/** A PNG is already compressed. One that is larger than this, and that the zip made many times smaller, is no picture. */
const MAX_LOOSE_BYTES = 64 * 2 ** 20;
const MAX_PACKING_RATIO = 20;
const MAX_OFFSET = 1e9;
const PNG_HEAD_BYTES = 24;
const MODES = new Map(Object.entries(OPENRASTER_MODES).map(([mode, name]) => [name, mode as Mode]));

/** Reads a file's list of layers. */
export function readOpenRaster(bytes: Uint8Array): LayeredFile {
  const files = readZip(bytes);
  const stack = files.get("stack.xml");
  if (!stack) throw new FileFault("it is a zip archive with no stack.xml, so it is not OpenRaster; save it as .ora");
  if (stack.size > MAX_STACK_BYTES) throw new FileFault("its stack.xml is past the limit of 4 MB; merge some layers");
  const image = parse(stack.read());
  const [width, height] = [image.attributes.w, image.attributes.h].map(Number);
  if (image.name !== "image" || ![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new FileFault("its stack.xml has no image with a width and a height; save it again");
  }

  const losses = new Set<string>();
  const layersIn = (parent: Element): FileLayer[] =>
    [...parent.children].reverse().flatMap((element): FileLayer[] => {
      const { name = "", src = "", isolation } = element.attributes;
      const style = { name, ...styleOf(element, losses) };
      if (element.name === "stack") {
        const layers = layersIn(element);
        if (parent === image) return layers;
        // Krita takes a stack that does not say as not isolated.
        return ungroup({ ...style, layers, isIsolated: isolation === "isolate" }, { width, height }, losses);
      }
      if (element.name !== "layer" || /\.svgz?$/i.test(src)) {
        losses.add("text, filter and vector layers");
        return [];
      }
      const [x, y] = ["x", "y"].map((axis) => Math.round(numberOf(element, axis, 0, MAX_OFFSET)));
      return [{ ...style, x, y, ...pictureAt(files, src) }];
    });
  const layers = layersIn(image);
  return {
    width,
    height,
    layers,
    losses,
    get merged(): FileLayer | undefined {
      if (!files.has("mergedimage.png")) return undefined;
      return { name: "base", mode: "normal", opacity: 1, x: 0, y: 0, ...pictureAt(files, "mergedimage.png") };
    },
  };
}

function parse(bytes: Uint8Array): Element {
  const open: Element[] = [{ name: "", attributes: {}, children: [] }];
  const parser = new SaxesParser();
  let count = 0;
  parser.on("opentag", ({ name, attributes }) => {
    // The image and its own stack are not layers.
    if (++count > MAX_FILE_LAYERS + 2) throw tooManyLayers();
    const element = { name, attributes, children: [] };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("error", ({ message }) => {
    throw new FileFault(`its stack.xml is not well-formed XML (${message.slice(0, 100)}); save it again`);
  });
  parser.write(decode(bytes).trimStart()).close();
  return open[0].children[0];
}

function decode(bytes: Uint8Array): string {
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.exec(
    String.fromCharCode(...bytes.subarray(0, 99)),
  );
  const marked = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(declared?.[1] ?? marked).decode(bytes);
}

function styleOf(element: Element, losses: Set<string>): Pick<FileLayer, "mode" | "opacity"> {
  const { visibility, "composite-op": operation = "svg:src-over" } = element.attributes;
  const own = MODES.get(operation);
  if (!own) losses.add(LOSSES.mode(operation));
  if (visibility === "hidden") losses.add(LOSSES.hidden);
  const opacity = visibility === "hidden" ? 0 : Math.min(Math.max(numberOf(element, "opacity", 1, Infinity), 0), 1);
  return { mode: own ?? "normal", opacity };
}

/** Some programs write numbers with the decimal comma of their user's language. */
function numberOf({ attributes }: Element, name: string, usual: number, max: number): number {
  const text = attributes[name];
  const value = text?.trim() ? Number(text.replace(",", ".")) : usual;
  if (Math.abs(value) <= max) return value;
  throw new FileFault(
    `its stack.xml has ${name}=${JSON.stringify(text!.slice(0, 40))}, which is not a usable number; save it again`,
  );
}

/** The size of a PNG in the archive, from its header, and a function that decodes it. */
function pictureAt(files: ReadonlyMap<string, ZipFile>, path: string): Size & Pick<FileLayer, "read"> {
  const file = files.get(path) ?? files.get(path.replace(/^\.?\//, ""));
  const fault = (cause: string) =>
    new FileFault(`its layer ${JSON.stringify(path.slice(0, 100))} ${cause}; save it again`);
  if (!file) throw fault("is missing");
  if (file.size > Math.max(MAX_LOOSE_BYTES, file.packedSize * MAX_PACKING_RATIO) || file.size > 2 ** 31) {
    throw fault(`would unpack to ${Math.round(file.size / 1e6)} MB, which is past the limit`);
  }
  const head = file.read(PNG_HEAD_BYTES);
  if (head.length < PNG_HEAD_BYTES || String.fromCharCode(...head.subarray(12, 16)) !== "IHDR") {
    throw fault("is not a PNG");
  }
  const view = new DataView(head.buffer, head.byteOffset);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  const broken = () => fault("is not a whole PNG");
  const checkSize = (size: Size) => {
    if (size.width !== width || size.height !== height) throw broken();
  };
  const read = async () =>
    await environment.codecs.decodePicture(file.read(), { checkSize }) ?? Promise.reject(broken());
  return { width, height, read };
}
