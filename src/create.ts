// Makes hosts and registries with the bundled plugins. The `render` command imports this file and not the entry, which
// loads much more.
import { manifest } from "../plugins/manifest.ts";
import { gatherPlugins, userPluginPaths } from "./plugins/discover.ts";
import { type ManifestEntry, Registry } from "./plugins/registry.ts";
import { createHostWith } from "./runtime/create_host.ts";
import type { Host } from "./runtime/host.ts";
import type { HostOptions } from "./runtime/host_options.ts";

/** Presets are not among the files in plugins/, because they use more of the registry than other plugins may. */
const PRESETS: ManifestEntry = {
  kind: "brush",
  keys: [".preset.json", ".json"],
  import: () => import("./plugins/presets/plugin.ts" as string),
};

/** Everything that a registry can load on demand. */
export const BUNDLED: readonly ManifestEntry[] = [...manifest, PRESETS];

/** Makes a registry of the bundled plugins, the user's discovered ones, and those that are named. */
export async function createRegistry(options: Pick<HostOptions, "plugins" | "discover"> = {}): Promise<Registry> {
  const { plugins = [], discover = true } = options;
  const registry = new Registry(BUNDLED);
  for (const plugin of await gatherPlugins([discover ? userPluginPaths() : [], plugins])) registry.add(plugin);
  return registry;
}

/** Makes a host. Dispose of it when you have finished, as `await using` does. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const registry = await createRegistry(options);
  await registry.load("gesture");
  return await createHostWith(registry, options);
}

/** Makes a host without loading the bundled gestures, which is quicker for a job that grabs none. */
export async function createPaintingHost(options: HostOptions): Promise<Host> {
  return await createHostWith(await createRegistry(options), options);
}
