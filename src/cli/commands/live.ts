import { basename } from "@std/path";
import {
  createHost,
  type FilterChoice,
  type Host,
  type HostOptions,
  listAdapters,
  type WindowOptions,
} from "../../../mod.ts";
import { attachDevice } from "../../live/input/device.ts";
import { splitGesture } from "../../live/input/gesture_bindings.ts";
import { journalFolder } from "../../live/journal/files.ts";
import { findUnsavedDrawings } from "../../live/journal/unsaved.ts";
import { describeDrawing } from "../../live/journal/recovery.ts";
import { checkPictureFits } from "../output.ts";
import { checkOutputs, onInterrupt, saveInputs } from "../shutdown.ts";
import { open, type OpenOptions } from "../../live/open.ts";
import type { Window } from "../../live/window.ts";
import { openNode } from "../../platform/evdev/node.ts";
import { DeviceSource } from "../../platform/evdev/source.ts";
import { userPluginPaths } from "../../plugins/discover.ts";
import { chooseAdapter } from "../../render/webgpu/device.ts";
import type { Call, Command } from "../command.ts";
import type { LiveScript } from "../live/script.ts";
import { filtersOf, hostFor, PAINT_FLAGS, Settings, tileMemoryOf } from "../settings.ts";
import { FROM_FLAGS, withStoredSettings } from "../stored/from.ts";
import { print, say, uncaughtErrors } from "../terminal.ts";

const live: Command = {
  usage: "[SCRIPT]",
  about: "Plugins and the script are reloaded when you save them. Press F1 for a list of shortcuts.",
  operands: [0, 1],
  flags: {
    window: { value: "KIND", help: "Where to show the window: x11 or browser (default: x11 if there is an X server)" },
    bare: { help: "Show only the canvas, at its actual size" },
    output: { short: "o", value: "FILE", help: "Save the picture on exit" },
    record: { value: "FILE", help: "Save the input on exit, as a recording" },
    recover: { help: "Recover the newest unsaved drawing without asking" },
    unsaved: { value: "N", help: "Recover unsaved drawing N, where 1 is the newest; --unsaved list shows them all" },
    device: { value: "NODE", help: "Read the pen from a device in /dev/input" },
    grab: { help: "Hide that device's events from other programs" },
    param: { value: "NAME=VALUE", repeat: true, help: "Set a param of the script" },
    ...FROM_FLAGS,
    frames: { value: "N", help: "The number of frames (default: the script's own)" },
    frame: { value: "N", help: "Start paused on this frame, counting from 0" },
    fps: { value: "N", help: "The script's frames per second" },
    title: { value: "TEXT", help: "The title in the metadata of the script's pictures" },
    gesture: { value: "KEY", repeat: true, help: "Show this gesture in the status line when it is recognized" },
    bind: {
      value: "GESTURE=ACTION",
      repeat: true,
      help: "Run an action when a gesture is made, such as shape:check=edit.undo",
    },
    "display-scale": { value: "N", help: "Screen pixels per window pixel (default: the desktop's setting)" },
    present: { value: "HOW", help: "How to draw frames: webgpu, direct (on the CPU) or auto (the default)" },
    adapter: { value: "NAME", help: "Use the WebGPU adapter whose name contains this; --adapter list shows them all" },
    ...PAINT_FLAGS,
  },
  examples: [
    "live",
    "live --plugin my-brush.ts --brush mine",
    "live --bind shape:check=edit.undo --bind double-tap=view.fit",
    "live poster.ts --seed 7",
    "live poster.ts --from poster-0019.png",
    "live --bare --size 500x480 --record pen.jsonl -o drawing.png",
  ],
  async run(given) {
    const adapter = given.text("adapter");
    if (adapter === "list") {
      return (await listAdapters()).forEach(({ name, software }) => print(`${name}${software ? " (software)" : ""}`));
    }
    if (given.text("unsaved") === "list") return await listUnsaved();
    checkCall(given);
    const call = await withStoredSettings(given);
    if (adapter) await chooseAdapter(adapter);

    await using held = new AsyncDisposableStack();
    const node = call.text("device");
    const source = node && held.use(new DeviceSource(openNode(node), { grab: call.has("grab") }));
    const script = call.operands.length ? await loadScript(call, held) : undefined;
    const player = script?.player;
    const host = player?.host ?? held.use(await hostOf(call, { width: 960, height: 680 }));
    const record = call.text("record");
    await checkOutputs(host.registry, call.text("output"), record);
    if (call.has("output")) checkPictureFits(host, call.required("output"));

    const window = await open(host, {
      ...windowOptions(call),
      script,
      watch: player ? undefined : [...userPluginPaths(), ...call.list("plugin")],
      saveInputs: (trace) =>
        record && saveInputs(host.registry, record, trace, !trace.inputs.some(({ phase }) => phase === "down")),
      makeHost: async (like) => held.use(await hostLike(call, host, like)),
    });
    using _signals = onInterrupt(() => window.open ? window.close().catch(() => {}) : script?.giveUp());
    uncaughtErrors.handler = (error) => window.status.fail(error);
    grabGestures(call, window);
    await player?.play(window);
    if (source) attachDevice(window, source);
    if (player && record) say(`${record} will have what you draw in the window, and not the script's own strokes`);
    await announce(window);
    await window.closed;
  },
};

