import type { Host, Image, PlayOptions, Trace } from "../../../mod.ts";
import { DEFAULT_FPS } from "../../export/films.ts";
import { writeImage } from "../../runtime/pictures.ts";
import { drawingTimes } from "../../runtime/playback.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { withoutErrors } from "../output.ts";
import { print, whileWriting } from "../terminal.ts";
import { Progress } from "./progress.ts";
import type { OutputFile } from "./output_file.ts";

/** Without `--frames`, a time-lapse runs at the recorded speed, but its length in seconds is kept in this range. */
export const [SHORTEST_S, LONGEST_S] = [1, 10];

/** How many frames a time-lapse has by default, for a drawing that took some milliseconds. */
export function timeLapseFrames(drawingMs: number, fps: number): number {
  return Math.ceil(Math.min(Math.max(drawingMs / 1000, SHORTEST_S), LONGEST_S) * fps);
}

/** Plays a recording, and saves it being drawn: as a film, or as numbered stills. */
export async function saveTimeLapse(
  host: Host,
  trace: Trace,
  output: OutputFile,
  { fit, styles, fps = DEFAULT_FPS, frames }: PlayOptions & { fps?: number; frames?: number },
): Promise<void> {
  const count = frames ?? timeLapseFrames(drawingTimes(trace.inputs).at(-1) ?? 0, fps);
  using progress = new Progress("painting", count);
  async function* pictures(): AsyncGenerator<Image> {
    for await (const picture of host.timeLapse(trace, { fit, styles, frames: count })) {
      withoutErrors(host, output.path);
      yield picture;
      progress.step();
    }
  }
  if (output.kind === "film") {
    return await output.saveFilm(pictures(), output.path, { fps, transparent: host.background.a < 1 });
  }

  const options = { ...output.options, metadata: output.metadata(), dpi: PIXELS_PER_INCH * host.scale };
  let frame = 0;
  for await (const picture of pictures()) {
    const path = output.named([frame++]);
    await whileWriting(() => writeImage(path, picture, options));
    progress.clear();
    print(path);
  }
}
