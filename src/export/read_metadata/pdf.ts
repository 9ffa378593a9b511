import type { Metadata } from "../metadata.ts";
import { type ByteSource, find, MAX_METADATA_BYTES, rawText } from "./source.ts";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", "\n": "", "\r": "", "\r\n": "" };

/** The text entries of a PDF's information dictionary, unless another program has compressed it. */
export function readPdfInfo(source: ByteSource): Metadata {
  const at = find(source, /\/Seed\s?[<(]/) ?? find(source, /\/Title\s?[<(]/);
  if (at === undefined) return {};
  const start = Math.max(at - MAX_METADATA_BYTES, 0);
  const text = rawText(source, start, at - start + MAX_METADATA_BYTES);
  const entries: [string, string][] = [];
  const next = /endobj|\/([A-Za-z][\w-]{0,78})\s?(?:<([\da-fA-F\s]*)>|\()/g;
  next.lastIndex = [...text.slice(0, at - start).matchAll(/\d obj\s*<</g)].at(-1)?.index ?? 0;
  for (let match; (match = next.exec(text)) && match[1];) {
    const [, name, hex] = match;
    const [bytes, end] = hex === undefined ? literalAt(text, next.lastIndex) : [fromHex(hex), next.lastIndex];
    entries.push([name, decode(bytes)]);
    next.lastIndex = end;
  }
  return Object.fromEntries(entries);
}

function fromHex(digits: string): string {
  return digits.replace(/\s/g, "").replace(/..?/g, (pair) => String.fromCharCode(parseInt(pair.padEnd(2, "0"), 16)));
}

/** Reads a string in brackets, from just after the one that opens it. Returns its bytes, and the position after it. */
function literalAt(text: string, start: number): [bytes: string, end: number] {
  let end = start;
  for (let depth = 1; end < text.length; end++) {
    if (text[end] === "\\") end++;
    else if (text[end] === "(") depth++;
    else if (text[end] === ")" && --depth === 0) break;
  }
  const unescape = (_: string, octal: string | undefined, char: string) =>
    octal ? String.fromCharCode(parseInt(octal, 8) & 255) : ESCAPES[char] ?? char;
  return [text.slice(start, end).replace(/\\(?:([0-7]{1,3})|(\r\n|[^]))/g, unescape), end];
}

/** A string is UTF-16 if it starts with that mark. The other encoding agrees with Latin-1 on letters. */
function decode(bytes: string): string {
  if (!bytes.startsWith("\xfe\xff")) return bytes;
  return bytes.slice(2).replace(/[^]{2}/g, (pair) => String.fromCharCode(pair.charCodeAt(0) << 8 | pair.charCodeAt(1)));
}
