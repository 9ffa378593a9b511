// Where a job's result goes, and the flags that say how it is written.
import { extname } from "@std/path";
import type { Host } from "../../../mod.ts";
import { InputError, show } from "../../input/errors.ts";
import { outputFormat, type OutputKind, outputKind } from "../../export/formats.ts";
import type { Metadata } from "../../export/metadata.ts";
import { checkSaveOptions, type SaveOptions } from "../../export/pictures.ts";
import { type RenderingIntent, takesBleed } from "../../export/print_options.ts";
import type { Pixels } from "../../render/image.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import type { FilmOptions } from "../../export/films.ts";
import type { Call, Flag } from "../command.ts";
import { checkWritable, saveResult } from "../output.ts";
import { say, whileWriting } from "../terminal.ts";
import { PLOT_FLAGS, plotOptionsOf } from "./plot_flags.ts";
import { Progress } from "./progress.ts";

/** The flags of a command that writes stills and films. */
export const OUTPUT_FLAGS: Record<string, Flag> = {
  output: {
    short: "o",
    value: "OUT",
    help: "The file to write: a picture (.png .jpg .webp .tif), layers (.ora .psd), vectors (.svg .pdf), a plot " +
      "(.gcode .hpgl) or a video (.gif .mp4 .webm)",
  },
  depth: { value: "BITS", help: "Bits per channel in PNG and TIFF: 8 or 16 (default: 8)" },
  quality: { value: "Q", help: "The quality of JPEG and WebP, from 0 to 1 (default: 0.92)" },
  ...PLOT_FLAGS,
  raster: { help: "Write a PDF with pixels instead of vectors" },
  bleed: { value: "LENGTH", help: "Paint this far past each edge, such as 3mm, for trimming" },
  "crop-marks": { help: "Add a margin with marks that show where to trim" },
  profile: { value: "FILE.icc", help: "Convert the colours to an RGB or CMYK profile, and embed it" },
  intent: {
    value: "NAME",
    help: "The rendering intent for --profile: perceptual (the default), relative, relative-bpc, saturation or " +
      "absolute",
  },
  title: { value: "TEXT", help: "The title in the file's metadata" },
  fps: { value: "N", help: "Frames per second" },
};

const MAX_FRAMES = 1e6;
/** In canvas pixels. Print shops ask for 2 mm or more, so a smaller number with no unit is probably a mistake. */
const MIN_LIKELY_BLEED = 7;

/** The value of `--frames`. */
export function framesOf(call: Call): number | undefined {
  const frames = call.positive("frames");
  if (frames === undefined || Number.isInteger(frames) && frames <= MAX_FRAMES) return frames;
  throw new InputError(`--frames takes a whole number up to the limit of a million, not ${call.text("frames")}`);
}

/** The output that a command line names. The constructor checks it, so that a long job does not fail at its end. */
export class OutputFile {
  readonly path: string;
  readonly kind: OutputKind;
  readonly options: SaveOptions;
  readonly #title: string | undefined;
  readonly #bleed: string | undefined;

  constructor(call: Call) {
    this.path = call.required("output");
    this.#title = call.text("title");
    this.#bleed = call.text("bleed");
    const number = (flag: string) => {
      const text = call.text(flag);
      if (text !== undefined && Number.isNaN(Number(text))) {
        throw call.wrong(`--${flag} takes a number, not ${show(text)}`);
      }
      return text === undefined ? undefined : Number(text);
    };
    this.options = {
      depth: number("depth") as 8 | 16,
      quality: number("quality"),
      ...plotOptionsOf(call),
      raster: call.has("raster"),
      cropMarks: call.has("crop-marks"),
      profile: call.text("profile"),
      intent: call.text("intent") as RenderingIntent,
    };
    this.kind = outputKind(this.path, this.options);
    checkSaveOptions(this.path, this.options);
    if (call.has("bleed") && !takesBleed(this.path, this.options)) {
      throw new InputError(`Cannot write ${this.path} with a bleed, which is for a print; use .pdf, .tif or .png`);
    }
    checkWritable(this.path);
  }

  /**
   * Warns of a bleed that seems to lack its unit, and throws unless colours can be converted to the profile of
   * `--profile`. Call it once, before painting.
   */
  async checkPrint(): Promise<void> {
    const pixels = Number(this.#bleed);
    if (pixels > 0 && pixels < MIN_LIKELY_BLEED) {
      say(
        `--bleed ${pixels} is in canvas pixels, so it is under 2 mm; add a unit if you meant ${pixels}mm or ${pixels}in`,
      );
    }
    if (this.options.profile === undefined) return;
    const { profileFor }: typeof import("../../export/print/mod.ts") = await import(
      "../../export/print/mod.ts" as string
    );
    await profileFor(outputFormat(this.path).name, this.options);
  }

  /** The path with parts added to its name, such as `out-0007.png`. Numbers get four digits or more. */
  named(parts: readonly (number | string)[], extension = extname(this.path)): string {
    const words = parts.map((part) => `-${typeof part === "number" ? String(part).padStart(4, "0") : part}`);
    return this.path.slice(0, this.path.length - extname(this.path).length) + words.join("") + extension;
  }

  /** Some metadata, with the title of `--title` if that was given. */
  metadata(own: Metadata = {}): Metadata {
    return { ...own, ...this.#title && { Title: this.#title } };
  }

  /** Saves a host's picture, and gives the exit code. */
  async saveStill(host: Host, path: string, metadata?: Metadata): Promise<number> {
    using progress = new Progress("saving");
    const options = { ...this.options, metadata: this.metadata(metadata), onProgress: progress.update };
    return await saveResult(host, path, () => host.save(path, options));
  }

  /** Saves frames as a film. Nothing is written unless every frame is. */
  async saveFilm(frames: AsyncIterable<Pixels>, path: string, options: FilmOptions): Promise<void> {
    const metadata = this.metadata(options.metadata);
    const { encodeFilm }: typeof import("../../runtime/films.ts") = await import("../../runtime/films.ts" as string);
    const bytes = await encodeFilm(path, frames, { onNotice: say, ...options, metadata });
    await whileWriting(() => writeFileSafely(path, bytes));
  }
}
