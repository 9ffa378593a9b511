// The flags that several commands share, and the host that they describe.
import type { Host, HostOptions, Trace } from "../../mod.ts";
import { createHost, createRegistry } from "../create.ts";
import { InputError, show } from "../input/errors.ts";
import { checkUnits } from "../input/units/check.ts";
import type { Units } from "../input/units/units.ts";
import type { Seed } from "../plugins/random.ts";
import { suggest } from "../plugins/suggest.ts";
import { toColor } from "../render/color.ts";
import { Image } from "../render/image.ts";
import type { FilterChoice } from "../runtime/filter_chain.ts";
import { readRecording } from "../runtime/recordings/read.ts";
import { parseSize } from "../runtime/size.ts";
import { PIXELS_PER_INCH } from "../geometry/units.ts";
import { DEFAULT_TILE_MEMORY } from "../render/tiles/memory.ts";
import type { Call, Flag } from "./command.ts";
import { reportFailure } from "./output.ts";
import { say } from "./terminal.ts";

/** The flags of a command that loads plugins. */
export const PLUGIN_FLAGS: Record<string, Flag> = {
  plugin: { value: "PATH", repeat: true, help: "Load a plugin file, a folder of plugins, or a package" },
};

/** The flags of a command that passes input through filters. */
export const FILTER_FLAGS: Record<string, Flag> = {
  ...PLUGIN_FLAGS,
  filter: { value: "KEY", repeat: true, help: "Pass the input through a filter" },
  set: {
    value: "PARAM=VALUE",
    repeat: true,
    help: "Set a param of the brush, or of another plugin with KEY.PARAM=VALUE",
  },
  seed: { value: "SEED", help: "The random seed: a number or any text" },
};

/** The flags of a command that reads a recording. */
export const RECORDING_FLAGS: Record<string, Flag> = {
  units: {
    value: "NAME=UNIT",
    repeat: true,
    help: "The recording's units: time=s|ms|us|ns, angle=deg|decideg|centideg|rad, scale=PIXELS, pressure=MAX",
  },
  column: { value: "FIELD=HEADING", repeat: true, help: "The column of a table that holds a field, such as x=PosX" },
};

/** The flags of a command that paints. */
export const PAINT_FLAGS: Record<string, Flag> = {
  brush: { value: "KEY", help: "The brush, by name or file; add --help to list its params (default: auto)" },
  map: {
    value: "CHANNEL=KEY",
    repeat: true,
    help: "Control width, alpha, hue, saturation, value or a param with a mapping, such as width=speed",
  },
  color: { value: "COLOR", help: "The paint's colour, as in CSS (default: red)" },
  background: { value: "COLOR", help: "The background colour, or transparent (default: white)" },
  size: { value: "WxH", help: "The canvas size, such as 800x600, 20x30cm or A4" },
  scale: { value: "N", help: "Output pixels per canvas pixel (default: 1)" },
  dpi: { value: "N", help: "Output pixels per inch; 96 is the same as --scale 1" },
  open: { value: "PICTURE", help: "Start from a picture, or from the layers of an .ora or .psd file" },
  backend: { value: "NAME", help: "Paint with cpu, webgpu or auto (default: cpu)" },
  "tile-memory": { value: "MB", help: "The memory limit for pixels; the rest go to a temporary file (default: 1024)" },
  ...FILTER_FLAGS,
  raw: { help: "Do not repair the pen's faults" },
};

/** The plugins whose params have been asked for. Every part of a command that makes its own `Settings` shares them. */
const askedByCall = new WeakMap<Call, Set<string>>();

/** The values of `--set`, by the plugin that they are for. */
export class Settings {
  readonly #byOwner = new Map<string, Record<string, string>>();
  readonly #asked: Set<string>;

