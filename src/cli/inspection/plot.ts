import { Canvas, type CanvasRenderingContext2D as Context } from "skia-canvas";
import "../../environment/system/font_config.ts";
import { Image, type PenInput, type Trace, writeImage } from "../../../mod.ts";
import { placeTrace } from "../../input/fit.ts";
import { counted } from "../terminal.ts";
import { type Report, reportsOf, ticks } from "./series.ts";
import { describeFaults, type Inspection } from "./summary.ts";

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Chart {
  title: string;
  range: [number, number];
  lines: { name: string; color: string; value(report: Report): number | undefined }[];
  /** Whether to draw each report as a dot, unjoined. */
  dots?: boolean;
}

const [WIDTH, HEIGHT] = [1500, 860];
const INK = { pen: "#1f4e9c", eraser: "#b0569c", touch: "#16866b", mouse: "#7a6a1e", hover: "#b9c0ca" };
const [TEXT, FAINT, FAULT, SECOND] = ["#20262e", "#667080", "#d92d20", "#d97a06"];
const FONT = '"DejaVu Sans", "Segoe UI", Helvetica, Arial, sans-serif';
const MAX_FAULT_LINES = 4;

/** Draws a recording: its path, its axes and report rate over time, and where its faults are. */
export async function savePlot(path: string, trace: Trace, inspection: Inspection): Promise<void> {
  const context = new Canvas(WIDTH, HEIGHT, { gpu: false }).getContext("2d");
  const reports = reportsOf(trace.inputs);
  context.fillStyle = "white";
  context.fillRect(0, 0, WIDTH, HEIGHT);

  const { device, format, durationMs, pen, touch } = inspection;
  const counts = [pen && counted(pen.strokes, "pen stroke"), touch && counted(touch.contacts, "touch contact")].filter(
    Boolean,
  );
  label(context, device ?? "Unnamed device", 30, 40, { size: 22 });
  label(context, [format, `${(durationMs / 1000).toFixed(2)} s`, ...counts].join("  ·  "), 30, 66, { color: FAINT });
  const faults = describeFaults(inspection);
  const shown = faults.length > MAX_FAULT_LINES ? [Object.keys(inspection.repairs).join(", ")] : faults;
  if (!faults.length) label(context, "No faults found", 760, 40, { color: INK.touch });
  shown.forEach((line, index) => label(context, line, 760, 26 + 18 * index, { color: FAULT }));

  drawPath(context, { x: 30, y: 120, width: 660, height: 690 }, trace, reports, inspection);
  const charts = chartsFor(inspection);
  const pitch = 730 / charts.length;
  charts.forEach((chart, index) => {
    const box = {
      x: 760,
      y: 120 + index * pitch,
      width: 710,
      height: pitch - 40 - (index < charts.length - 1 ? 14 : 0),
    };
    drawChart(context, box, chart, reports, inspection, index === 0);
  });
  const { data } = context.getImageData(0, 0, WIDTH, HEIGHT);
  await writeImage(path, new Image(WIDTH, HEIGHT, new Uint8Array(data)));
}

function chartsFor({ pen, touch }: Inspection): Chart[] {
  const axis = (name: keyof PenInput, color: string) => (
    { name, color, value: ({ input }: Report) => (input as PenInput)[name] as number | undefined }
  );
  const rate = ({ t, previous, input }: Report) =>
    previous && input.phase === "move" && previous.input.phase !== "enter" ? 1000 / (t - previous.t) : undefined;
  const usualRate = Math.max(pen?.reportRateHz ?? 0, touch?.reportRateHz ?? 0) || 125;
  const charts: (Chart | false | undefined)[] = [
    { title: "Pressure", range: [0, 1], lines: [axis("pressure", INK.pen)] },
    { title: "Tilt, degrees", range: [-90, 90], lines: [axis("tiltX", INK.pen), axis("tiltY", SECOND)] },
    pen?.axes.includes("rotation") &&
    { title: "Rotation, degrees", range: [0, 360], lines: [axis("rotation", INK.pen)], dots: true },
    pen?.axes.includes("tangential") && { title: "Wheel", range: [-1, 1], lines: [axis("tangential", INK.pen)] },
    {
      title: "Reports a second",
      range: [0, usualRate * 2],
      lines: [{ name: "", color: INK.pen, value: rate }],
      dots: true,
    },
  ];
  return charts.filter((chart) => !!chart);
}

