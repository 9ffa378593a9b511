/** A file as text: from UTF-8 or UTF-16, with no byte-order mark or Markdown fence, and every line ending made `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const text = withUnixEndings(new TextDecoder(encodingOf(bytes)).decode(bytes));
  return isFenced(text) ? withoutFence(text) : text;
}

/**
 * The same text as {@linkcode decodeText} gives, in pieces that each hold whole lines. The encoding is told from the
 * first piece of bytes.
 */
export async function* decodeTextPieces(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let fenced: boolean | undefined;
  let unfinished = "";
  const clean = (lines: string) => {
    if (fenced === undefined && lines.trim()) fenced = isFenced(lines);
    return fenced ? withoutFence(withUnixEndings(lines)) : withUnixEndings(lines);
  };
  for await (const bytes of pieces) {
    const text = (decoder ??= new TextDecoder(encodingOf(bytes))).decode(bytes, { stream: true });
    const end = endOfWholeLines(text);
    if (end) yield clean(unfinished + text.slice(0, end));
    unfinished = end ? text.slice(end) : unfinished + text;
  }
  unfinished += decoder?.decode() ?? "";
  if (unfinished) yield clean(unfinished);
}

/** Where the last whole line ends. A `\r` at the very end does not count, because a `\n` may follow it. */
function endOfWholeLines(text: string): number {
  let end = text.length;
  while (text[end - 1] === "\r") end--;
  return end && Math.max(text.lastIndexOf("\n", end - 1), text.lastIndexOf("\r", end - 1)) + 1;
}

function withUnixEndings(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text;
}

/** Text copied from a bug report may still be in its Markdown fence. */
function isFenced(text: string): boolean {
  return text.trimStart().startsWith("```");
}

/** Empties the lines of a fence, so that the other lines keep their numbers. */
function withoutFence(text: string): string {
  return text.replace(/^```[\w-]* *$/gm, "");
}

/**
 * Detects the encoding. UTF-16 with no byte-order mark is recognized by its zeros: in mostly ASCII text, every other
 * byte is 0.
 */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => zeros[index % 2] += byte === 0 ? 1 : 0);
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 4) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
