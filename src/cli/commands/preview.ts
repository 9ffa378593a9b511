import { createHost, createRegistry, type FilterChoice, type HostOptions, type Registry } from "../../../mod.ts";
import { pictureFormat } from "../../export/pictures.ts";
import { fullParam } from "../../plugins/params.ts";
import { gatherPlugins } from "../../plugins/discover.ts";
import type { Call, Command } from "../command.ts";
import { reportFailure, saveResult } from "../output.ts";
import { type Choice, otherPlugins, productOf, splitOperands, usePlugin } from "../plugin_choices.ts";
import { filtersOf, PAINT_FLAGS, seedOf, Settings } from "../settings.ts";
import { chooseBrushes } from "../swatches/choose.ts";
import { paintSheet, sheetSize, type Swatch } from "../swatches/sheet.ts";
import { say } from "../terminal.ts";

const { map, background, scale, backend, plugin, filter, seed } = PAINT_FLAGS;

/** The largest size that a brush file is shown at, unless one is set. */
const MAX_SIZE = 64;

const preview: Command = {
  usage: "[KEY|FILE...] -o OUT",
  about: "Each brush gets a labelled row that shows it with varying pressure, tilt and speed, and over other paint. " +
    "The key of a family, such as a file of several brushes, shows all its members. With no KEY it shows the " +
    "brushes of the given files, folders and --plugin, or else the natural media and the classic tools. If the plugins include no brush, " +
    "each mapping, filter and gesture gets a row, drawn with the pen.",
  operands: [0, Infinity],
  flags: {
    output: { short: "o", value: "OUT", help: "The picture to write: .png, .jpg or .webp" },
    brush: { value: "KEY", repeat: true, help: "A brush to show; the same as giving its KEY" },
    set: {
      value: "PARAM=VALUE",
      repeat: true,
      help: "Set a param of every brush that has it, or of one brush with KEY.PARAM=VALUE",
    },
    color: { value: "COLOR", help: "The paint's colour, as in CSS (default: one that suits each brush)" },
    ...{ map, background, scale, backend, plugin, filter, seed },
  },
  examples: [
    "preview -o swatches.png",
    "preview pencil charcoal --set size=8 --scale 2 -o dry.png",
    "preview --plugin my-brush.ts -o mine.png",
  ],
  async run(call) {
    const output = call.required("output");
    pictureFormat(output);
    const { keys, paths } = await splitOperands(call.operands, call.list("plugin"));
    const plugins = [...call.list("plugin"), ...paths];
    const settings = new Settings(call);
    const registry = await createRegistry({ plugins });
    const wanted = [...keys, ...call.list("brush")];
    const given = wanted.length ? [] : await gatherPlugins(plugins);
    // A format changes no stroke, so it has nothing to show.
    const others = otherPlugins(given).filter(({ kind }) => kind !== "format");
    const swatches = others.length && !given.some(({ kind }) => kind === "brush")
      ? others.map((choice) => otherSwatch(call, choice, registry, settings))
      : swatchesOf(call, await chooseBrushes(registry, wanted, plugins), registry, settings);

    await using host = await createHost({
      ...sheetSize(swatches.length),
      scale: call.positive("scale"),
      background: call.text("background"),
      backend: call.text("backend") as HostOptions["backend"],
      seed: seedOf(call),
      filters: filtersOf(call, settings, false),
      plugins,
      raw: true,
      history: 0,
      onNotice: say,
      onError: (error) => reportFailure(call, error),
    });
    await host.setBrush(swatches[0].key, swatches[0].params);
    for (const [channel, key] of call.pairs("map")) await host.map(channel, key, settings.forMapping(key));
    settings.checkAllUsed();
    await paintSheet(host, swatches, plugins);
    return await saveResult(host, output);
  },
};

/** A row that shows what a mapping, a filter or a gesture does to the pen's strokes. */
function otherSwatch(call: Call, choice: Choice, registry: Registry, settings: Settings): Swatch {
  const { kind, key } = choice;
  const params = { ...settings.for(key) };
  const effect = kind === "mapping" ? "driving the pen's width" : "at work on the pen's strokes";
  return {
    key: "pen",
    title: key,
    help: productOf(registry, choice).help ?? `A ${kind}, ${effect}`,
    params: { size: 16, ...settings.for("") },
    color: call.text("color"),
    async start(host) {
      const { tools: { mappings }, filters } = host;
      await usePlugin(host, choice, params);
      return async () => {
        host.setTools({ mappings });
        if (kind === "gesture") host.canvas.ungrabGesture(key);
        if (kind === "filter") await host.setFilters(filters as FilterChoice[]);
      };
    },
  };
}

/** Each brush gets the params that it has. All get an unknown one, so that the first refuses it with suggestions. */
function swatchesOf(call: Call, keys: string[], registry: Registry, settings: Settings): Swatch[] {
  const answers = keys.map((key) => registry.resolve("brush", key));
  const has = (name: string) => answers.map(({ product }) => Object.hasOwn(product.params ?? {}, name));
  return answers.map(({ product, plugin }, i) => {
    const shared = Object.entries(settings.for("") ?? {}).filter(([name]) => has(name)[i] || !has(name).includes(true));
    const params = { ...Object.fromEntries(shared), ...settings.for(keys[i]) };
    // A tip from another program may be far larger than its row.
    const ownSize = plugin?.name === "brush-files" ? Number(fullParam(product.params?.size ?? 0).default) : 0;
    const isReduced = params.size === undefined && ownSize > MAX_SIZE;
    return {
      key: keys[i],
      help: (product as { help?: string }).help ?? plugin?.help ?? "",
      params: isReduced ? { ...params, size: MAX_SIZE } : params,
      remark: isReduced ? `Size ${MAX_SIZE}, not its own ${ownSize}` : undefined,
      color: call.text("color") ?? product.preset?.color,
    };
  });
}

export default preview;
