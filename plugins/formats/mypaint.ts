import { clamp, defineFormat, type PenInput } from "nibhost/plugin";
import { areaFromOrigin } from "./_area.ts";
import { expected, readLines } from "./_lines.ts";
import { warnOfLosses } from "./_losses.ts";
import { parseDecimal, round } from "./_numbers.ts";
import { asOnePen } from "./_one_pen.ts";
import { DEFAULT_PRESSURE, MAX_PRESSURE } from "./_pressure.ts";

/** The pressure to write for a contact that reports 0, because in this format 0 means that the pen hovers. */
const MIN_PRESSURE = 1e-6;

/** libmypaint's test events: seconds, x, y and pressure on each row. Each row is one input. */
export default defineFormat({
  name: "mypaint",
  help: "MyPaint's event rows: seconds, x, y, pressure",
  extensions: [".dat"],
  sniff: ({ text }) => parseRow(/^[ \t]*[^#\s].*/m.exec(text)?.[0].trim() ?? "") !== undefined,

  read({ text }, context) {
    const inputs: PenInput[] = [];
    let start: number | undefined;
    let down = false;
    readLines(text, context, (line) => {
      if (line.startsWith("#")) return;
      const row = parseRow(line);
      if (!row) return expected("four numbers (seconds, x, y, pressure)", line);
      const [seconds, x, y, pressure] = row;
      if (pressure > MAX_PRESSURE) return expected("a pressure from 0 to 1", pressure);
      const phase = pressure > 0 ? (down ? "move" : "down") : down ? "up" : inputs.length ? "move" : "enter";
      down = pressure > 0;
      start ??= seconds;
      inputs.push({ t: round((seconds - start) * 1000, 3), kind: "pen", phase, x, y, pressure });
    });
    if (!inputs.length) context.fail("it has no rows of seconds, x, y and pressure");
    return { ...areaFromOrigin(inputs), inputs };
  },

  write(trace, { warn }) {
    const pen = asOnePen(trace, warn);
    warnOfLosses(pen, { kinds: ["pen"], features: ["pressure", "hover"] }, warn);
    const rows = [];
    let down = false;
    for (const input of pen.inputs) {
      if (input.kind !== "pen") continue;
      if (input.phase !== "move" && input.phase !== "button") down = input.phase === "down";
      const pressure = down ? clamp(input.pressure ?? DEFAULT_PRESSURE, MIN_PRESSURE, 1) : 0;
      rows.push(`${round(input.t / 1000, 6)} ${input.x} ${input.y} ${pressure}\n`);
    }
    return rows.join("");
  },
});

function parseRow(line: string): number[] | undefined {
  const row = line.split(/\s+/, 5).map(parseDecimal);
  return row.length === 4 && !row.some(Number.isNaN) ? row : undefined;
}
