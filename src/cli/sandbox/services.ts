// What the parent does for the sandbox. The child is not trusted, so each service checks what it is asked.
import { extname } from "@std/path";
import { environment } from "../../environment/mod.ts";
import { toMessage } from "../../environment/sandbox/mod.ts";
import { mapPieces } from "../../environment/streams.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Pixels } from "../../render/image.ts";
import { checkSize } from "../../render/tiles/grid.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import type { Batch } from "../jobs/batch.ts";
import { print } from "../terminal.ts";
import type { SandboxProject } from "./project.ts";
import type { Service, Untrusted } from "./serve.ts";
import { temporaryFileServices } from "./temporary_files.ts";

/** The signatures of PNG, JPEG, WebP and GIF. The decoder's other formats, such as SVG, are not safe to offer. */
const PICTURE = /^(\x89PNG|\xff\xd8|RIFF.{4}WEBP|GIF8)/s;

/** How many copies of a picture's pixels each codec makes, as measured, and the bytes that its library takes. */
const COPIES = { jpeg: 3.6, webp: 4.6, decode: 3.2 };
const CODEC_BYTES = 32 * 2 ** 20;

/**
 * The services for a job that writes `output`, and files that are named after it for its frames and its batch.
 *
 * @param reserve Throws if this process may not take so many more bytes.
 */
export function servicesFor(
  output: string | undefined,
  project: SandboxProject | undefined,
  batch: Batch | undefined,
  reserve: (bytes: number) => void,
): Map<string, Service> {
  const suffixes = new Set(batch?.variants.map(({ suffix }) => suffix) ?? [""]);
  const { codecs } = environment;
  const checked = (path: unknown): string => {
    if (output && typeof path === "string" && isOutput(output, suffixes, path)) return path;
    throw new InputError(`Cannot write ${show(path)}: under --sandbox only the file of -o can be written`);
  };
  const reserveFor = (codec: keyof typeof COPIES, size: Untrusted): void => {
    const { width, height } = sizeOf(size);
    reserve(CODEC_BYTES + COPIES[codec] * width * height * 4);
  };
  return new Map<string, Service>(Object.entries(
    {
      ...temporaryFileServices(),
      resolve: (request) => ({ data: project?.resolve(Object(request)) }),
      print: (text) => print(String(text)),
      exists: async (path) => ({ data: await Deno.stat(checked(path)).then(() => true, () => false) }),
      write: (path, _bytes, pieces) => writeFileSafely(checked(path), mapPieces(pieces, ({ bytes }) => bytes!)),
      async encode({ format, quality, ...size }, bytes) {
        const picture = pixelsOf(size, bytes);
        const codec = format === "jpeg" ? "jpeg" : "webp";
        reserveFor(codec, picture);
        return { bytes: await codecs.encodePicture(picture, codec, Number(quality)) };
      },
      async decode(size, bytes) {
        if (!PICTURE.test(String.fromCharCode(...bytes.subarray(0, 12)))) return;
        if (size) reserveFor("decode", size);
        const checkSize = (own: unknown) => reserveFor("decode", own);
        const picture = await codecs.decodePicture(bytes, { size: size && sizeOf(size), checkSize });
        return picture && toMessage(picture);
      },
      async video({ format, fps, transparent, title, comment }, _bytes, pieces) {
        checked(output);
        const frames = mapPieces(pieces, ({ data, bytes }) => pixelsOf(data, bytes!));
        const text = { comment: String(comment), ...title !== undefined && { title: String(title) } };
        const options = { fps: Number(fps), transparent: Boolean(transparent), ...text };
        return { bytes: await codecs.encodeVideo(frames, { ...options, format: format === "mp4" ? "mp4" : "webm" }) };
      },
      async label({ title, note, dark, width, height, scale }) {
        reserveFor("decode", { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
        const label = { title: String(title), note: String(note), dark: Boolean(dark), width, height, scale };
        return toMessage(await environment.drawLabel(label));
      },
    } satisfies Record<string, Service>,
  ));
}

/** Whether a path is OUT with one of some suffixes, a frame of that, or a contact sheet. */
function isOutput(output: string, suffixes: ReadonlySet<string>, path: string): boolean {
  const extension = extname(output);
  const stem = output.slice(0, output.length - extension.length);
  if (!path.startsWith(stem)) return false;
  if (/^-sheet(-\d+)?\.png$/.test(path.slice(stem.length))) return true;
  const suffix = path.slice(stem.length, path.length - extension.length);
  return path.endsWith(extension) && (suffixes.has(suffix) || suffixes.has(suffix.replace(/-\d+$/, "")));
}

function sizeOf({ width, height }: Untrusted): { width: number; height: number } {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) throw new InputError("That is not a size");
  checkSize(width, height);
  return { width, height };
}

function pixelsOf(size: Untrusted, data: Uint8Array): Pixels {
  const { width, height } = sizeOf(size);
  if (data.length !== width * height * 4) throw new InputError("Those pixels are not of their size");
  return { width, height, data };
}
