import type { PointerInput } from "../../input/contacts.ts";
import type { Params } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Color } from "../../render/color.ts";
import type { Layer } from "../../render/layer.ts";

/** What a drawing's host must be made with. It is in the first line of a journal of any version. */
export interface CanvasSettings {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly seed?: Seed;
}

/** Everything about a drawing except its pixels and its inputs. Each record of the picture holds the latest. */
export interface DrawingState {
  /** Whether the journal has anything that is in no other file: paint, or inputs that `--record` is yet to write. */
  readonly unsaved: boolean;
  /** The document's file, as an absolute path. */
  readonly path?: string;
  /** How many strokes show. */
  readonly strokes: number;
  /** The host's `strokeCount`, which seeds the next stroke. */
  readonly strokeCount: number;
  /** The host's time. */
  readonly now: number;
  /** How many inputs the drawing has had. */
  readonly inputCount: number;
  /** The latest input of each pointer that is down. */
  readonly down: readonly PointerInput[];
  readonly background: Color;
  readonly layers: readonly Layer[];
  /** The tools of the next stroke. */
  readonly layer: string;
  readonly color: Color;
  readonly brush: { readonly key: string; readonly params: Params };
  readonly mappings: readonly { channel: string; key: string; params?: Readonly<Record<string, unknown>> }[];
}

/** Reads the first line of a journal. Returns `undefined` unless it is one of this version. */
export function parseHeader(line: string, version: number): CanvasSettings & Record<string, unknown> | undefined {
  try {
    const header = JSON.parse(line);
    const sized = [header.width, header.height, header.scale].every((size) => Number.isFinite(size) && size > 0);
    return header.nibhost === "journal" && header.version === version && sized ? header : undefined;
  } catch {
    return undefined;
  }
}
