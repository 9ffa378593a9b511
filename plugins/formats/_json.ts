import { MAX_NESTING } from "nibhost/plugin";
import { lineAt, type Reporter } from "./_lines.ts";

/** The error message for a file that nests past the limit. */
export const TOO_DEEP = `it is nested past the limit of ${MAX_NESTING} levels`;

/** Whether a value is an object with named fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether JSON text nests past the limit. Call it before parsing, so that such a value is never built. */
export function nestsTooDeep(json: string): boolean {
  let depth = 0, quoted = false;
  for (let at = 0; at < json.length && depth <= MAX_NESTING; at++) {
    const char = json[at];
    if (char === '"') quoted = !quoted;
    else if (quoted) at += char === "\\" ? 1 : 0;
    else if (char === "[" || char === "{") depth++;
    else if (char === "]" || char === "}") depth--;
  }
  return depth > MAX_NESTING;
}

/** Parses a whole file of JSON. */
export function parseJson(text: string, report: Reporter): unknown {
  if (nestsTooDeep(text)) report.fail(TOO_DEEP);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1] ?? (message.includes("end of JSON") ? text.length : undefined);
    const cause = message.replace(/( in| after) JSON at .*|, (\.\.\.)?".*/s, "").replace(/\s+/g, " ");
    return report.fail(`it is not valid JSON: ${cause}`, position === undefined ? undefined : lineAt(text, +position));
  }
}

/** The text of a JSON array, in pieces. Each item has a line of its own, which is both compact and fit for a diff. */
export function* listLines(items: Iterable<unknown>, indent = ""): Generator<string> {
  let before = "[";
  for (const item of items) {
    yield `${before}\n${indent}  ${JSON.stringify(item)}`;
    before = ",";
  }
  yield before === "[" ? "[]" : `\n${indent}]`;
}
