// Reads an evemu recording without interpreting it, so that it can be played back as the device that made it.
import { InputError, show } from "../../input/errors.ts";
import { EV, SYN } from "../../input/evdev/codes.ts";
import type { RawEvent } from "../evdev/queries.ts";

/** All that the kernel tells a program about an input device. */
export interface NodeDescription {
  name: string;
  /** Its bus, vendor, product and version. */
  ids: number[];
  /** The bit mask of its `PROP` codes. */
  properties: number[];
  /** For each type of event, the bit mask of the codes that it can send. */
  masks: Map<number, number[]>;
  /** For each `ABS` code: the minimum, maximum, fuzz, flat and resolution. */
  axes: Map<number, number[]>;
}

/** The events of one report, with the `SYN_REPORT` that ends them. */
export interface Frame {
  /** Milliseconds. */
  t: number;
  events: RawEvent[];
}

/** A device, and what it sent. */
export interface RawRecording {
  device: NodeDescription;
  frames: Frame[];
}

const MIN_NUMBERS: Record<string, number> = { "I:": 4, "P:": 1, "B:": 2, "A:": 5, "E:": 4 };

/** Reads the text of an evemu file that has a header. Events after the last report are left out. */
export function parseEvemu(text: string, source = "the recording"): RawRecording {
  const device: NodeDescription = { name: "", ids: [], properties: [], masks: new Map(), axes: new Map() };
  const frames: Frame[] = [];
  let events: RawEvent[] = [];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const [tag, ...words] = line.replace(/#.*/, "").trim().split(/\s+/);
    if (tag === "N:") device.name = line.replace(/\p{Cc}/gu, " ").trim().slice(2).trim();
    if (!Object.hasOwn(MIN_NUMBERS, tag)) return;
    const isDecimal = (at: number) => tag === "E:" ? at === 0 || at === 3 : tag === "A:" && at > 0;
    const numbers = words.map((word, at) => Number(isDecimal(at) ? word : `0x${word}`));
    if (numbers.length < MIN_NUMBERS[tag] || !numbers.every(Number.isFinite)) {
      throw new InputError(`Cannot replay ${source}: line ${index + 1} is damaged; correct or remove ${show(line)}`);
    }
    const [first, ...rest] = numbers;
    if (tag === "I:") device.ids = numbers.slice(0, 4);
    else if (tag === "P:") device.properties.push(...numbers);
    else if (tag === "B:") device.masks.set(first, [...device.masks.get(first) ?? [], ...rest]);
    else if (tag === "A:") device.axes.set(first, [...rest, 0].slice(0, 5));
    else {
      events.push([rest[0], rest[1], rest[2]]);
      if (rest[0] !== EV.SYN || rest[1] !== SYN.REPORT) return;
      frames.push({ t: first * 1000, events });
      events = [];
    }
  });
  if (device.ids.length && device.masks.size) return { device, frames };
  throw new InputError(
    `Cannot replay ${source}: it does not describe its device (the "I:" and "B:" lines); ` +
      "record it with evemu-record, or put the output of evemu-describe before it",
  );
}

/** Whether a device can send an event. */
export function canSend({ masks }: NodeDescription, type: number, code: number): boolean {
  return hasBit(masks.get(type) ?? [], code);
}

/** Whether a bit is set in a mask of bytes. */
function hasBit(mask: readonly number[], bit: number): boolean {
  return (mask[bit >> 3] >> (bit & 7) & 1) === 1;
}
