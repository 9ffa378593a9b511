// Watches what a script does with the outside as it runs, to learn what its page must embed and what it would lack.
import { fromFileUrl, resolve } from "@std/path";
import { gzipSync } from "node:zlib";
import {
  type Bitmap,
  type DecodeOptions,
  environment,
  EnvironmentError,
  setEnvironment,
} from "../../environment/mod.ts";
import { InputError } from "../../input/errors.ts";
import { scaledPictureKey } from "./page/scaled_pictures.ts";

/** A larger picture would make the page too large, and is left for the browser to scale. */
const MAX_SCALED_PIXELS = 2 ** 20;

/** Records, from when it is made until it is disposed of. */
export class Recorder implements Disposable {
  /** The files that users' code has read, by their whole paths. */
  readonly files = new Map<string, Uint8Array>();
  /** The pictures that it has had scaled, as `useScaledPictures` takes them. */
  readonly scaledPictures: Record<string, string> = {};
  /** The URL of each of users' modules that nibhost has imported, in order and with repeats. */
  readonly imports: string[] = [];
  /** Whether the script is being drawn. Before that, only what a module reads as it loads is recorded. */
  drawing = false;
  #importing = 0;
  #lack: string | undefined;
  readonly #environment = environment;
  readonly #fetch = globalThis.fetch;

  constructor() {
    const { files, codecs, modules } = this.#environment;
    setEnvironment({
      ...this.#environment,
      files: {
        ...files,
        readSync: (path) => this.#note(path, files.readSync(path)),
        read: async (path, maxBytes) => this.#note(path, await files.read(path, maxBytes)),
        readPieces: undefined,
        write: (path) => this.#refuse(`it writes ${path}, and a page has no files; a visitor can save the picture`),
      },
      codecs: { ...codecs, decodePicture: (bytes, options) => this.#decode(bytes, options) },
      modules: {
        ...modules,
        import: (url) => {
          const address = url.href.replace(/\?.*/, "");
          if (this.drawing && !this.imports.includes(address)) {
            this.#refuse(
              `it loads ${address} by its path as it draws; import it, or list it in the script's "plugins"`,
            );
          }
          this.imports.push(address);
          this.#importing++;
          return modules.import(url).finally(() => this.#importing--);
        },
      },
    });
    globalThis.fetch = async (source, options) => {
      const url = source instanceof Request ? source.url : String(source);
      if (/^https?:/i.test(url)) {
        this.#refuse(`it fetches ${url}, and a page uses no network; keep that file beside it`);
      }
      if (url.startsWith("file:")) this.#note(fromFileUrl(url), await Deno.readFile(new URL(url)));
      return await this.#fetch(source, options);
    };
  }

  get hasLack(): boolean {
    return this.#lack !== undefined;
  }

  /** Throws if the script has tried something that a page lacks, even if it caught the error. */
  checkNoLack(): void {
    if (this.#lack) throw new InputError(this.#lack);
  }

  [Symbol.dispose](): void {
    setEnvironment(this.#environment);
    globalThis.fetch = this.#fetch;
  }

  get #isRecording(): boolean {
    return this.drawing || this.#importing > 0;
  }

  async #decode(bytes: Uint8Array, { size, checkSize }: DecodeOptions): Promise<Bitmap | undefined> {
    let isScaled = true;
    const picture = await this.#environment.codecs.decodePicture(bytes, {
      size,
      checkSize(own) {
        isScaled = own.width !== size?.width || own.height !== size.height;
        checkSize(own);
      },
    });
    if (picture && size && isScaled && this.#isRecording && size.width * size.height <= MAX_SCALED_PIXELS) {
      this.scaledPictures[scaledPictureKey(bytes, size)] ??= gzipSync(picture.data).toString("base64");
    }
    return picture;
  }

  #note<Bytes extends Uint8Array | undefined>(path: string, bytes: Bytes): Bytes {
    if (bytes && this.#isRecording) this.files.set(resolve(path), bytes.slice());
    return bytes;
  }

  #refuse(lack: string): never {
    this.#lack ??= lack;
    throw new EnvironmentError(lack);
  }
}
