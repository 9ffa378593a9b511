import { extname } from "@std/path";
import type { Trace } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { RecordingTooLargeError, writeRecording } from "../runtime/recordings/write.ts";

/**
 * Writes a recording that cannot be made again. If it is too large for one file, it is not refused: it is cut where a
 * stroke starts, and goes on in `NAME-2`, `NAME-3` and so on.
 */
export async function writeInParts(
  registry: Registry,
  path: string,
  trace: Trace,
  warn: (text: string) => void,
): Promise<void> {
  const parts = [trace.inputs];
  for (let target = path; parts.length;) {
    const inputs = parts.shift()!;
    try {
      await writeRecording(registry, target, { ...trace, inputs }, { warn });
    } catch (error) {
      if (!(error instanceof RecordingTooLargeError) || inputs.length < 2) throw error;
      const middle = inputs.length >> 1;
      const cut = middle + Math.max(inputs.slice(middle).findIndex(({ phase }) => phase === "down"), 0);
      parts.unshift(inputs.slice(0, cut), inputs.slice(cut));
      continue;
    }
    if (!parts.length) return;
    target = await unusedName(path);
    warn(`${path}: the recording is too large for one file, and goes on in ${target}`);
  }
}

/** The first of `NAME-2`, `NAME-3` and so on that no file has. */
async function unusedName(path: string): Promise<string> {
  const extension = extname(path);
  for (let number = 2;; number++) {
    const name = `${path.slice(0, path.length - extension.length)}-${number}${extension}`;
    if (!await Deno.lstat(name).catch(() => null)) return name;
  }
}
