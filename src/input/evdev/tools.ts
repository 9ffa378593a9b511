import type { End, Tool } from "../types.ts";
import { BTN } from "./codes.ts";

/** A tool, and which end of it faces the tablet. There is one object for each, so they compare with `===`. */
export interface ToolEnd {
  readonly tool: Tool;
  readonly end: End;
}

const STYLUS: ToolEnd = { tool: "stylus", end: "tip" };
const ERASER: ToolEnd = { tool: "stylus", end: "eraser" };
const AIRBRUSH: ToolEnd = { tool: "airbrush", end: "tip" };
const ART_PEN: ToolEnd = { tool: "art-pen", end: "tip" };
const MOUSE: ToolEnd = { tool: "mouse-4d", end: "cursor" };
const LENS: ToolEnd = { tool: "puck", end: "cursor" };

/** The tool for each key. The eraser is first, because some pens hold its key together with the tip's. */
const BY_KEY = new Map<number, ToolEnd>([
  [BTN.TOOL_RUBBER, ERASER],
  [BTN.TOOL_AIRBRUSH, AIRBRUSH],
  [BTN.TOOL_PEN, STYLUS],
  [BTN.TOOL_PENCIL, STYLUS],
  [BTN.TOOL_BRUSH, STYLUS],
  [BTN.TOOL_MOUSE, MOUSE],
  [BTN.TOOL_LENS, LENS],
]);

const BY_WACOM_ID = new Map<number, ToolEnd>([
  ...[0x204, 0x804, 0x885, 0x100804].map((id) => [id, ART_PEN] as const),
  ...[0x112, 0x902, 0x912, 0x913, 0xd12, 0x100902].map((id) => [id, AIRBRUSH] as const),
  ...[0x7, 0x17, 0x94, 0x9c, 0x806].map((id) => [id, MOUSE] as const),
  ...[0x6, 0x96, 0x97].map((id) => [id, LENS] as const),
]);

/**
 * Whether a Wacom id is that of an eraser end. The bit 0x8 means so only for tablets' battery-free pens, whose ids have
 * 0x800 and not 0x8000. The active pens of laptops, such as 0x19 and 0x805b, use that bit for something else.
 */
function isEraserId(id: number): boolean {
  return (id & 0x8808) === 0x808 || OLD_ERASER_IDS.includes(id);
}

/** The id that tablets without tool ids give every eraser, and that of the first Intuos's. */
const OLD_ERASER_IDS = [0xa, 0xfa];

/** The id that a Wacom tablet gives its own buttons. */
export const PAD_ID = 0xf;

/** The keys that say a tool is near. Of several held at once, the first counts. */
export const TOOL_KEYS: readonly number[] = [...BY_KEY.keys()];

/** Identifies a tool from its key, if it has one, and from its Wacom id, which is 0 if it has none. */
export function identify(key: number | undefined, wacomId: number): ToolEnd {
  if (key === BTN.TOOL_RUBBER) return ERASER;
  const known = BY_WACOM_ID.get(wacomId);
  if (known) return known;
  return isEraserId(wacomId) ? ERASER : BY_KEY.get(key ?? BTN.TOOL_PEN) ?? STYLUS;
}
