import { collect, piecesOf } from "../../environment/streams.ts";
import type { Metadata } from "../metadata.ts";
import { type ByteSource, MAX_METADATA_BYTES, rawText, uint32At } from "./source.ts";

const SIGNATURE_LENGTH = 8;
/** A chunk's length and type before its data, and its checksum after. */
const [CHUNK_HEAD, CHUNK_TAIL] = [8, 4];
/** These are far more than any real picture has. They keep a crafted file from taking long. */
const [MAX_CHUNKS, MAX_TEXT_CHUNKS] = [200_000, 256];

/** The text chunks of a PNG. Editors that save it again may compress them, or move them after the pixels. */
export async function readPngText(source: ByteSource): Promise<Metadata> {
  const entries: [string, string][] = [];
  let [chunks, count] = [0, 0];
  for (let at = SIGNATURE_LENGTH; at + CHUNK_HEAD <= source.size && count < MAX_TEXT_CHUNKS;) {
    const [length, type] = [uint32At(source, at), rawText(source, at + 4, 4)];
    if (!/^[A-Za-z]{4}$/.test(type) || type === "IEND" || ++chunks > MAX_CHUNKS) break;
    if (["tEXt", "zTXt", "iTXt"].includes(type) && length <= MAX_METADATA_BYTES) {
      const entry = await readChunk(type, source.read(at + CHUNK_HEAD, length));
      if (entry) entries.push(entry);
      count++;
    }
    at += CHUNK_HEAD + length + CHUNK_TAIL;
  }
  return Object.fromEntries(entries);
}

async function readChunk(type: string, data: Uint8Array): Promise<[string, string] | undefined> {
  const decode = (bytes: Uint8Array, encoding: string) => new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const nameEnd = data.indexOf(0);
  if (nameEnd < 1) return undefined;
  let start = nameEnd + (type === "tEXt" ? 1 : 2);
  // An iTXt has two flags, then a language and a translated name that each end in a zero.
  if (type === "iTXt") start = data.indexOf(0, data.indexOf(0, nameEnd + 3) + 1) + 1;
  const isCompressed = type === "zTXt" || (type === "iTXt" && data[nameEnd + 1] === 1);
  const text = isCompressed ? await inflate(data.slice(start)) : data.subarray(start);
  return text && [decode(data.subarray(0, nameEnd), "latin1"), decode(text, type === "iTXt" ? "utf-8" : "latin1")];
}

/** Returns nothing if the data is damaged, or unpacks to more than any metadata could be. */
function inflate(data: Uint8Array<ArrayBuffer>): Promise<Uint8Array | undefined> {
  const stream = new Blob([data]).stream().pipeThrough(new DecompressionStream("deflate"));
  return collect(piecesOf(stream), MAX_METADATA_BYTES).catch(() => undefined);
}
