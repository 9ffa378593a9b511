import type { Input, Trace } from "../types.ts";
import type { Area } from "./axes.ts";
import { EV } from "./codes.ts";
import { EvdevDecoder } from "./decoder.ts";
import { type EvdevDevice, rolesOf } from "./device.ts";
import type { EvdevLog } from "./log.ts";
import { MOVED_AXES, type RecordingScan, scanRecording } from "./scan.ts";

/** A device and the events that it sent. */
export interface EvdevRecording {
  /** The device, as far as the recording's header describes it. */
  device: EvdevDevice;
  /** The events. */
  log: EvdevLog;
}

/**
 * Decodes the recordings of one or more devices into a trace whose times start at 0. Several devices are merged by
 * time. The trace takes the area of a pen if there is one, or else of a touch device, or else of a mouse. Ranges that a
 * header does not give are guessed, and `warn` is told which.
 */
export function decodeEvdev(recordings: readonly EvdevRecording[], warn: (text: string) => void): Trace {
  const all = recordings.map(({ device, log }) => ({ log, ...scanRecording(device, log) }));
  const active = all.filter(({ reports }) => reports);
  const sources = (active.length ? active : all).sort((a, b) => rank(a.device) - rank(b.device));
  const start = Math.min(...active.map(({ reports }) => reports!.first));
  const end = Math.max(...active.map(({ reports }) => reports!.last));

  const inputs: Input[] = [];
  let area: Area | undefined;
  let touch: Trace["touch"];
  for (const source of sources) {
    describeGaps(source).forEach((text) => warn(text));
    const { device, touchKeys, log } = source;
    const decoder = new EvdevDecoder(device, (input) => inputs.push(input), { within: area, touchKeys });
    if (touch && decoder.touch && decoder.touch !== touch) {
      warn(`left out the touchpad "${device.name}": a trace cannot hold it beside a touchscreen`);
      continue;
    }
    area ??= decoder.area;
    touch ??= decoder.touch;
    const moved = source.positions === "z-rx" ? MOVED_AXES : undefined;
    log.forEach((time, type, code, value) => {
      decoder.feed((time - start) / 1000, type, moved && type === EV.ABS ? moved.get(code) ?? code : code, value);
    });
  }
  if (sources.length > 1) inputs.sort((a, b) => a.t - b.t);

  const trace: Trace = { width: 1, height: 1, ...area, inputs, durationMs: active.length ? (end - start) / 1000 : 0 };
  if (sources[0]?.device.name) trace.device = sources[0].device.name;
  if (touch) trace.touch = touch;
  return trace;
}

function rank(device: EvdevDevice): number {
  const { pen, touch, mouse } = rolesOf(device);
  return [pen, touch === "screen", touch === "pad", mouse, true].indexOf(true);
}

function describeGaps({ guesses, positions, drops, isTruncated }: RecordingScan): string[] {
  const gaps = [];
  if (guesses.length) gaps.push(`no header gives these ranges, so they are guessed: ${guesses.join(", ")}`);
  if (positions === "z-rx") gaps.push("no position came on ABS_X and ABS_Y, so ABS_Z and ABS_RX are read as those");
  if (positions === "missing") gaps.push("no position came, so every contact is in one corner; record it again");
  if (drops) gaps.push(`the kernel dropped events ${drops === 1 ? "once" : `${drops} times`} (SYN_DROPPED)`);
  if (isTruncated) gaps.push("the last frame is cut short, and is left out");
  return gaps;
}
