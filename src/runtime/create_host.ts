import type { Registry } from "../plugins/registry.ts";
import { Host } from "./host.ts";
import type { HostOptions } from "./host_options.ts";
import { createHostParts } from "./host_parts.ts";

/**
 * Makes a host that shares an existing registry, such as another host's. It reads no plugin file, so it is quick. To
 * grab a bundled gesture on it, first `await registry.load("gesture")`, unless the registry came from `createHost`.
 *
 * @example
 * ```ts
 * import { createHost } from "nibhost";
 *
 * await using host = await createHost();
 * await using preview = await createHostWith(host.registry, { width: 100, height: 30, history: 0 });
 * ```
 */
export async function createHostWith(
  registry: Registry,
  options: Omit<HostOptions, "plugins" | "discover"> = {},
): Promise<Host> {
  return new Host(await createHostParts(registry, options));
}
