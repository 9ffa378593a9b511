import type { Finding, PenFacts, TouchFacts, TraceFacts } from "../../../mod.ts";
import { counted, table } from "../terminal.ts";

/** A finished gesture, with its data. */
export interface FoundGesture {
  name: string;
  t: number;
  [field: string]: unknown;
}

/** All that `inspect` finds. */
export interface Inspection extends TraceFacts {
  gestures: FoundGesture[];
  repairs: Readonly<Record<string, number>>;
  faults: readonly Finding[];
}

const MAX_GESTURES = 20;
const MAX_TIMES = 5;

/** An inspection, for a person to read. */
export function summarize(inspection: Inspection): string {
  const { format, device, width, height, durationMs, inputs, pen, touch, padPresses, gestures } = inspection;
  const kinds = Object.entries(inputs).map(([kind, count]) => `${count.toLocaleString("en")} ${kind}`);
  const rows = [
    ["Format", format ?? "unknown"],
    ["Device", device?.replaceAll("\n", " ") ?? "not named"],
    ["Area", `${short(width)} x ${short(height)} px`],
    ["Duration", seconds(durationMs)],
    ["Inputs", kinds.join(", ") || "none"],
    ...pen ? penRows(pen) : [],
    ...touch ? [["Touch", describeTouch(touch)]] : [],
    ...padPresses ? [["Pad", `${padPresses} pressed`]] : [],
    ...titled("Faults", describeFaults(inspection)),
    ...titled("Gestures", [
      ...gestures.slice(0, MAX_GESTURES).map(describeGesture),
      ...gestures.length > MAX_GESTURES ? [`and ${gestures.length - MAX_GESTURES} more; --json lists all`] : [],
    ]),
  ];
  return table(rows).replace(/^ {2}/gm, "");
}

/** A line for each fault that was repaired. */
export function describeFaults({ repairs, faults }: Inspection): string[] {
  return Object.entries(repairs).map(([fault, count]) => {
    const times = faults.filter(({ name }) => name === fault).slice(0, MAX_TIMES).map(({ t }) => seconds(t));
    return `${fault} ${counted(count, "time")}, at ${times.join(", ")}${count > times.length ? ", ..." : ""}`;
  });
}

function titled(title: string, lines: string[]): string[][] {
  return (lines.length ? lines : ["none"]).map((line, index) => [index ? "" : title, line]);
}

function penRows(
  { strokes, eraserStrokes, tools, axes, maxPressure, tiltX, tiltY, buttonPresses, reportRateHz }: PenFacts,
) {
  const range = (name: string, ends: number[] | null) =>
    ends ? [`${name} ${short(ends[0])} to ${short(ends[1])}°`] : [];
  const tilts = [...range("x", tiltX), ...range("y", tiltY)];
  return [
    [
      "Pen",
      `${counted(strokes, "stroke")}${eraserStrokes ? `, ${eraserStrokes} with the eraser` : ""}; ${tools.join(", ")}`,
    ],
    ["  Axes", axes.join(", ") || "position only"],
    ...maxPressure === null ? [] : [["  Pressure", `up to ${short(maxPressure)}`]],
    ...tilts.length ? [["  Tilt", tilts.join(", ")]] : [],
    ...buttonPresses ? [["  Buttons", `${buttonPresses} pressed`]] : [],
    ...reportRateHz ? [["  Rate", `${Math.round(reportRateHz)} reports a second`]] : [],
  ];
}

function describeTouch({ surface, contacts, maxSimultaneous, reportRateHz }: TouchFacts): string {
  const rate = reportRateHz ? `; ${Math.round(reportRateHz)} frames a second` : "";
  return `${counted(contacts, "contact")} on a ${
    surface === "pad" ? "touchpad" : "screen"
  }, ${maxSimultaneous} at most${rate}`;
}

function describeGesture({ name, t, ...data }: FoundGesture): string {
  const fields = Object.entries(data).filter(([field]) => !/^(step|start|velocity)[A-Z]/.test(field))
    .map(([field, value]) =>
      `${field} ${typeof value === "number" ? short(value) : typeof value === "string" ? value : JSON.stringify(value)}`
    );
  return `${name} at ${seconds(t)}${fields.length ? `: ${fields.join(", ")}` : ""}`;
}

function short(value: number): string {
  return String(Number(value.toFixed(Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0)));
}

function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(2)} s`;
}
