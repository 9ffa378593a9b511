import { environment } from "../environment/mod.ts";
import { InputError, show } from "../input/errors.ts";
import { outputFormat } from "./formats.ts";
import { checkMetadata, type Metadata, toComment } from "./metadata.ts";
import type { Pixels } from "../render/image.ts";

/** The frames a second of a film that asks for no other rate. */
export const DEFAULT_FPS = 30;

/** How a film is saved. */
export interface FilmOptions {
  /** Frames a second, from 0.01 to 1000; 30 by default. */
  fps?: number;
  /** Whether to keep the frames' opacity, which GIF and WebM can. Otherwise they go over white. */
  transparent?: boolean;
  /** Text to store in the file, such as `{ Title: "Dunes" }`. */
  metadata?: Metadata;
  /** Is told what the format could not keep as it was. */
  onNotice?(text: string): void;
}

/** Encodes frames in the format that a path's extension names. It takes them one at a time, and keeps none. */
export async function encodeFilm(
  path: string,
  frames: Iterable<Pixels> | AsyncIterable<Pixels>,
  options: FilmOptions = {},
): Promise<Uint8Array> {
  const { fps = DEFAULT_FPS, metadata = {}, onNotice } = options;
  const format = outputFormat(path, ["film"]).name as "gif" | "mp4" | "webm";
  if (!(fps >= 0.01 && fps <= 1000)) {
    throw new InputError(`A film takes 0.01 to 1000 frames a second, not ${show(fps)}`);
  }
  checkMetadata(metadata);
  const transparent = Boolean(options.transparent) && format !== "mp4";
  if (options.transparent && !transparent) onNotice?.("MP4 has no opacity, so the film is over white; WebM keeps it");

  async function* checked(): AsyncGenerator<Pixels> {
    let size;
    for await (const frame of frames) {
      const { width, height } = frame;
      if (!size) {
        outputFormat(path, ["film"], frame);
        if (format === "mp4" && (width % 2 || height % 2)) {
          onNotice?.(`MP4 needs even sides, so the last row or column of ${width}x${height} is doubled`);
        }
      }
      if ((size ??= `${width}x${height}`) !== `${width}x${height}`) {
        throw new InputError(`Cannot write ${path}: its frames are ${size}, but one is ${width}x${height}`);
      }
      yield transparent ? frame : overWhite(frame);
    }
    if (!size) throw new InputError(`Cannot write ${path}: a film needs at least one frame`);
  }

  const settings = { fps, transparent, comment: toComment(metadata) };
  if (format !== "gif") {
    return await environment.codecs.encodeVideo(checked(), { ...settings, format, title: metadata.Title });
  }
  const { encodeGif, MOST_GIF_FPS }: typeof import("./gif.ts") = await import("./gif.ts" as string);
  if (fps > MOST_GIF_FPS) onNotice?.(`a GIF plays at most ${MOST_GIF_FPS} frames a second, so this one is slowed`);
  return await encodeGif(checked(), settings);
}

function overWhite(frame: Pixels): Pixels {
  let { data } = frame;
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    if (alpha === 255) continue;
    if (data === frame.data) data = data.slice();
    for (let i = at; i < at + 3; i++) data[i] = 255 - Math.round((255 - data[i]) * alpha / 255);
    data[at + 3] = 255;
  }
  return { width: frame.width, height: frame.height, data };
}
