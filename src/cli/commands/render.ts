import type { Host, PlayOptions, Trace } from "../../../mod.ts";
import { createPaintingHost } from "../../create.ts";
import { checkFit } from "../../input/fit.ts";
import type { Call, Command } from "../command.ts";
import { Progress } from "../jobs/progress.ts";
import { framesOf, OUTPUT_FLAGS, OutputFile } from "../jobs/output_file.ts";
import { checkPictureFits } from "../output.ts";
import { hostFor, loadRecording, PAINT_FLAGS, RECORDING_FLAGS } from "../settings.ts";
import { counted, say } from "../terminal.ts";

const render: Command = {
  usage: "REC -o OUT",
  about: "The recording's format is detected from its content. The canvas has the recording's size, unless you give " +
    "--size or --open. Strokes keep their recorded colour and width, unless a flag sets them. A video shows " +
    "the drawing as a time-lapse.",
  operands: [1, 1],
  flags: {
    ...OUTPUT_FLAGS,
    frames: {
      value: "N",
      help: "The number of frames in a video (default: real time, sped up if that would last over 10 seconds)",
    },
    fit: {
      value: "FIT",
      help: "How to place the recording: contain fits the whole tablet (the default), ink fits what was drawn, and " +
        "none keeps its positions",
    },
    ...RECORDING_FLAGS,
    ...PAINT_FLAGS,
  },
  examples: [
    "render sketch.evemu -o sketch.png",
    "render sketch.evemu --plugin my-brush.ts --brush mine --set size=20 -o sketch.png",
    "render notes.inkml --fit ink --size A5 --scale 3 --color navy --map width=pressure@0:0,.5:.2,1:1 -o notes.webp",
    "render log.csv --units time=us,scale=0.05 --column x=PosX --column y=PosY -o log.png",
    "render sketch.evemu --frames 90 -o time-lapse.mp4",
  ],
  async run(call) {
    const [path] = call.operands;
    const output = new OutputFile(call);
    await output.checkPrint();
    const [frames, fps] = [framesOf(call), call.positive("fps")];
    const fit = call.text("fit") ?? "contain";
    checkFit(fit);
    const vectors = output.kind === "vectors";
    if (vectors && frames) throw call.wrong(`A time-lapse is made of pixels, so ${output.path} cannot take --frames`);
    if ((frames ?? 1) > 1 && (call.has("bleed") || output.kind === "layers")) {
      throw call.wrong("The frames of a time-lapse have no bleed and no layers; leave out --frames");
    }

    const trace = await loadRecording(call, path);
    await using host = await hostFor(call, { width: trace.width, height: trace.height, vectors }, {
      create: createPaintingHost,
    });
    checkPictureFits(host, output.path);
    const styles = stylesOf(call, host);
    const lapses = output.kind === "film" || (frames ?? 1) > 1;
    if (lapses) {
      const { saveTimeLapse }: typeof import("../jobs/time_lapse.ts") = await import("../jobs/time_lapse.ts" as string);
      await saveTimeLapse(host, trace, output, { fit, styles, frames, fps });
    } else await playWithProgress(host, trace, { fit, styles });
    const touches = trace.touch !== "pad" && trace.inputs.some((input) => input.phase === "down" && "x" in input);
    if (host.strokeCount === 0 && touches) {
      say(`none of the strokes of ${path} was painted; look at the filters and the brush`);
    } else if (host.strokeCount === 0) {
      const cause = trace.touch === "pad" ? "a touchpad makes gestures and no ink" : "nothing touches down";
      say(`${path} has no strokes: ${cause}; "nibhost inspect" shows what it has`);
    }
    const mended = Object.entries(host.repairs).map(([fault, count]) => `${fault} ${counted(count, "time")}`);
    if (mended.length) say(`mended ${mended.join(", ")}; --raw paints the input as it came`);
    return lapses ? 0 : await output.saveStill(host, output.path);
  },
};

async function playWithProgress(host: Host, trace: Trace, options: PlayOptions): Promise<void> {
  using progress = new Progress("painting");
  const [start, end] = [trace.inputs[0]?.t, trace.inputs.at(-1)?.t];
  const stopListening = host.onStroke(() => progress.update((host.now - Math.max(start, 0)) / (end! - start)));
  await host.play(trace, options).finally(stopListening);
}

/** The parts of a stroke's recorded style that no flag replaces. */
function stylesOf(call: Call, { tools: { params, mappings } }: Host): PlayOptions["styles"] {
  const color = call.text("color") === undefined;
  const width = call.text("brush") === undefined && !("size" in params || "size" in mappings || "width" in mappings);
  return color === width ? color : color ? "color" : "width";
}

export default render;
