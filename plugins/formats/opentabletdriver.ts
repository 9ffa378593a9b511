import { defineFormat, type RawInput, type TouchInput } from "nibhost/plugin";
import { DEFAULT_INTERVAL_MS } from "./_clock.ts";
import { usualCountScale } from "./_counts.ts";
import { expected, readFileLines } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";
import { type PenReading, PenReports } from "./_pen_reports.ts";

/** A line that is a report: it has the raw bytes and a delay or, in the oldest logs, only the parsed fields. */
const REPORT = /\{[ \dA-F-]*\}, *Delta: *\d|^[> \t]*(ReportID: *\d+, *)?Position: *[[<].{0,80}Pressure: *\d/m;
const EXAMPLE = "{ 02 A0 }, Delta:7.5ms, Position:[2565,1140], Pressure:310, PenButtons:[False False]";

/** No report is this long. The limit keeps the searches within a line quick. */
const MAX_LINE_LENGTH = 16 * 1024;

/** The number in Pointer Events of each of `PenButtons`. */
const BARREL_BUTTONS = [2, 1, 3];

/** What OpenTabletDriver's tablet debugger records, one report a line, with numbers in the user's own locale. */
export default defineFormat({
  name: "opentabletdriver",
  help: "The log of OpenTabletDriver's tablet debugger",
  extensions: [],
  sniff: ({ text }) => !/^\s*(\{\s*"|\[\s*[[{])/.test(text) && REPORT.test(text),

  async read(file, context) {
    const log = new DebuggerLog();
    await readFileLines(file, context, (line) => log.read(line.replaceAll("\u00a0", " ")));
    const hasPen = log.inputs.some(({ kind }) => kind === "pen");
    const inputs = hasPen || !log.touches.length ? log.inputs : log.touches;
    if (!inputs.length) {
      context.fail(
        `no report has a "Position"; move the pen while the debugger records, with a configuration that parses this tablet`,
      );
    }
    if (hasPen && log.touches.length) context.warn("left out the touches, whose units are not the pen's");
    log.warnings.forEach((text) => context.warn(text));
    const usual = { scale: usualCountScale(inputs) };
    const trace = context.toTrace(inputs, { fixed: { time: "ms" }, usual, stated: { angle: "deg" } });
    return log.device ? { ...trace, device: log.device } : trace;
  },
});

/** Gathers the inputs of a log's lines. */
class DebuggerLog {
  /** Those of the pen and of the tablet's buttons. */
  readonly inputs: RawInput[] = [];
  readonly touches: TouchInput[] = [];
  readonly warnings = new Set<string>();
  device: string | undefined;
  readonly #pen = new PenReports(this.inputs);
  readonly #padButtons = new Set<number>();
  readonly #fingers = new Map<number, TouchInput>();
  #t = 0;
  /** Whether this log's pen reports have `PenButtons`. If they do, a report without them was cut short. */
  #listsButtons = false;
  /** Whether the latest report that named a tool named the eraser. */
  #holdsEraser = false;

  /** Reads a line, or returns what is wrong with it. Lines that are not reports, such as notes, are ignored. */
  read(line: string): string | undefined {
    if (line.length > MAX_LINE_LENGTH) return;
    if (!/\b(Delta|Position|AuxButtons):|^[>\s]*(Pen is out of range|\{ [\dA-F]{2})/i.test(line)) return;
    if (!REPORT.test(line) && !/^[>\s]*(\{ |Device:|ReportID:|AuxButtons:|Pen is out)/.test(line)) return;
    const problem = () => expected(`a report such as "${EXAMPLE}"`, line);
    const delay = line.includes("{") ? numberOf(/\bDelta: *([\d.,]+) *ms/.exec(line)?.[1]) : DEFAULT_INTERVAL_MS;
    if (Number.isNaN(delay)) return problem();
    this.#t += delay;

    const device = /\bDevice: *(.*?), *\{/.exec(line)?.[1].normalize();
    if (device && device !== (this.device ?? device)) {
      return void this.warnings.add(`left out a second tablet, "${device}"`);
    }
    const tool = /\bTool(?: Type)?: *(\w+)/.exec(line)?.[1];
    if (tool) this.#holdsEraser = tool === "Eraser";

    if (line.includes("Position:")) {
      if (!this.#readPen(line)) return problem();
      this.device ??= device;
    }
    if (/Pen is out of range/i.test(line)) this.#pen.leave(this.#t);
    if (line.includes("Touch data:")) this.#readTouches(line);
    flagsOf("AuxButtons", line)?.forEach((isHeld, button) => {
      if (isHeld === this.#padButtons.has(button)) return;
      this.#padButtons[isHeld ? "add" : "delete"](button);
      this.inputs.push({ t: this.#t, kind: "pad", phase: isHeld ? "down" : "up", button });
    });
  }

  #readPen(line: string): boolean {
    const position = pairOf(/\bPosition: *[[<]([^\]>]*)[\]>]/.exec(line)?.[1]);
    const pressure = numberOf(/\bPressure: *(\d+)(,|$)/.exec(line)?.[1]);
    const buttons = flagsOf("PenButtons", line);
    if (!position) return false;
    const reading: PenReading = { x: position[0], y: position[1] };
    if (!line.includes("Pressure:") && /Mouse ?Buttons:|ReportType:/.test(line)) {
      this.#pen.report(this.#t, { ...reading, tool: "puck", end: "cursor" }, false);
      return true;
    }
    if (Number.isNaN(pressure) || (this.#listsButtons && !buttons)) return false;
    this.#listsButtons = buttons !== undefined;
    reading.pressure = pressure;

    const tiltText = /\bTilt: *[[<]([^\]>]*)[\]>]/.exec(line)?.[1];
    const tilt = pairOf(tiltText);
    if (tilt) [reading.tiltX, reading.tiltY] = tilt;
    else if (tiltText) {
      this.warnings.add("left out each tilt whose decimal comma cannot be told from the comma between its two angles");
    }
    const eraser = /\bEraser: *(True|False)/.exec(line)?.[1];
    if (eraser === "True" || this.#holdsEraser) reading.end = "eraser";

    this.#pen.report(this.#t, reading, pressure > 0);
    BARREL_BUTTONS.forEach((button, index) => this.#pen.press(this.#t, button, buttons?.[index] ?? false));
    return true;
  }

  /** A report lists every finger that is down, so one that it does not list has lifted. */
  #readTouches(line: string): void {
    const t = this.#t;
    const lifted = new Map(this.#fingers);
    for (const [, digits, place] of line.matchAll(/Point #(\d{1,3}): <([^>]{1,60})>/gi)) {
      const [id, position] = [Number(digits), pairOf(place)];
      if (!position) continue;
      const [x, y] = position;
      const input: TouchInput = { t, kind: "touch", phase: lifted.delete(id) ? "move" : "down", id, x, y };
      this.#fingers.set(id, input);
      this.touches.push(input);
    }
    for (const [id, last] of lifted) {
      this.touches.push({ ...last, t, phase: "up" });
      this.#fingers.delete(id);
    }
  }
}

function numberOf(text = ""): number {
  return parseDecimal(text.replace("\u2212", "-"));
}

/**
 * Two numbers. The debugger joins them with a comma, even where that is also the decimal mark. .NET's own form for a
 * vector joins them with the locale's thousands separator and a space.
 */
function pairOf(text = ""): [number, number] | undefined {
  let parts = text.trim().split(/\s/.test(text.trim()) ? /[,.'’]?\s+/ : ",");
  if (parts.length === 4) parts = [parts.slice(0, 2).join(), parts.slice(2).join()];
  const [x, y] = parts.map(numberOf);
  return parts.length === 2 && !Number.isNaN(x + y) ? [x, y] : undefined;
}

/** A list of truth values, such as `PenButtons:[True False]`. */
function flagsOf(name: string, line: string): boolean[] | undefined {
  const start = line.indexOf(`${name}:`);
  const list = start < 0 ? undefined : /^\w+: *\[([^\]]*)\]/.exec(line.slice(start))?.[1];
  return list?.split(/[\s,]+/).map((word) => word === "True");
}
