import { createRegistry } from "nibhost";
import { Host } from "../../src/runtime/host.ts";
import { createHostParts } from "../../src/runtime/host_parts.ts";

const partsByHost = new WeakMap();

/** Builds a host from its parts, for a test that looks inside it. */
export async function createInspectedHost(options = {}) {
  const parts = await createHostParts(await createRegistry(options), options);
  const host = new Host(parts);
  partsByHost.set(host, parts);
  return host;
}

/** The raster of a host that `createInspectedHost` made. */
export function rasterOf(host) {
  return partsByHost.get(host).raster;
}

/** The list of strokes of such a host. */
export function strokesOf(host) {
  return partsByHost.get(host).painter.strokes;
}
