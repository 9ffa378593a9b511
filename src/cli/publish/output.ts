// Tells a web page from the other outputs of `run`. Every `run` loads this file, so the rest is loaded on demand.
import type { Call } from "../command.ts";

/** Whether a command line asks for a script as a web page. */
export function isPageOutput(call: Call): boolean {
  return call.name === "run" && /\.html?$/i.test(call.text("output") ?? "");
}
