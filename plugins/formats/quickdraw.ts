import { defineFormat, type FileContent } from "nibhost/plugin";
import { isRecord, parseJson } from "./_json.ts";
import { expected, type Reporter, scanFile } from "./_lines.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";

/** The drawing that was asked for, if the file has that many. */
interface Choice {
  record: unknown;
  /** The line that it is on, in a file with a drawing on each line. */
  line?: number;
  /** How many drawings the file has. */
  count: number;
}

/**
 * The Quick, Draw! data set, with a drawing on each line. A stroke is a list of its x, a list of its y and, in the raw
 * files, a list of its times.
 */
export default defineFormat({
  name: "quickdraw",
  help: "A drawing from the Quick, Draw! data set, raw or simplified",
  extensions: [".ndjson"],
  params: { drawing: { default: 1, min: 1, integer: true, help: "Which of the file's drawings to read, from 1" } },
  sniff: ({ text }) => /^\s*(\[\s*)?\{[^{}]*"drawing"\s*:\s*"?\[\s*\[\s*\[/.test(text) && !/"nibhost"\s*:/.test(text),

  async read(file, context) {
    const { drawing } = context.params;
    const { record, line, count } = await choose(file, drawing, context);
    const fail = (cause: string) => context.fail(cause, line);
    if (drawing > count) {
      fail(`it has ${count === 1 ? "1 drawing" : `${count} drawings`}, so there is no drawing ${drawing}`);
    }
    if (count > 1 && drawing === 1) {
      context.warn(`read the first of its ${count} drawings; --set quickdraw.drawing=2 reads the second`);
    }

    const stored = isRecord(record) ? record.drawing : undefined;
    // Tables and databases that hold the data set keep the list as text.
    const strokes = typeof stored === "string" ? parseJson(stored, { ...context, fail }) : stored;
    if (!Array.isArray(strokes)) return fail(expected(`an object with a "drawing" list`, record));
    const player = new StrokePlayer();
    for (const [index, stroke] of strokes.entries()) {
      player.play(
        pointsOf(stroke) ??
          fail(expected(`stroke ${index + 1} to be two or three equally long lists of numbers`, stroke)),
      );
    }
    if (!player.inputs.length) fail("the drawing has no strokes; choose another with --set quickdraw.drawing=N");
    return context.toTrace(player.inputs, { stated: { time: "ms", scale: 1 } });
  },
});

/** Finds a drawing by its number. Only its own line is parsed, since a file of the data set has over 100,000. */
async function choose(file: FileContent, wanted: number, report: Reporter): Promise<Choice> {
  let count = 0, line = 0;
  let isDocument: boolean | undefined;
  let found: { text: string; line: number } | undefined;
  await scanFile(file, report, (start, end, text) => {
    line++;
    const content = text.slice(start, end).trim();
    if (!content) return;
    isDocument ??= !content.startsWith("{") || !content.includes('"drawing"') || content.endsWith("[");
    if (++count === wanted) found = { text: content, line };
  });
  if (isDocument) {
    // One JSON document over several lines holds a drawing or a list of them.
    const records = [parseJson(file.text, report)].flat();
    return { record: records[wanted - 1], count: records.length };
  }
  const record = found && parseJson(found.text, { ...report, fail: (cause) => report.fail(cause, found!.line) });
  return { record, line: found?.line, count };
}

function pointsOf(stroke: unknown): StrokePoint[] | undefined {
  if (!Array.isArray(stroke) || stroke.length < 2 || stroke.length > 3) return undefined;
  const [xs, ys, times] = stroke as number[][];
  const isWhole = stroke.every((list) =>
    Array.isArray(list) && list.length === xs.length && list.every(Number.isFinite)
  );
  return isWhole ? xs.map((x, index) => ({ x, y: ys[index], t: times?.[index] })) : undefined;
}
