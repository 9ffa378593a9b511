import { DEFAULT_FPS, encodeFrames, type FilmFormat, type FilmOptions } from "../export/films.ts";
import { outputFormat } from "../export/formats.ts";
import { InputError, show } from "../input/errors.ts";
import type { Pixels } from "../render/image.ts";

/** Checks a user's frames as they come, and encodes them in the format that a path's extension names. */
export async function encodeFilm(
  path: string,
  frames: Iterable<Pixels> | AsyncIterable<Pixels>,
  options: FilmOptions = {},
): Promise<Uint8Array> {
  const { fps = DEFAULT_FPS, onNotice } = options;
  const format = outputFormat(path, ["film"]).name as FilmFormat;
  if (!(fps >= 0.01 && fps <= 1000)) {
    throw new InputError(`A video takes 0.01 to 1000 frames a second, not ${show(fps)}`);
  }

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
      yield frame;
    }
    if (!size) throw new InputError(`Cannot write ${path}: a video needs at least one frame`);
  }
  return await encodeFrames(format, checked(), options);
}
