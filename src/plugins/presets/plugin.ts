// The plugin that makes a preset's file a brush's key.
import { pathOf } from "../../environment/sources.ts";
import { decodeText } from "../../input/text.ts";
import { files, prefetch } from "../files.ts";
import { splitFileKey } from "../key_files.ts";
import type { Brush, BrushSubject } from "../kinds/brush.ts";
import type { Preset } from "../kinds/preset.ts";
import { fullParam, type Params, resolveParams } from "../params.ts";
import type { Plugin } from "../plugin.ts";
import type { Registry } from "../registry.ts";
import { extendChain, isPresetKey, namingPreset, PRESET_EXTENSIONS, readChain, readPreset } from "./chain.ts";
import { looksLikePreset } from "./file.ts";

/** The URLs of the presets that others build on. The registry fetches only the one that is chosen. */
const fetched = new Set<string>();

const plugin: Plugin<"brush"> = {
  name: "preset",
  help: "A brush with saved params and mappings: the path or URL of a .preset.json file",
  kind: "brush",
  keys: PRESET_EXTENSIONS,

  async load(key, loader) {
    if (!isPreset(key)) return;
    const registry = loader as Registry;
    const chain = [readPreset(key, registry)];
    const brush = () => chain.at(-1)!.preset.brush;
    const naming = (error: unknown) => namingPreset(key, () => rethrow(error));
    while (isPresetKey(brush())) {
      if (pathOf(brush()) === undefined && !fetched.has(brush())) {
        await prefetch("preset", brush()).catch(naming);
        fetched.add(brush());
      }
      extendChain(chain, registry);
    }
    const filters = chain.flatMap(({ preset }) => preset.filters.map(([filter]) => registry.load("filter", filter)));
    await Promise.all([registry.load("brush", brush()), ...filters]).catch(naming);
  },

  create(key, subject, lookup) {
    if (!lookup || !isPreset(key)) return null;
    const registry = lookup as Registry;
    const chain = readChain(key, registry).reverse();
    const brushKey = chain[0].preset.brush;
    const brush = namingPreset(chain[0].source, () => brushFor(registry, brushKey, subject));
    let merged: Preset = { brush: brushKey, params: {}, mappings: {}, filters: [] };
    for (const { source, preset } of chain) {
      const values = namingPreset(source, () => resolveParams(brush.params, preset.params, ["brush", brushKey]));
      const params: Params = Object.fromEntries(Object.keys(preset.params).map((name) => [name, values[name]]));
      merged = merge(merged, { ...preset, params });
    }
    return withPreset(brush, merged);
  },
};

export default plugin;

/** A key with no extension is a URL such as a `data:` one, which every plugin for files is asked about. */
function isPreset(key: string): boolean {
  if (splitFileKey(key, PRESET_EXTENSIONS)) return isPresetKey(key);
  return !PRESET_EXTENSIONS.includes(key) && looksLikePreset(decodeText(files.read(key).subarray(0, 2 ** 16)));
}

/** A brush that passes on one tool still paints for it, as it does when it is chosen itself. */
function brushFor(registry: Registry, key: string, subject: BrushSubject | undefined): Brush {
  return registry.find("brush", key, subject) ?? registry.query("brush", key, { tool: "stylus", end: "tip" });
}

function merge(inner: Preset, outer: Preset): Preset {
  const kept = inner.filters.filter(([key]) => !outer.filters.some(([other]) => other === key));
  return {
    brush: inner.brush,
    params: { ...inner.params, ...outer.params },
    mappings: { ...inner.mappings, ...outer.mappings },
    filters: [...kept, ...outer.filters],
    color: outer.color ?? inner.color,
  };
}

/** A copy of a brush whose defaults are the preset's params. A brush may be an instance of a class. */
function withPreset(brush: Brush, preset: Preset): Brush {
  const members: Record<string, unknown> = {};
  for (let holder = brush; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder).filter((name) => name !== "constructor")) {
      const value = brush[name as keyof Brush];
      members[name] = typeof value === "function" ? value.bind(brush) : value;
    }
  }
  const specs = Object.entries(brush.params ?? {}).map(([name, spec]) => [
    name,
    Object.hasOwn(preset.params, name) ? { ...fullParam(spec), default: preset.params[name] } : spec,
  ]);
  const help = `A preset of ${preset.brush.split(/[\\/]/).at(-1)}`;
  return { ...members, help, params: Object.fromEntries(specs), preset } as unknown as Brush;
}

function rethrow(error: unknown): never {
  throw error;
}
