import { RenderError } from "../render/errors.ts";

/** Text to store in a file, by name. `Title` goes where each format keeps a title. */
export type Metadata = Readonly<Record<string, string>>;

/** The most that one segment of a JPEG holds, less room for the XML around it. */
const MAX_BYTES = 60_000;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text for an element or a quoted attribute. Characters that XML cannot hold become U+FFFD. */
export function escapeXml(text: string): string {
  return text.toWellFormed().replace(/[&<>"]/g, (char) => ENTITIES[char])
    .replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
}

/** Throws unless every format can store some metadata. */
export function checkMetadata(metadata: Metadata): void {
  for (const [name, value] of Object.entries(metadata)) {
    if (!/^[A-Za-z][\w-]{0,78}$/.test(name) || typeof value !== "string") {
      throw new RenderError(`Cannot store the metadata "${name}": a name is one plain word, and a value is text`);
    }
  }
  if (new TextEncoder().encode(toRdf(metadata)).length > MAX_BYTES) {
    throw new RenderError("The metadata is past the limit of 60,000 bytes; shorten the title or the params");
  }
}

/** Metadata as RDF, which is how SVG and XMP hold it. */
export function toRdf(metadata: Metadata): string {
  const properties = Object.entries(metadata).map(([name, value]) =>
    name === "Title"
      ? `<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escapeXml(value)}</rdf:li></rdf:Alt></dc:title>`
      : `<nibhost:${name}>${escapeXml(value)}</nibhost:${name}>`
  );
  return `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
    `<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:nibhost="urn:nibhost:">` +
    `${properties.join("")}</rdf:Description></rdf:RDF>`;
}

/** Metadata as an XMP packet. Store it uncompressed, so that `readMetadata` and other programs can find it. */
export function toXmp(metadata: Metadata): string {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/">${toRdf(metadata)}</x:xmpmeta>`;
}

/** Metadata as lines of `Name: value`, for the formats that have room only for a comment. */
export function toComment(metadata: Metadata): string {
  return Object.entries(metadata).map(([name, value]) => `${name}: ${value}`).join("\n");
}
