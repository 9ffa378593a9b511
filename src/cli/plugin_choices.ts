// Lets `check` and `preview` try plugins of every kind.
import { createRegistry, type Host, type Registry } from "../../mod.ts";
import { MODULE } from "../plugins/discover.ts";
import { files } from "../plugins/files.ts";
import type { Params, ParamSpecs } from "../plugins/params.ts";
import { type AnyPlugin, type Kind, KINDS } from "../plugins/plugin.ts";

/** Something to try. */
export interface Choice {
  kind: Kind;
  key: string;
}

/**
 * Sorts a command's operands into keys, and paths of plugin files or folders. A word that is both a key and a folder's
 * name is the key, and `./word` is the folder.
 *
 * @param plugins The paths from `--plugin`, whose keys count too.
 */
export async function splitOperands(
  operands: readonly string[],
  plugins: readonly string[],
): Promise<{ keys: string[]; paths: string[] }> {
  const paths = operands.filter((word) => MODULE.test(word));
  const folders = operands.filter((word) => !paths.includes(word) && files.kindOf(word) === "folder");
  if (folders.length) {
    const registry = await createRegistry({ plugins: [plugins, paths] });
    const isKey = (word: string) =>
      KINDS.some((kind) => registry.keys(kind).some((key) => `${key}/`.startsWith(`${word}/`))) ||
      registry.members("brush", word).length > 0 || registry.find("brush", word) !== null;
    for (const word of folders) {
      await registry.load("brush", word);
      if (!isKey(word)) paths.push(word);
    }
  }
  return { keys: operands.filter((word) => !paths.includes(word)), paths };
}

/** What the plugins that are not brushes offer: the members of each family, or else each key. */
export function otherPlugins(plugins: readonly AnyPlugin[]): Choice[] {
  return plugins.filter(({ kind }) => kind !== "brush").flatMap((plugin) =>
    [...plugin.list?.() ?? plugin.keys].filter((key) => !key.startsWith(".")).map((key) => ({ kind: plugin.kind, key }))
  );
}

/** What a choice's plugin creates. */
export function productOf(registry: Registry, { kind, key }: Choice): { params?: ParamSpecs; help?: string } {
  const subjects = { mapping: { channel: "width" }, filter: { width: 500, height: 500 } };
  return registry.query(kind, key, subjects[kind as keyof typeof subjects]);
}

/** Puts a choice to work on a host's strokes. A mapping drives the width. A format has no part in painting. */
export async function usePlugin(host: Host, { kind, key }: Choice, params: Partial<Params>): Promise<void> {
  if (kind === "brush") await host.setBrush(key, params);
  else if (kind === "mapping") await host.map("width", key, params);
  else if (kind === "filter") await host.setFilters([[key, params]]);
  else if (kind === "gesture") host.canvas.grabGesture(key, () => {}, params);
}
