import { concat } from "../../environment/streams.ts";
import { deflate, utf8 } from "../bytes.ts";

const MAX_JOINED_PIECES = 16;

/** An object's dictionary entries, and the content of its stream. */
interface Stream {
  /** A function is called once the content has been made. A large stream cannot wait for that. */
  readonly entries: string | (() => string);
  readonly content: Iterable<Uint8Array<ArrayBuffer>>;
  /** Whether to write it as it is made, and give its length afterwards. */
  readonly isLarge?: boolean;
}

/** An object as text, as the pieces that `compressed` gives, or as a stream that is still to be compressed. */
type PdfObject = string | Uint8Array[] | Stream;

/** Text as a PDF string. In hexadecimal UTF-16, none of it can be taken for syntax. */
export function pdfText(text: string): string {
  return `<feff${text.split("").map((unit) => unit.charCodeAt(0).toString(16).padStart(4, "0")).join("")}>`;
}

/** The numbered objects of a PDF. Each is worked out only as it is written, and may then add more. */
export class PdfFile {
  readonly #objects: (() => PdfObject)[] = [];

  /** Adds an object, and returns a reference to it. */
  add(object: string | (() => PdfObject)): string {
    return `${this.#objects.push(typeof object === "string" ? () => object : object)} 0 R`;
  }

  /** The file, piece by piece. It has no date and no id, so the same objects give the same bytes. */
  async *encode(root: string, info: string): AsyncGenerator<Uint8Array> {
    const header = utf8("%PDF-1.4\n%\u00e9\u00e9\n");
    yield header;
    const offsets = [header.length];
    for (const [index, make] of this.#objects.entries()) {
      let end = offsets[index];
      for await (const bytes of this.#piecesOf(index + 1, make())) {
        end += bytes.length;
        yield bytes;
      }
      offsets.push(end);
    }
    const size = offsets.length;
    const end = offsets.pop();
    const rows = offsets.map((offset) => `${String(offset).padStart(10, "0")} 00000 n \n`);
    yield utf8(`xref\n0 ${size}\n0000000000 65535 f \n${rows.join("")}`);
    yield utf8(`trailer\n<</Size ${size}/Root ${root}/Info ${info}>>\nstartxref\n${end}\n%%EOF\n`);
  }

  async *#piecesOf(number: number, object: PdfObject): AsyncGenerator<Uint8Array> {
    const start = `${number} 0 obj\n`;
    if (typeof object === "string") return yield utf8(`${start}${object}\nendobj\n`);
    if (Array.isArray(object) || !object.isLarge) {
      const pieces = [utf8(start), ...Array.isArray(object) ? object : await compressed(object), utf8("\nendobj\n")];
      // Each piece is a write, so a small object goes as one.
      return yield* pieces.length > MAX_JOINED_PIECES ? pieces : [concat(pieces)];
    }
    let length = 0;
    yield utf8(`${start}<<${object.entries}/Filter/FlateDecode/Length ${this.add(() => String(length))}>>\nstream\n`);
    for await (const piece of deflate(object.content)) {
      length += piece.length;
      yield piece;
    }
    yield utf8("\nendstream\nendobj\n");
  }
}

/** A stream as an object's body. Only the compressed content is held. */
export async function compressed({ entries, content }: Stream): Promise<Uint8Array[]> {
  const pieces = await Array.fromAsync(deflate(content));
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const head = `<<${typeof entries === "string" ? entries : entries()}/Filter/FlateDecode/Length ${length}>>\nstream\n`;
  return [utf8(head), ...pieces, utf8("\nendstream")];
}
