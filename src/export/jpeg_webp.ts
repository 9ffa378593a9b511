import { environment } from "../environment/mod.ts";
import type { PngOptions, RowSource } from "./png.ts";
import { tagJpeg, tagWebp } from "./tags.ts";

/** Encodes pixels with the environment's codec, which needs the whole picture at once. */
export async function encodeJpegOrWebp(
  format: "jpeg" | "webp",
  source: RowSource,
  { quality = 0.92, dpi = 96, metadata = {}, profile }: PngOptions & { quality?: number },
): Promise<Uint8Array> {
  const file = await environment.codecs.encodePicture(source.rows(0, source.height), format, quality);
  return format === "jpeg" ? tagJpeg(file, dpi, metadata, profile) : tagWebp(file, source, metadata);
}
