// Where the runtime meets the bundled plugins. `render` imports this in place of the entry, which loads much more.
import { manifest } from "../plugins/manifest.ts";
import { Registry } from "./plugins/registry.ts";
import { Host } from "./runtime/host.ts";
import type { HostOptions } from "./runtime/host_options.ts";
import { addPlugins, assemble } from "./runtime/host_parts.ts";

/** Makes a registry of the bundled plugins, the user's discovered ones, and those that are named. */
export function createRegistry(options: Pick<HostOptions, "plugins" | "discover"> = {}): Promise<Registry> {
  return addPlugins(new Registry(manifest), options);
}

/** Makes a host. Dispose of it when it is done with, as `await using` does. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const registry = await createRegistry(options);
  await registry.load("gesture");
  return new Host(await assemble(registry, options));
}

/** Makes a host without the bundled gestures, which is quicker, for a job in which nothing can grab one. */
export async function createPaintingHost(options: HostOptions): Promise<Host> {
  return new Host(await assemble(await createRegistry(options), options));
}
