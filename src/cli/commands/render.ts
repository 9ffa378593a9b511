import { checkFit } from "../../input/fit.ts";
import { pictureFormat } from "../../render/export/pictures.ts";
import type { Command } from "../command.ts";
import { saveResult } from "../output.ts";
import { hostFor, loadRecording, PAINT_FLAGS } from "../settings.ts";
import { counted, say } from "../terminal.ts";

const render: Command = {
  usage: "REC -o OUT",
  about: "Its format is told from its content. The canvas is the recording's own size, unless --size or --open says.",
  operands: [1, 1],
  flags: {
    output: { short: "o", value: "OUT", help: "The picture to write: .png, .jpg or .webp" },
    fit: { value: "FIT", help: "contain (the tablet's area; the default), ink (what was drawn) or none" },
    ...PAINT_FLAGS,
  },
  examples: [
    "render sketch.evemu -o sketch.png",
    "render sketch.evemu --plugin my-brush.ts --brush mine --set size=20 -o sketch.png",
    "render notes.inkml --fit ink --size A5 --scale 3 --color navy --map width=pressure@0:0,.5:.2,1:1 -o notes.webp",
  ],
  async run(call) {
    const [path] = call.operands;
    const output = call.required("output");
    const fit = call.text("fit") ?? "contain";
    checkFit(fit);
    pictureFormat(output);

    const trace = await loadRecording(call, path);
    await using host = await hostFor(call, { width: trace.width, height: trace.height });
    await host.play(trace, { fit });
    if (host.strokeCount === 0) {
      const cause = trace.touch === "pad" ? "a touchpad makes gestures and no ink" : "nothing touches down";
      say(`${path} has no strokes: ${cause}; "nibhost inspect" shows what it has`);
    }
    const mended = Object.entries(host.repairs).map(([fault, count]) => `${fault} ${counted(count, "time")}`);
    if (mended.length) say(`mended ${mended.join(", ")}; --raw paints the input as it came`);
    return await saveResult(host, output);
  },
};

export default render;
