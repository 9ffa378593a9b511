import { MAX_NESTING } from "nibhost/plugin";
import { TOO_DEEP } from "./_json.ts";
import type { Reporter } from "./_lines.ts";

/** An XML element. Its name, and those of its attributes, have no namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  /** Where its start tag ends, from 1. */
  line: number;
}

/** The name of the first element in a text, with no prefix. */
export function rootName(text: string): string | undefined {
  if (!/^\s*</.test(text)) return undefined;
  return /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(text.replace(/<!--[^]*?(-->|$)/g, ""))?.[1];
}

/** Parses a document and returns its root. Entities that it declares itself are refused, never expanded. */
export async function parseXml(text: string, report: Reporter): Promise<XmlElement> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  // Nothing may come before a declaration, but pasted text often starts with a blank line.
  const body = text.trimStart();
  const skipped = text.slice(0, text.length - body.length).split("\n").length - 1;
  const line = () => parser.line + skipped;
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "", line: 1 }];

  parser.on("opentag", (tag) => {
    if (open.length > MAX_NESTING) report.fail(TOO_DEEP, line());
    const attributes = Object.fromEntries(Object.entries(tag.attributes).map(([name, value]) => [local(name), value]));
    const element = { name: local(tag.name), attributes, children: [], text: "", line: line() };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => void open.pop());
  for (const event of ["text", "cdata"] as const) parser.on(event, (text) => open.at(-1)!.text += text);
  parser.on("error", ({ message }) => {
    report.fail(`it is not valid XML: ${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100)}`, line());
  });
  parser.write(body).close();
  return open[0].children[0];
}

/** The first child with a name. */
export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** Every element with a name, at any depth below one, in the document's order. */
export function* descendants(element: XmlElement, name: string): Generator<XmlElement> {
  for (const child of element.children) {
    if (child.name === name) yield child;
    else yield* descendants(child, name);
  }
}

/** Makes text safe inside an element or an attribute. A character that XML cannot hold becomes U+FFFD. */
export function escapeXml(text: string): string {
  return text.toWellFormed()
    .replace(/[&<>"'\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}

function local(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
