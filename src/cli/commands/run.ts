import { drawFrame, hostOptionsOf, loadScript } from "../../../mod.ts";
import { pictureFormat } from "../../render/export/pictures.ts";
import type { Command } from "../command.ts";
import { saveResult } from "../output.ts";
import { hostFor, PAINT_FLAGS, seedOf } from "../settings.ts";
import { say } from "../terminal.ts";

const run: Command = {
  usage: "SCRIPT -o OUT",
  operands: [1, 1],
  flags: {
    output: { short: "o", value: "OUT", help: "The picture to write: .png, .jpg or .webp" },
    param: { value: "NAME=VALUE", repeat: true, help: "Set a param of the script" },
    ...PAINT_FLAGS,
  },
  examples: ["run poster.ts --seed 7 --size A3 --dpi 300 -o poster.png"],
  async run(call) {
    const output = call.required("output");
    pictureFormat(output);
    const seed = seedOf(call) ?? Math.floor(Math.random() * 1e6);
    if (!call.has("seed")) say(`seed ${seed}`);
    const script = await loadScript(call.operands[0], { seed });
    await using host = await hostFor(call, { ...hostOptionsOf(script), seed });
    await drawFrame(host, script, { params: Object.fromEntries(call.pairs("param")) });
    return await saveResult(host, output);
  },
};

export default run;
