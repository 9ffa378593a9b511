import type { Metadata } from "../metadata.ts";
import { type ByteSource, MAX_METADATA_BYTES, rawText } from "./source.ts";

/** The comments of `Name: value` at the top of a G-code file. A long one goes on in the comments after it. */
export function readGcodeComments(source: ByteSource): Metadata {
  const entries: [name: string, value: string][] = [];
  for (const line of rawText(source, 0, MAX_METADATA_BYTES).split(/\r?\n/)) {
    if (!line.startsWith("; ") || line.startsWith("; Time: ")) break;
    const [, name, value] = /^; (Title|Seed|Params|Settings): (.*)$/s.exec(line) ?? [];
    if (name) entries.push([name, value]);
    else if (entries.length) entries[entries.length - 1][1] += line.slice(2);
  }
  const unescape = (_: string, code: string | undefined, char: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : char === "n" ? "\n" : char;
  return Object.fromEntries(
    entries.map(([name, value]) => [name, value.replace(/\\(?:u([\da-f]{4})|(.))/g, unescape)]),
  );
}
