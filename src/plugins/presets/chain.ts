// Follows a preset to its brush, through any other presets that it builds on.
import { environment } from "../../environment/mod.ts";
import { isUrl, nameOf, pathOf } from "../../environment/sources.ts";
import { InputError } from "../../input/errors.ts";
import { decodeText } from "../../input/text.ts";
import { files } from "../files.ts";
import { kindOfSource, splitFileKey } from "../key_files.ts";
import type { Preset } from "../kinds/preset.ts";
import type { Registry } from "../registry.ts";
import { parsePreset, PRESET_EXTENSION } from "./file.ts";

/** A preset and the file that it is in. Its `brush` has been made a whole path or URL, if it is a file. */
export interface PresetFile {
  source: string;
  preset: Preset;
}

/** The endings of the files that are read as presets. A browser names a second download `a.preset (1).json`. */
export const PRESET_EXTENSIONS: readonly string[] = [PRESET_EXTENSION, ".json"];

const MAX_BYTES = 2 ** 20;
const MAX_CHAIN = 16;

/** Whether a key is the path or URL of a preset. */
export function isPresetKey(key: string): boolean {
  const found = splitFileKey(key, PRESET_EXTENSIONS);
  return found !== undefined && found.member === undefined;
}

/** Runs an action, and has an `InputError` from it name a preset's file. */
export function namingPreset<T>(source: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot use the preset ${nameOf(source)}: ${error.message}`, { cause: error });
  }
}

/** Reads a preset, and the presets that it builds on, outermost first. Those at URLs must have been fetched. */
export function readChain(source: string, registry: Registry): PresetFile[] {
  const chain = [readPreset(source, registry)];
  while (isPresetKey(chain.at(-1)!.preset.brush)) extendChain(chain, registry);
  return chain;
}

/** Reads one preset's file. */
export function readPreset(source: string, registry: Registry): PresetFile {
  const text = decodeText(files.read(source, { what: "Cannot read the preset", maxBytes: MAX_BYTES }));
  return namingPreset(source, () => {
    const preset = parsePreset(text);
    return { source, preset: { ...preset, brush: locateBrush(preset.brush, registry, source) } };
  });
}

/** Adds the preset that the last one of a chain names. */
export function extendChain(chain: PresetFile[], registry: Registry): void {
  const next = chain.at(-1)!.preset.brush;
  namingPreset(chain[0].source, () => {
    if (chain.some(({ source }) => locate(source) === next)) {
      const names = [...chain.map(({ source }) => source), next].map(nameOf).join(" -> ");
      throw new InputError(`it builds on itself (${names}); give one of these a "brush" that is not a preset`);
    }
    if (chain.length === MAX_CHAIN) throw new InputError(`it builds on more than ${MAX_CHAIN} presets; use fewer`);
    chain.push(readPreset(next, registry));
  });
}

/**
 * A brush's key, in a form that means the same from any folder. Only the key of a file changes.
 *
 * @param from The file that a relative path counts from; by default, it counts from the working folder or the page.
 */
export function locateBrush(key: string, registry: Registry, from?: string): string {
  const plugins = registry.plugins("brush").filter((plugin) => !registry.isBundled(plugin));
  const extensions = registry.keys("brush").filter((known) => /^\.\w/.test(known));
  const { file, member } = splitFileKey(key, extensions) ?? { file: /^\.{0,2}[\\/]/.test(key) ? key : undefined };
  if (file === undefined || isUrl(file)) return key;
  // A preset that was written on Windows may have backslashes.
  const whole = locate(from === undefined ? file : file.replaceAll("\\", "/"), from);
  const isPluginKey = plugins.some(({ keys }) => keys.some((own) => `${key}/`.startsWith(`${own}/`)));
  if (isPluginKey && !kindOfSource(whole)) return key;
  return member === undefined ? whole : `${whole}/${member}`;
}

function locate(name: string, from?: string): string {
  const { paths } = environment;
  const base = from === undefined ? undefined : pathOf(from);
  if (paths && (from === undefined || base !== undefined)) {
    const path = pathOf(name);
    return path === undefined ? name : paths.resolve(base === undefined ? "." : paths.dirname(base), path);
  }
  if (/^(data|blob):/i.test(from ?? "")) {
    throw new InputError(`its brush is the file ${name}, but the preset is in no folder; give the brush's whole URL`);
  }
  // In a page, a URL may be relative to the page's own.
  const page = (globalThis as { document?: { baseURI: string } }).document?.baseURI ?? globalThis.location?.href;
  const path = from === undefined ? name : name.replace(/[#?]/g, encodeURIComponent);
  return new URL(path, from === undefined ? page : new URL(from, page)).href;
}
