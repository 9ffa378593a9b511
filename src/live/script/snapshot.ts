// A host's picture and tools as plain data, to carry them from the process that draws a script to the window.
import type { Color } from "../../render/color.ts";
import type { Layer } from "../../render/layer.ts";
import type { Host, Rect, TilePixels, ToolChanges } from "../../runtime/mod.ts";

/** What is needed to show a host's picture, and to go on drawing on it by hand. */
export interface HostSnapshot {
  readonly background: Color;
  readonly layers: readonly Layer[];
  readonly tiles: readonly TilePixels[];
  readonly strokeCount: number;
  /** Without a brush or a mapping that was not chosen by its key. */
  readonly tools: ToolChanges;
}

/** @param areas The parts of the picture to take; by default, all that is painted. */
export function takeSnapshot(host: Host, areas?: readonly Rect[]): HostSnapshot {
  const { background, layers, strokeCount, tools: { brush, params, mappings, color, layer, clip } } = host;
  const byKey = Object.entries(mappings).filter(([, { mapping }]) => typeof mapping === "string");
  const chosen = typeof brush === "string" && { brush, params, mappings: Object.fromEntries(byKey) };
  return { background, layers, tiles: host.readTiles(areas), strokeCount, tools: { ...chosen, color, layer, clip } };
}

/** Whether a snapshot has all of a host's tools. */
export function toolsCanBeCopied({ tools: { brush, mappings } }: Host): boolean {
  return typeof brush === "string" && Object.values(mappings).every(({ mapping }) => typeof mapping === "string");
}

/** Puts a snapshot's tiles on a host, over those that it has. */
export function restorePicture(host: Host, { background, layers, tiles, strokeCount }: HostSnapshot): void {
  const { layer } = host.tools;
  if (JSON.stringify(host.background) !== JSON.stringify(background)) host.setBackground(background);
  for (const { name, ...style } of layers) host.setLayer(name, style);
  host.setTools({ layer });
  host.writeTiles(tiles);
  host.strokeCount = strokeCount;
}

/** Gives a host a snapshot's tools. It keeps its own brush if the snapshot's is unknown to it. */
export async function restoreTools(host: Host, { tools: { brush, params, mappings, ...others } }: HostSnapshot) {
  try {
    if (brush !== undefined) await host.setBrush(brush, params);
    host.setTools({ mappings });
  } catch {
    // The script added that plugin to its own host's registry.
  }
  host.setTools(others);
}
