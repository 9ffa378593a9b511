// Asks a node what it is, and what state it is in.
import { InputError } from "../../input/errors.ts";
import { ABS, ABS_COUNT, EV, KEY_COUNT } from "../../input/evdev/codes.ts";
import { blankDevice, type EvdevAxis, type EvdevDevice } from "../../input/evdev/device.ts";
import type { EventNode } from "./node.ts";

/** An event without its time. */
export type RawEvent = [type: number, code: number, value: number];

/** The size of a `struct input_event`. */
export const EVENT_BYTES = 24;

/** The numbers of the requests in Linux's `input.h`. */
const REQUEST = { ID: 0x02, NAME: 0x06, PROPERTIES: 0x09, SLOTS: 0x0a, KEYS: 0x18, BITS: 0x20, AXIS: 0x40 };
const [GRAB, SET_CLOCK] = [0x40044590, 0x400445a0];
const MONOTONIC = 1;
const MAX_SLOTS = 64;

function query(node: EventNode, number: number, data: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> | undefined {
  return node.ioctl(0x80004500 + (data.length << 16) + number, data) ? data : undefined;
}

function queryBits(node: EventNode, number: number, count: number): Set<number> {
  const bytes = query(node, number, new Uint8Array(count / 8)) ?? [];
  return new Set(Array.from({ length: count }, (_, bit) => bit).filter((bit) => bytes[bit >> 3] >> (bit & 7) & 1));
}

function queryAxis(node: EventNode, code: number): EvdevAxis & { value: number } {
  const words = new Int32Array(6);
  query(node, REQUEST.AXIS + code, new Uint8Array(words.buffer));
  const [value, min, max, , , resolution] = words;
  return { value, min, max, resolution };
}

/** What a node says of itself. Throws if it is no input device. */
export function describeNode(node: EventNode): EvdevDevice {
  const id = query(node, REQUEST.ID, new Uint8Array(8));
  if (!id) throw new InputError(`Cannot read ${node.path}: it is not an input device; name one like /dev/input/event5`);
  const axes = [...queryBits(node, REQUEST.BITS + EV.ABS, ABS_COUNT)];
  return {
    ...blankDevice(),
    name: new TextDecoder().decode(query(node, REQUEST.NAME, new Uint8Array(256))).split("\0")[0],
    vendor: id[2] | id[3] << 8,
    properties: queryBits(node, REQUEST.PROPERTIES, 32),
    keys: queryBits(node, REQUEST.BITS + EV.KEY, KEY_COUNT),
    relative: queryBits(node, REQUEST.BITS + EV.REL, 16),
    axes: new Map(axes.map((code) => [code, queryAxis(node, code)])),
  };
}

/** The events that bring a decoder to a node's present state: at the start, and after the kernel has dropped some. */
export function stateOf(node: EventNode, { keys, axes }: EvdevDevice): RawEvent[] {
  const held = queryBits(node, REQUEST.KEYS, KEY_COUNT);
  const events = [...keys].map((key): RawEvent => [EV.KEY, key, Number(held.has(key))]);
  for (const code of axes.keys()) if (code < ABS.MT_SLOT) events.push([EV.ABS, code, queryAxis(node, code).value]);
  if (!axes.has(ABS.MT_SLOT)) return events;

  const slots = Math.min(axes.get(ABS.MT_SLOT)!.max + 1, MAX_SLOTS);
  // The tracking id is sent first, because a new id starts a contact.
  const codes = [ABS.MT_TRACKING_ID, ...[...axes.keys()].filter((c) => c > ABS.MT_SLOT && c !== ABS.MT_TRACKING_ID)];
  const tables = codes.map((code) => {
    const table = new Int32Array(slots + 1).fill(-1).fill(code, 0, 1);
    query(node, REQUEST.SLOTS, new Uint8Array(table.buffer));
    return table;
  });
  for (let slot = 0; slot < slots; slot++) {
    events.push([EV.ABS, ABS.MT_SLOT, slot], ...tables.map((table): RawEvent => [EV.ABS, table[0], table[slot + 1]]));
  }
  return [...events, [EV.ABS, ABS.MT_SLOT, queryAxis(node, ABS.MT_SLOT).value]];
}

/** Takes a node's events for this process alone, until it is closed. */
export function grabNode(node: EventNode): void {
  if (node.ioctl(GRAB, 1)) return;
  throw new InputError(`Cannot grab ${node.path}: another program has it; close that, or leave out --grab`);
}

/** Makes a node time its events by the monotonic clock, which is never set back. */
export function useMonotonicClock(node: EventNode): void {
  node.ioctl(SET_CLOCK, new Uint8Array(Int32Array.of(MONOTONIC).buffer));
}
