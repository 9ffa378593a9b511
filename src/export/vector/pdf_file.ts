import { concat, deflate, utf8 } from "../bytes.ts";

/** An object's dictionary entries, and the content of its stream. */
interface Stream {
  readonly entries: string;
  readonly content: Iterable<Uint8Array<ArrayBuffer>>;
  /** Whether to write it as it is made, and give its length afterwards. */
  readonly isLarge?: boolean;
}

/** Text as a PDF string. In hexadecimal UTF-16, none of it can be taken for syntax. */
export function pdfText(text: string): string {
  return `<feff${text.split("").map((unit) => unit.charCodeAt(0).toString(16).padStart(4, "0")).join("")}>`;
}

/** The numbered objects of a PDF. Each is worked out only as it is written, and may then add more. */
export class PdfFile {
  readonly #objects: (() => string | Stream)[] = [];

  /** Adds an object, and gives a reference to it. */
  add(object: string | (() => string | Stream)): string {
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

  async *#piecesOf(number: number, object: string | Stream): AsyncGenerator<Uint8Array> {
    const start = `${number} 0 obj\n`;
    if (typeof object === "string" || !object.isLarge) {
      return yield concat([utf8(start), ...await bodyOf(object), utf8("\nendobj\n")]);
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

async function bodyOf(object: string | Stream): Promise<Uint8Array[]> {
  if (typeof object === "string") return [utf8(object)];
  const packed = concat(await Array.fromAsync(deflate(object.content)));
  return [
    utf8(`<<${object.entries}/Filter/FlateDecode/Length ${packed.length}>>\nstream\n`),
    packed,
    utf8("\nendstream"),
  ];
}