  constructor(call: Call) {
    this.#asked = askedByCall.get(call) ?? new Set();
    askedByCall.set(call, this.#asked);
    for (const [name, value] of call.pairs("set")) {
      const dot = name.lastIndexOf(".");
      const owner = name.slice(0, Math.max(dot, 0));
      this.#byOwner.set(owner, { ...this.#byOwner.get(owner), [name.slice(dot + 1)]: value });
    }
  }

  /** The params for the plugin of a key. Those of the brush have the key `""`. */
  for(key: string): Record<string, string> | undefined {
    this.#asked.add(key);
    return this.#byOwner.get(key);
  }

  /** The params for a mapping of `--map`. Those of a product's factors are named `KEY.PARAM`. */
  forMapping(text: string): Record<string, string> | undefined {
    const whole = this.for(text.split("@")[0]);
    if (!text.includes("*")) return whole;
    const keys = text.split("*").map((factor) => factor.split("@")[0].trim());
    const named = keys.flatMap((key) =>
      Object.entries(this.for(key) ?? {}).map(([name, value]) => [`${key}.${name}`, value])
    );
    return named.length ? Object.fromEntries(named) : whole;
  }

  /** Throws if `--set` names a plugin that is not in use. */
  checkAllUsed(): void {
    for (const [owner, values] of this.#byOwner) {
      if (this.#asked.has(owner)) continue;
      const [name] = Object.keys(values);
      const inUse = [...this.#asked].filter(Boolean);
      if (!owner) throw new InputError(`Cannot set ${name}: there is no brush here; write KEY.${name} for a filter`);
      throw new InputError(
        `Cannot set ${owner}.${name}: no plugin "${owner}" is in use (${suggest(owner, inUse)}); add it with --filter`,
      );
    }
  }
}

/** The seed, as a number if it reads as one, so that `--seed 7` and `seed: 7` agree. */
export function seedOf(call: Call): Seed | undefined {
  const text = call.text("seed");
  return text !== undefined && String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The scale that `--scale` or `--dpi` gives. */
function scaleOf(call: Call): number | undefined {
  const [scale, dpi] = [call.positive("scale"), call.positive("dpi")];
  if (scale && dpi) throw call.wrong("--scale and --dpi both set the resolution; give one");
  return dpi ? dpi / PIXELS_PER_INCH : scale;
}

/** The filters of `--filter` with their params, and `repair` too if it is to run. */
export function filtersOf(call: Call, settings: Settings, repair: boolean): FilterChoice[] {
  const keys = call.list("filter");
  return [...repair && !keys.includes("repair") ? ["repair"] : [], ...keys].map((key) => [key, settings.for(key)]);
}

/** Reads a recording, as `--plugin`, `--set`, `--units` and `--column` say. */
export async function loadRecording(call: Call, path: string): Promise<Trace> {
  const params = (format: string) => new Settings(call).for(format);
  const options = { params, units: unitsOf(call), columns: Object.fromEntries(call.pairs("column")), warn: say };
  return await readRecording(await createRegistry({ plugins: call.list("plugin") }), path, options);
}

/** The units of `--units`, which takes several pairs with commas between them. */
function unitsOf(call: Call): Units {
  const pairs = call.list("units").flatMap((list) => list.split(/,(?!\d)/)).map((pair) => {
    const [, name, unit] = /^\s*(\w+)\s*=\s*(.*?)\s*$/.exec(pair) ?? [];
    if (!name) throw new InputError(`--units takes pairs such as time=us,scale=0.05, not ${show(pair)}`);
    return [name, unit];
  });
  return checkUnits(Object.fromEntries(pairs));
}

const loadOpening = (): Promise<typeof import("../runtime/opening.ts")> => import("../runtime/opening.ts" as string);

/** A command's own options for its host, in addition to the flags. */
interface HostRequest {
  /** The values of `--set`. Pass them if the command has already used some for other plugins. */
  settings?: Settings;
  /** Options that win over the flags. */
  overrides?: HostOptions;
  /** The function that makes the host. The default is `createHost`. */
  create?(options: HostOptions): Promise<Host>;
}

/**
 * Makes a host as the painting flags say.
 *
 * @param defaults The options to use where no flag gives one.
 */
export async function hostFor(
  call: Call,
  defaults: HostOptions,
  { settings = new Settings(call), overrides, create = createHost }: HostRequest = {},
): Promise<Host> {
  const colorText = call.text("color");
  const color = colorText === undefined ? undefined : toColor(colorText);
  const size = call.text("size");
  const opened = call.text("open");
  const scale = scaleOf(call) ?? defaults.scale;
  const picture = opened && !size ? await (await loadOpening()).previewPicture(opened) : undefined;
  const [width, height] = size ? parseSize(size) : [(picture ?? defaults).width, (picture ?? defaults).height];
  const host = await create({
    onNotice: say,
    onError: (error) => reportFailure(call, error),
    ...defaults,
    width,
    height,
    scale,
    bleed: call.text("bleed") ?? defaults.bleed,
    background: call.text("background") ?? defaults.background,
    backend: call.text("backend") as HostOptions["backend"] ?? defaults.backend,
    tileMemory: tileMemoryOf(call),
    seed: seedOf(call) ?? defaults.seed,
    plugins: [...defaults.plugins ?? [], ...call.list("plugin")],
    filters: [...defaults.filters ?? [], ...filtersOf(call, settings, !call.has("raw"))],
    raw: true,
    ...overrides,
  });
  try {
    const brush = call.text("brush") ?? "auto";
    await host.setBrush(brush, { ...settings.for(""), ...settings.for(brush) });
    for (const [channel, key] of call.pairs("map")) await host.map(channel, key, settings.forMapping(key));
    settings.checkAllUsed();
    if (color) host.setColor(color);
    if (opened) await host.open(picture instanceof Image && host.scale === 1 ? picture : opened);
    // A file with layers brings its own background.
    if (opened && call.has("background")) host.setBackground(call.required("background"));
    return host;
  } catch (error) {
    host.dispose();
    throw error;
  }
}

/** The budget for tiles that a command line asks for. By default they take no more than half of a `--memory`. */
export function tileMemoryOf(call: Call): number {
  const halfOfLimit = Math.ceil((call.positive("memory") ?? Infinity) / 2);
  return call.positive("tile-memory") ?? Math.min(halfOfLimit, DEFAULT_TILE_MEMORY);
}
