// Gets the text of an SVG file and parses it as XML.
import { SaxesParser } from "saxes";
import { describeFileError, environment } from "../../environment/mod.ts";
import { type FileSource, isFileSource, nameOf, pathOf, readSource } from "../../environment/sources.ts";
import { collect } from "../../environment/streams.ts";
import { InputError, show } from "../../input/errors.ts";
import { decodeText } from "../../input/text.ts";
import { files } from "../../plugins/files.ts";
import { besideFile, pictureListeners } from "../../plugins/pictures.ts";

/** An element. Those of other namespaces than SVG's keep their prefix, and `xlink:href` is `href`. */
export interface SvgElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent: SvgElement | undefined;
  readonly children: SvgElement[];
  /** Its place among its parent's children, from 0. */
  readonly index: number;
  /** Only a style sheet's text is kept. */
  text: string;
  readonly line: number;
}

/** A parsed file. */
export interface SvgDocument {
  /** What to call it in a message. */
  readonly name: string;
  readonly root: SvgElement;
  /** Every element, in the file's order. */
  readonly elements: readonly SvgElement[];
  readonly hasExternalStyles: boolean;
  /** Throws an error that names the file, and the element's line. */
  fail(cause: string, where?: { line: number }): never;
}

/** Groups may be nested this deep, counting those that a `use` brings in. */
export const MAX_DEPTH = 256;
const MAX_BYTES = 50 * 2 ** 20;
const MAX_ELEMENTS = 500_000;
const MAX_ENTITY_TEXT = 5 * 2 ** 20;
const TOO_LARGE = `it is past the limit of ${MAX_BYTES / 2 ** 20} MB; remove its embedded pictures, or split it`;

/** @param caller The path of the user's file that asked for it. */
export async function openDocument(given: FileSource, caller: string | undefined, noun: string): Promise<SvgDocument> {
  if (!isFileSource(given)) {
    throw new InputError(`An SVG ${noun} is a path, a URL, a Blob, bytes or SVG text, not ${show(given)}`);
  }
  const isText = typeof given === "string" && /^\s*</.test(given);
  const source = isText ? given : locate(given, caller);
  const name = isText ? "the SVG text" : nameOf(source);
  const fail = (cause: string, where?: { line: number }): never => {
    throw new InputError(`Cannot read ${name}${where ? `, line ${where.line}` : ""}: ${cause}`);
  };
  const text = isText ? given : await readText(source, fail);
  if (text.length > MAX_BYTES) fail(TOO_LARGE);
  if (!/^\s*</.test(text)) fail(text.trim() ? `it is not an SVG file, which starts with "<"` : "it is empty");
  return { name, fail, ...parse(text, fail) };
}

function locate(given: FileSource, caller: string | undefined): FileSource {
  const beside = besideFile(caller, given);
  const source = beside !== given && !files.kindOf(given as string) && files.kindOf(beside as string) ? beside : given;
  const path = pathOf(source);
  if (caller && path) pictureListeners.forEach((listener) => listener(path));
  return source;
}

async function readText(source: FileSource, fail: SvgDocument["fail"]): Promise<string> {
  let bytes = await readSource(source, MAX_BYTES).catch((error) => fail(describeFileError(error))) ?? fail(TOO_LARGE);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    bytes = await collect(environment.codecs.gunzip(bytes), MAX_BYTES)
      .catch(() => fail("its gzip data is damaged or cut short; save it again")) ?? fail(`unpacked, ${TOO_LARGE}`);
  }
  const isLatin = /^<\?xml[^>]*encoding=.(iso-8859-1|windows-1252)\b/i.test(
    String.fromCharCode(...bytes.subarray(0, 99)),
  );
  return isLatin ? new TextDecoder("windows-1252").decode(bytes) : decodeText(bytes);
}

function parse(text: string, fail: SvgDocument["fail"]): Omit<SvgDocument, "name" | "fail"> {
  const parser = new SaxesParser();
  // Nothing may come before the XML declaration, but pasted text often starts with a blank line.
  const body = text.trimStart();
  const skipped = text.slice(0, text.length - body.length).split("\n").length - 1;
  const here = () => ({ line: parser.line + skipped });
  const elements: SvgElement[] = [];
  const open: SvgElement[] = [];
  let [prefix, hasExternalStyles] = ["svg:", false];

  parser.on("doctype", (doctype) => Object.assign(parser.ENTITIES, entitiesOf(doctype, body, fail)));
  parser.on("processinginstruction", ({ target }) => void (hasExternalStyles ||= target === "xml-stylesheet"));
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length >= MAX_DEPTH) fail(`its elements are nested more than ${MAX_DEPTH} deep; ungroup them`, here());
    if (elements.length >= MAX_ELEMENTS) fail(`it has more than ${MAX_ELEMENTS} elements; split it`, here());
    const parent = open.at(-1);
    if (!parent && !/^([^:]+:)?svg$/.test(name)) fail(`it is not an SVG file: it starts with ${show(`<${name}>`)}`);
    if (!parent && name !== "svg") prefix = name.slice(0, -"svg".length);
    for (const key in attributes) if (key.endsWith(":href")) attributes.href ??= attributes[key];
    const local = name.startsWith(prefix) ? name.slice(prefix.length) : name;
    const index = parent?.children.length ?? 0;
    const element = { name: local, attributes, parent, children: [], index, text: "", ...here() };
    parent?.children.push(element);
    elements.push(element);
    open.push(element);
  });
  parser.on("closetag", () => void open.pop());
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (text) => void (open.at(-1)?.name === "style" && (open.at(-1)!.text += text)));
  }
  parser.on("error", ({ message }) => {
    fail(`it is not valid XML (${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100)}); save it again`, here());
  });
  parser.write(body).close();
  return { root: elements[0], elements, hasExternalStyles };
}

/** Illustrator declares entities that stand for a namespace or a style. Only such plain ones are expanded. */
function entitiesOf(doctype: string, text: string, fail: SvgDocument["fail"]): Record<string, string> {
  const entities = new Map<string, string>();
  for (const declaration of doctype.split("<!ENTITY").slice(1)) {
    const [, name, , value] = /^\s+([\w.:-]+)\s+(["'])([^&%<]*?)\2\s*>/.exec(declaration) ?? fail(
      `its entity ${show(declaration.trim().split(/\s/, 1)[0])} refers to a file, to markup or to other entities, ` +
        "which is not allowed; save it as plain SVG",
    );
    entities.set(name, value);
  }
  let length = 0;
  if (entities.size) {
    for (const [, name] of text.matchAll(/&([\w.:-]+);/g)) {
      length += entities.get(name)?.length ?? 0;
    }
  }
  if (length > MAX_ENTITY_TEXT) {
    fail(`its entities expand to more than ${MAX_ENTITY_TEXT / 2 ** 20} MB; save it as plain SVG`);
  }
  return Object.fromEntries(entities);
}