export default live;

function checkCall(call: Call): void {
  if (!["x11", "browser"].includes(call.text("window") ?? "x11")) throw call.wrong("--window takes x11 or browser");
  if (call.has("grab") && !call.has("device")) throw call.wrong("--grab needs --device NODE");
  if (call.has("param") && !call.operands.length) throw call.wrong("--param needs a SCRIPT; --set is for the brush");
  const forScript = ["from", "frames", "frame", "fps", "title"].find((flag) => call.has(flag));
  if (forScript && !call.operands.length) throw call.wrong(`--${forScript} needs a SCRIPT`);
  if (!/^[1-9]\d*$/.test(call.text("unsaved") ?? "1")) throw call.wrong("--unsaved takes a number from 1, or list");
  if (recovers(call) && call.operands.length) throw call.wrong("--recover and --unsaved take the place of a SCRIPT");
}

function recovers(call: Call): boolean {
  return call.has("recover") || call.has("unsaved");
}

async function listUnsaved(): Promise<void> {
  const folder = journalFolder();
  const drawings = folder ? await findUnsavedDrawings(folder, say) : [];
  if (!drawings.length) say("there is no unsaved drawing");
  drawings.forEach((drawing, index) => print(`${index + 1}  ${describeDrawing(drawing)}`));
}

function hostOf(call: Call, defaults: HostOptions): Promise<Host> {
  const settings = new Settings(call);
  for (const key of call.list("gesture")) settings.for(key);
  bindingsOf(call, settings);
  return hostFor(call, { backend: "auto", ...defaults }, { settings });
}

/** A recovered drawing keeps its own size and seed, whatever the flags say. */
function hostLike(call: Call, { backend }: Host, { width, height, scale, seed }: HostOptions): Promise<Host> {
  const [plugins, filters] = [call.list("plugin"), filtersIn(call)];
  const tileMemory = tileMemoryOf(call);
  return createHost({ width, height, scale, seed, backend, tileMemory, plugins, filters, raw: true, onNotice: say });
}

function filtersIn(call: Call): FilterChoice[] {
  return filtersOf(call, new Settings(call), !call.has("raw"));
}

/** The bindings of `--bind`, each with its recognizer's params from `--set`. */
function bindingsOf(call: Call, settings: Settings): OpenOptions["bindings"] {
  return call.pairs("bind").map(([gesture, action]) => [gesture, action, settings.for(splitGesture(gesture)[0])]);
}

async function loadScript(call: Call, held: AsyncDisposableStack): Promise<LiveScript> {
  const { startScript }: typeof import("../live/script.ts") = await import("../live/script.ts" as string);
  return await startScript(call, held, (options) => hostOf(call, { ...options, backend: "cpu", history: undefined }));
}

function windowOptions(call: Call): OpenOptions {
  return {
    window: call.text("window") as WindowOptions["window"],
    present: call.text("present") as WindowOptions["present"],
    title: call.operands.map((path) => basename(path))[0],
    displayScale: call.positive("display-scale"),
    output: call.text("output"),
    bare: call.has("bare"),
    debug: call.has("debug"),
    recover: call.has("unsaved") ? Number(call.text("unsaved")) : Number(call.has("recover")),
    path: call.has("output") ? undefined : call.text("open"),
    recording: call.has("record"),
    filters: filtersIn(call),
    bindings: bindingsOf(call, new Settings(call)),
    journal: true,
    say,
  };
}

/** Grabs the gestures of `--gesture`, and does so again after each reload. */
function grabGestures(call: Call, window: Window): void {
  const settings = new Settings(call);
  const grab = () => {
    for (const key of call.list("gesture")) {
      window.host.root.grabGesture(key, ({ state, data }) => {
        const round = (_: string, value: unknown) => typeof value === "number" ? Number(value.toFixed(2)) : value;
        const text = `${key} ${state} ${JSON.stringify(data ?? {}, round)}`;
        window.notice(text);
        if (state === "finished") say(text);
      }, settings.for(key));
    }
  };
  grab();
  window.reloaded.on(grab);
  window.shown.on(grab);
}

async function announce(window: Window): Promise<void> {
  if (window.url) {
    print(window.url);
    return say("the window is ready: open that address in a browser");
  }
  try {
    await window.nextFrame();
    say("the window is ready");
  } catch (error) {
    if (window.open) throw error;
  }
}
