import { deflateSync } from "node:zlib";
import { rowsOf } from "../../export/pictures.ts";
import { encodePngSync } from "../../export/png.ts";
import type { Pixels } from "../../render/image.ts";

/** A picture as a PNG file. */
export function toPng(picture: Pixels): Uint8Array {
  return encodePngSync(rowsOf(picture), deflateSync);
}
