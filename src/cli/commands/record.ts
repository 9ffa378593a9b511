import { createHost, createRegistry, filterTrace, type Input, parseSize, type Trace } from "../../../mod.ts";
import { closingInputs } from "../../input/contacts.ts";
import { InputError } from "../../input/errors.ts";
import { checkOutputs, onInterrupt, saveInputs } from "../shutdown.ts";
import { defaultWindow, open } from "../../live/open.ts";
import { findNodes } from "../../platform/evdev/discover.ts";
import { openNode } from "../../platform/evdev/node.ts";
import { DeviceSource } from "../../platform/evdev/source.ts";
import type { Call, Command } from "../command.ts";
import { FILTER_FLAGS, filtersOf, seedOf, Settings } from "../settings.ts";
import { counted, print, say, table } from "../terminal.ts";

const record: Command = {
  usage: "-o FILE",
  about: "It reads the first pen in /dev/input; if there is none, it records in an X window. Stop it with Ctrl+C.",
  operands: [0, 0],
  flags: {
    output: { short: "o", value: "FILE", help: "The recording to write; its extension chooses the format" },
    device: { value: "NODE", help: "The device to read, such as /dev/input/event5" },
    grab: { help: "Hide the device's events from other programs" },
    list: { help: "List the pens and touch devices without recording" },
    size: { value: "WxH", help: "The size of the window, if one opens (default: 960x680)" },
    ...FILTER_FLAGS,
  },
  examples: ["record -o sketch.jsonl", "record --list", "record --device /dev/input/event5 --grab -o sketch.evemu"],
  async run(call) {
    const nodes = (await findNodes()).filter(({ roles }) => roles.pen || roles.touch);
    if (call.has("list")) {
      if (!nodes.length) return say("there is no pen or touch surface in /dev/input");
      return print(
        table(nodes.map(({ path, name, roles }) => [path, roles.pen ? "pen" : `touch${roles.touch}`, name])),
      );
    }
    const [output, plugins, settings] = [call.required("output"), call.list("plugin"), new Settings(call)];
    const registry = await createRegistry({ plugins });
    await checkOutputs(registry, undefined, output);
    const options = { plugins, seed: seedOf(call), filters: filtersOf(call, settings, false) };
    settings.checkAllUsed();
    // Check the filters first, so that a mistake in one does not lose a recording.
    await filterTrace({ width: 1, height: 1, inputs: [] }, options);

    const node = call.text("device") ?? nodes.find(({ roles }) => roles.pen)?.path;
    const trace = node ? await recordNode(node, call.has("grab")) : await recordWindow(call);
    const filtered = options.filters.length ? (await filterTrace(trace, options)).trace : trace;
    if (!await saveInputs(registry, output, filtered, !trace.inputs.length)) return;
    say(`wrote ${counted(trace.inputs.length, "input")} to ${output}`);
  },
};

export default record;

async function recordNode(path: string, grab: boolean): Promise<Trace> {
  using source = new DeviceSource(openNode(path), { grab });
  using _signals = onInterrupt(() => source[Symbol.dispose]());
  say(`recording ${source.name} from ${path}; stop with Ctrl+C`);
  const inputs: Input[] = [];
  for await (const batch of source) inputs.push(...batch);
  return { ...source.area, device: source.name, touch: source.touch, inputs: [...inputs, ...closingInputs(inputs)] };
}

async function recordWindow(call: Call): Promise<Trace> {
  if (defaultWindow() !== "x11") {
    throw new InputError('There is no pen in /dev/input; plug one in, or use "nibhost live --record FILE"');
  }
  const [width, height] = parseSize(call.text("size") ?? "960x680");
  // The window keeps palms from every host but a raw one, and a recording should have them.
  await using host = await createHost({ raw: true, width, height, discover: false });
  const window = await open(host, { bare: true, recording: true, title: "nibhost record", say });
  using _signals = onInterrupt(() => window.close());
  window.nextFrame().then(() => say("the window is ready; draw in it, and stop with Ctrl+C"), () => {});
  await window.closed;
  return window.document.trace;
}
