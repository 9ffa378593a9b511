import { defineFormat, type PenInput, streamingWriter } from "nibhost/plugin";
import { expected, readFileLines } from "./_lines.ts";
import { writeMypaint } from "./_mypaint_writer.ts";
import { parseDecimal } from "./_numbers.ts";
import { MAX_PRESSURE } from "./_pressure.ts";

/** libmypaint's test events: seconds, x, y and pressure on each row. Each row is one input. */
export default defineFormat({
  name: "mypaint",
  help: "MyPaint's event rows: seconds, x, y, pressure",
  extensions: [".dat"],
  sniff: ({ text }) => parseRow(/^[ \t]*[^#\s].*/m.exec(text)?.[0].trim() ?? "") !== undefined,

  async read(file, context) {
    const inputs: PenInput[] = [];
    let down = false;
    await readFileLines(file, context, (line) => {
      if (line.startsWith("#")) return;
      const row = parseRow(line);
      if (!row) return expected("four numbers (seconds, x, y, pressure)", line);
      const [seconds, x, y, pressure] = row;
      if (pressure > MAX_PRESSURE && !context.units.pressure) {
        return `${expected("a pressure from 0 to 1", pressure)}; give its range with --units pressure=MAX`;
      }
      const phase = pressure > 0 ? (down ? "move" : "down") : down ? "up" : inputs.length ? "move" : "enter";
      down = pressure > 0;
      inputs.push({ t: seconds, kind: "pen", phase, x, y, pressure });
    });
    if (!inputs.length) context.fail("it has no rows of seconds, x, y and pressure");
    return context.toTrace(inputs, { stated: { time: "s", scale: 1, pressure: 1 }, keepOrigin: true });
  },

  write: streamingWriter((trace, { warn }) => writeMypaint(trace, warn)),
});

function parseRow(line: string): number[] | undefined {
  const row = line.split(/\s+/, 5).map(parseDecimal);
  return row.length === 4 && !row.some(Number.isNaN) ? row : undefined;
}
