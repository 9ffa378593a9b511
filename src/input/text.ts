/** A file as text: from UTF-8 or UTF-16, with no byte-order mark or Markdown fence, and every line ending made `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  return withoutFence(text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text);
}

/** Text copied from a bug report may still be in its Markdown fence. The lines keep their numbers. */
function withoutFence(text: string): string {
  return text.trimStart().startsWith("```") ? text.replace(/^```[\w-]* *$/gm, "") : text;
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
