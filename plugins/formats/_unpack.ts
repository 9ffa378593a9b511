import { files, InputError, MAX_RECORDING_BYTES } from "nibhost/plugin";
import type { Reporter } from "./_lines.ts";

/**
 * Compressed data is unpacked in chunks, so that a zip bomb is stopped soon after it passes the size limit. A chunk can
 * grow to at most 1,032 times its size.
 */
const CHUNK_BYTES = 8 * 1024;

/** Whether bytes start as a gzip file does. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Whether bytes start as a zip archive does. */
export function isZip(bytes: Uint8Array): boolean {
  return [0x50, 0x4b, 3, 4].every((byte, index) => bytes[index] === byte);
}

/** The text in a gzip file. */
export function gunzipText(bytes: Uint8Array, report: Reporter): Promise<string> {
  return unpack("gzip", report, async (keep) => {
    for await (const chunk of files.gunzip(bytes)) keep(chunk);
  });
}

/** The text of one file in a zip archive. */
export function unzipText(bytes: Uint8Array, name: string, report: Reporter): Promise<string> {
  return unpack("zip", report, async (keep) => {
    const { Unzip, UnzipInflate } = await import("fflate");
    let isComplete = false;
    const archive = new Unzip((file) => {
      if (file.name !== name) return;
      checkSize(file.originalSize ?? 0, report);
      file.ondata = (error, chunk, last) => {
        if (error) throw error;
        keep(chunk);
        isComplete = last;
      };
      file.start();
    });
    archive.register(UnzipInflate);
    for (const chunk of chunksOf(bytes)) if (!isComplete) archive.push(chunk);
    if (!isComplete) report.fail(`the zip archive has no whole ${name}; save it again`);
  });
}

async function unpack(kind: string, report: Reporter, run: (keep: (chunk: Uint8Array) => void) => Promise<void>) {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    await run((chunk) => {
      checkSize(size += chunk.length, report);
      chunks.push(chunk);
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    report.fail(`its ${kind} data is damaged or cut short; save it again`);
  }
  return await new Blob(chunks as Uint8Array<ArrayBuffer>[]).text();
}

function checkSize(size: number, report: Reporter): void {
  if (size <= MAX_RECORDING_BYTES) return;
  report.fail(`unpacked, it is past the limit of ${MAX_RECORDING_BYTES / 2 ** 20} MB for a recording; split it`);
}

function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
