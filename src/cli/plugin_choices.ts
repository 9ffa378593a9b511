// Lets `check` and `preview` try plugins of every kind.
import type { Host, Registry } from "../../mod.ts";
import type { Params, ParamSpecs } from "../plugins/params.ts";
import type { AnyPlugin, Kind } from "../plugins/plugin.ts";

/** Something to try. */
export interface Choice {
  kind: Kind;
  key: string;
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
