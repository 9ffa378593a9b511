import { EVDEV } from "nibhost/plugin";

const { ABS, BTN, EV, MSC, SYN } = EVDEV;

const HEADER = `# EVEMU 1.3
N: nibhost benchmark pen
I: 0003 056a 0001 0100
P: 01 00 00 00 00 00 00 00
A: 00 0 44800 4 0 200
A: 01 0 29600 4 0 200
A: 18 0 8191 0 0 0
A: 19 0 63 0 0 0
A: 1a -64 63 0 0 57
A: 1b -64 63 0 0 57
A: 28 0 0 0 0 0
`;

const FRAME_SECONDS = 0.005;
/** In each visit the pen comes near, hovers, draws, hovers and leaves. */
const VISIT_FRAMES = 240;
const HOVER_FRAMES = 20;

/**
 * An evemu recording of about this size: a 200 Hz pen that draws loops with pressure and tilt. Like `evemu-record`, it
 * sends only what changes and puts a comment on each line. The same size always gives the same text.
 */
export function evemuText(megabytes: number): string {
  const lines = [HEADER];
  const sent = new Map<string, number>();
  let size = HEADER.length;
  for (let frame = 0; size < megabytes * 1e6; frame++) {
    const time = (frame * FRAME_SECONDS).toFixed(6);
    for (const [type, code, name, reading] of eventsOf(frame)) {
      const value = Math.round(reading);
      if (sent.get(name) === value && (type === EV.KEY || type === EV.ABS)) continue;
      sent.set(name, value);
      const line = `E: ${time} ${hex(type)} ${hex(code)} ${padded(value)}\t# ${name.padEnd(30)}${value}\n`;
      lines.push(line);
      size += line.length;
    }
  }
  return lines.join("");
}

function eventsOf(frame: number): [type: number, code: number, name: string, value: number][] {
  const step = frame % VISIT_FRAMES;
  const near = step < VISIT_FRAMES - 1 ? 1 : 0;
  const along = (step - HOVER_FRAMES) / (VISIT_FRAMES - 2 * HOVER_FRAMES);
  const touching = along > 0 && along < 1 ? 1 : 0;
  const wave = (period: number) => Math.sin(2 * Math.PI * frame / period);
  return [
    [EV.ABS, ABS.X, "EV_ABS / ABS_X", near * (22400 + 17000 * wave(3001) + 2500 * wave(97))],
    [EV.ABS, ABS.Y, "EV_ABS / ABS_Y", near * (14800 + 10000 * wave(4703) + 2500 * wave(71))],
    [EV.ABS, ABS.PRESSURE, "EV_ABS / ABS_PRESSURE", touching * 7000 * Math.sin(Math.PI * along)],
    [EV.ABS, ABS.DISTANCE, "EV_ABS / ABS_DISTANCE", near * (touching ? 8 : 30)],
    [EV.ABS, ABS.TILT_X, "EV_ABS / ABS_TILT_X", near * (20 + 15 * wave(311))],
    [EV.ABS, ABS.TILT_Y, "EV_ABS / ABS_TILT_Y", near * (10 + 15 * wave(419))],
    [EV.ABS, ABS.MISC, "EV_ABS / ABS_MISC", near * 0x802],
    [EV.KEY, BTN.TOOL_PEN, "EV_KEY / BTN_TOOL_PEN", near],
    [EV.KEY, BTN.TOUCH, "EV_KEY / BTN_TOUCH", touching],
    [EV.MSC, MSC.SERIAL, "EV_MSC / MSC_SERIAL", 271828182],
    [EV.SYN, SYN.REPORT, "------------ SYN_REPORT", 0],
  ];
}

function hex(value: number): string {
  return value.toString(16).padStart(4, "0");
}

function padded(value: number): string {
  return value < 0 ? `-${String(-value).padStart(3, "0")}` : String(value).padStart(4, "0");
}
