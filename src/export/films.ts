import { environment } from "../environment/mod.ts";
import { mapPieces } from "../environment/streams.ts";
import { checkMetadata, type Metadata, toComment } from "./metadata.ts";
import type { Pixels } from "../render/image.ts";

/** The frames a second of a video that asks for no other rate. */
export const DEFAULT_FPS = 30;

/** The formats of videos. */
export type FilmFormat = "gif" | "mp4" | "webm";

/** How a video is saved. */
export interface FilmOptions {
  /** Frames a second, from 0.01 to 1000; 30 by default. */
  fps?: number;
  /** Whether to keep the frames' opacity, which GIF and WebM can. Otherwise they go over white. */
  transparent?: boolean;
  /** Text to store in the file, such as `{ Title: "Dunes" }`. */
  metadata?: Metadata;
  /** Is called with a notice for each thing that the format could not keep as it was. */
  onNotice?(text: string): void;
}

/** Encodes frames, which must all have one size. It takes them one at a time, and keeps none. */
export async function encodeFrames(
  format: FilmFormat,
  frames: AsyncIterable<Pixels>,
  options: FilmOptions,
): Promise<Uint8Array> {
  const { fps = DEFAULT_FPS, metadata = {}, onNotice } = options;
  checkMetadata(metadata);
  const transparent = Boolean(options.transparent) && format !== "mp4";
  if (options.transparent && !transparent) onNotice?.("MP4 has no opacity, so the video is over white; WebM keeps it");
  const shown = transparent ? frames : mapPieces(frames, overWhite);
  const settings = { fps, transparent, comment: toComment(metadata) };
  if (format !== "gif") {
    return await environment.codecs.encodeVideo(shown, { ...settings, format, title: metadata.Title });
  }

  const { encodeGif, MAX_GIF_FPS }: typeof import("./gif.ts") = await import("./gif.ts" as string);
  if (fps > MAX_GIF_FPS) onNotice?.(`a GIF plays at most ${MAX_GIF_FPS} frames a second, so this one is slowed`);
  return await encodeGif(shown, settings);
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
