import type { Units } from "../../input/units/units.ts";
import { gatherPlugins, type PluginSource } from "../../plugins/discover.ts";
import type { WriteContext } from "../../plugins/kinds/format.ts";
import { type Params, resolveParams } from "../../plugins/params.ts";
import type { Plugin } from "../../plugins/plugin.ts";
import type { Registry } from "../../plugins/registry.ts";
import type { FormatChoice } from "./choose.ts";

/** How a recording is read or written. */
export interface RecordingOptions {
  /** Plugins to add to the registry first, for formats of your own. */
  plugins?: PluginSource;
  /** A format or its key. By default the content tells it for reading, and the extension for writing. */
  format?: string | Plugin<"format">;
  /** Values for the format's params, or a function that gives them once the format's key is known. */
  params?: Record<string, unknown> | ((format: string) => Record<string, unknown> | undefined);
  /** For reading: the units of the file's numbers, in place of a guess. */
  units?: Units;
  /** For reading a table: the heading of the column that holds each field, such as `{ x: "PosX" }`, or its number from 1. */
  columns?: Record<string, string | number>;
  /**
   * Called with a warning about whatever was guessed, skipped or dropped. By default, warnings go to standard error.
   */
  warn?(text: string): void;
}

/** What a format is given both to read and to write a file. */
export function contextFor(
  { format, name }: FormatChoice,
  path: string,
  { params, warn = console.error }: RecordingOptions,
): WriteContext<Params> {
  return {
    params: resolveParams(format.params, typeof params === "function" ? params(name) : params, ["format", name]),
    warn: (text: string) => warn(`${path}: ${text}`),
  };
}

/** Adds the plugins of the options to a registry. */
export async function addPlugins(registry: Registry, { plugins = [] }: RecordingOptions): Promise<void> {
  for (const plugin of await gatherPlugins(plugins)) registry.add(plugin);
}