function drawPath(context: Context, box: Box, trace: Trace, reports: Report[], { faults }: Inspection): void {
  frame(context, box, "Path; width shows pressure");
  legend(context, box, Object.entries(INK));
  const { scale, dx, dy } = placeTrace(trace, "ink", box);
  const place = ({ input }: Report): [number, number] => [box.x + input.x * scale + dx, box.y + input.y * scale + dy];
  context.save();
  context.beginPath();
  context.rect(box.x, box.y, box.width, box.height);
  context.clip();
  context.lineCap = "round";
  for (const report of reports.toSorted((a, b) => Number(a.down) - Number(b.down))) {
    const { input, down, previous } = report;
    const { pressure = 0.4, end } = input as PenInput;
    const color = !down ? INK.hover : end === "eraser" ? INK.eraser : INK[input.kind];
    const from = input.phase === "down" ? report : previous ?? report;
    line(context, place(from), place(report), color, down ? 1 + 6 * pressure : 1);
  }
  for (const { t } of faults.slice(0, 200)) {
    context.beginPath();
    context.arc(...place(reports.find((report) => report.t >= t) ?? reports.at(-1)!), 9, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: FAULT, lineWidth: 2 }).stroke();
  }
  context.restore();
}

function drawChart(
  context: Context,
  box: Box,
  chart: Chart,
  reports: Report[],
  { faults }: Inspection,
  first: boolean,
): void {
  const start = reports[0]?.t ?? 0;
  const end = Math.max(reports.at(-1)?.t ?? 0, start + 1);
  const [low, high] = chart.range;
  const bottom = box.y + box.height;
  const xOf = (t: number) => box.x + (t - start) / (end - start) * box.width;
  const yOf = (value: number) => bottom - (Math.min(Math.max(value, low), high) - low) / (high - low) * box.height;

  context.fillStyle = "#e8eef8";
  for (const { t, previous } of reports) {
    if (previous?.down) {
      context.fillRect(Math.floor(xOf(previous.t)), box.y, Math.ceil(xOf(t) - xOf(previous.t)) + 1, box.height);
    }
  }
  for (const value of ticks(low, high, 4)) {
    line(context, [box.x, yOf(value)], [box.x + box.width, yOf(value)], "#dde1e7", 1);
    label(context, String(value), box.x - 6, yOf(value) + 4, { color: FAINT, size: 12, align: "right" });
  }
  for (const t of ticks(start, end, 8)) {
    label(context, `${t / 1000} s`, xOf(t), bottom + 16, { color: FAINT, size: 12, align: "center" });
  }
  frame(context, box, first ? `${chart.title}; shaded while in contact` : chart.title);
  if (chart.lines.length > 1) legend(context, box, chart.lines.map(({ name, color }) => [name, color]));

  let drawn = false;
  for (const { color, value } of chart.lines) {
    context.fillStyle = color;
    for (const report of reports) {
      const now = value(report);
      if (now === undefined) continue;
      drawn = true;
      const before = chart.dots ? undefined : report.previous && value(report.previous);
      if (before === undefined) context.fillRect(xOf(report.t) - 1, yOf(now) - 1, 2, 2);
      else line(context, [xOf(report.previous!.t), yOf(before)], [xOf(report.t), yOf(now)], color, 1.3);
    }
  }
  if (!drawn) {
    label(context, "not reported", box.x + box.width / 2, box.y + box.height / 2 - 8, {
      color: FAINT,
      align: "center",
    });
  }

  let labelEnd = -Infinity;
  for (const { name, t } of faults) {
    line(context, [xOf(t), box.y], [xOf(t), bottom], `${FAULT}99`, 1);
    if (!first || xOf(t) < labelEnd) continue;
    label(context, name, xOf(t) + 3, box.y + 14, { color: FAULT, size: 12 });
    labelEnd = xOf(t) + context.measureText(name).width + 8;
  }
}

function frame(context: Context, { x, y, width, height }: Box, title: string): void {
  Object.assign(context, { strokeStyle: "#b9c0ca", lineWidth: 1 }).strokeRect(x + 0.5, y + 0.5, width, height);
  label(context, title, x, y - 8, {});
}

function legend(context: Context, box: Box, entries: string[][]): void {
  let right = box.x + box.width;
  for (const [name, color] of entries.toReversed()) {
    label(context, `■ ${name}`, right, box.y - 8, { color, size: 12, align: "right" });
    right -= context.measureText(`■ ${name}`).width + 12;
  }
}

function line(context: Context, from: [number, number], to: [number, number], color: string, width: number): void {
  context.beginPath();
  context.moveTo(...from);
  context.lineTo(to[0] + 0.01, to[1]);
  Object.assign(context, { strokeStyle: color, lineWidth: width }).stroke();
}

function label(
  context: Context,
  text: string,
  x: number,
  y: number,
  { color = TEXT, size = 14, align = "left" },
): void {
  context.save();
  Object.assign(context, { fillStyle: color, font: `${size}px ${FONT}`, textAlign: align }).fillText(text, x, y, 710);
  context.restore();
  context.font = `${size}px ${FONT}`;
}
