import type { Metadata } from "../metadata.ts";
import { type ByteSource, find, MAX_METADATA_BYTES } from "./source.ts";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const NAME = String.raw`[A-Za-z][\w-]{0,78}`;
const ELEMENT = new RegExp(String.raw`<nibhost:(${NAME})(?:\s[^<>]{0,200})?>([^<]*)</nibhost:\1\s*>`, "g");
/** Some editors write a property as an attribute when they save the file again. */
const ATTRIBUTE = new RegExp(String.raw`\snibhost:(${NAME})\s*=\s*(?:"([^"<]*)"|'([^'<]*)')`, "g");
const TITLE = /<dc:title\s*>(?:\s*<rdf:Alt\s*>\s*<rdf:li[^<>]{0,200}>)?([^<]*)<\//;

/**
 * The RDF that `toRdf` wrote, anywhere in a file. XMP is designed to be found by such a search, so this one reader
 * serves SVG, JPEG, WebP, TIFF, PSD and OpenRaster.
 */
export function readXmp(source: ByteSource): Metadata {
  const at = find(source, /[<\s]nibhost:[A-Za-z]/) ?? find(source, /<dc:title/);
  if (at === undefined) return {};
  const start = Math.max(at - MAX_METADATA_BYTES, 0);
  const text = new TextDecoder().decode(source.read(start, at - start + MAX_METADATA_BYTES));
  const [elements, attributes] = [ELEMENT, ATTRIBUTE].map((pattern) => [...text.matchAll(pattern)]);
  const title = TITLE.exec(text)?.[1];
  return Object.fromEntries([
    ...title ? [["Title", unescapeXml(title)]] : [],
    // Text in an element may look like an attribute, so attributes count only where there is no element.
    ...(elements.length ? elements : attributes).map(([, name, value, other]) => [name, unescapeXml(value ?? other)]),
  ]);
}

function unescapeXml(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,6}|\d{1,7}));/g, (whole, name, number) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
