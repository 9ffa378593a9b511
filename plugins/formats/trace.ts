import { defineFormat, type Input, inputFault, show, streamingWriter, type Trace } from "nibhost/plugin";
import { isRecord, nestsTooDeep, TOO_DEEP } from "./_json.ts";
import { expected, readFileLines } from "./_lines.ts";

const VERSION = 1;
const HEADER = `{"nibhost":"trace","version":${VERSION},"width":500,"height":500}`;

/** nibhost's own recording: a header, then one input a line. Unknown fields are kept. */
export default defineFormat({
  name: "trace",
  help: "nibhost's own recording: JSON lines",
  extensions: [".jsonl"],
  sniff: ({ text }) => /^\s*\{[^\n]*?"nibhost"\s*:\s*"trace"/.test(text),

  async read(file, context) {
    let header: Record<string, unknown> | undefined;
    const inputs: Input[] = [];
    await readFileLines(file, context, (line) => {
      if (nestsTooDeep(line)) return TOO_DEEP;
      const value = parse(line);
      if (!isRecord(value)) return expected("one JSON object", line);
      const problem = header ? inputFault(value) : validateHeader(value);
      if (problem) return problem;
      if (header) inputs.push(value as unknown as Input);
      else header = value;
    });
    const { nibhost: _, version: _version, ...fields } = header ?? context.fail(`expected a header such as ${HEADER}`);
    return { ...fields, inputs } as Trace;
  },

  write: streamingWriter(function* ({ inputs, format: _, durationMs: _duration, ...fields }) {
    yield `${JSON.stringify({ nibhost: "trace", version: VERSION, ...fields })}\n`;
    for (const input of inputs) yield `${JSON.stringify(input)}\n`;
  }),
});

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function validateHeader(header: Record<string, unknown>): string | undefined {
  const { nibhost, version } = header;
  if (nibhost !== "trace") return `expected a header such as ${HEADER}`;
  if (!Number.isInteger(version) || (version as number) < 1) return expected(`"version":${VERSION}`, version);
  if ((version as number) > VERSION) {
    return `it is a version ${version} trace, and this nibhost reads up to version ${VERSION}; update nibhost`;
  }
  const side = ["width", "height"].find((side) => !(Number.isFinite(header[side]) && (header[side] as number) > 0));
  return side && `"${side}" must be a number above 0, not ${show(header[side])}`;
}
