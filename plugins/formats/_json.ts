import { MAX_NESTING } from "nibhost/plugin";

/** The fault of a file that nests past the limit. */
export const TOO_DEEP = `it is nested past the limit of ${MAX_NESTING} levels`;

/** Whether a value is an object with named fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether JSON text nests past the limit. It is asked before parsing, so such a value is never built. */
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
