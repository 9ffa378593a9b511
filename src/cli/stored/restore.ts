// Takes a command line's settings from a picture, as `--from` asks.
import { hostOptionsOf, type LoadedScript, loadScript } from "../../../mod.ts";
import type { PictureSize } from "../../export/read_metadata/mod.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { InputError } from "../../input/errors.ts";
import type { Call } from "../command.ts";
import { say } from "../terminal.ts";
import { SettingsMerge } from "./merge.ts";
import { readPictureFile } from "./read.ts";
import { fromMetadata, type StoredPicture } from "./record.ts";
import { checkScript, checkUsedFiles } from "./used_files.ts";

/** The command line with the settings of its `--from` picture, wherever it gives none of its own. */
export async function restoreSettings(call: Call, warn: (text: string) => void = say): Promise<Call> {
  const path = call.required("from");
  const file = await readPictureFile(path);
  const stored = file && fromMetadata(file.metadata, path);
  if (!stored) {
    const cause = file
      ? "it holds none, so it is a contact sheet, or no script drew it, or another program has removed them"
      : "it is no picture";
    throw new InputError(
      `Cannot take settings from ${path}: ${cause}; name a picture or a video that run or live wrote`,
    );
  }
  const script = await loadScript(call.operands[0]);
  await checkScript(script, path, stored, warn);
  if (stored.edited) warn(`${path} has strokes that were added by hand, which are not drawn again`);
  if (!stored.version) warn(`${path} is from an older nibhost, which stored no brush, colour, frame or other flag`);

  const flags = stored.version ? stored.flags : flagsForSize(file.size, script);
  const merged = new SettingsMerge(call, script, { ...stored, flags }, file.format, warn).merge();
  await checkUsedFiles(merged.call, path, merged.files, warn);
  return merged.call;
}

/** The flags that give the size of a picture which stores no settings, as far as its file tells. */
function flagsForSize(size: PictureSize | undefined, script: LoadedScript): StoredPicture["flags"] {
  if (!size) return {};
  const { width = 1, height = 1 } = hostOptionsOf(script);
  const fits = (scale: number) =>
    Math.abs(width * scale - size.width) <= size.precision && Math.abs(height * scale - size.height) <= size.precision;
  // Where the file has no resolution, the script's own size at a round scale is the likeliest.
  const ratio = size.width / width;
  const guesses = [Number(ratio.toFixed(2)), Math.round(ratio * PIXELS_PER_INCH) / PIXELS_PER_INCH];
  const scale = size.dpi ? size.dpi / PIXELS_PER_INCH : guesses.find(fits) ?? 1;
  const sides = [size.width, size.height].map((side) => Number((side / scale).toFixed(4)));
  return { scale: [String(scale)], ...!fits(scale) && { size: [sides.join("x")] } };
}
