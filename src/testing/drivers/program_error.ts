const LINES_SHOWN = 12;

/** The program or the page under test did not start, crashed or hung. */
export class ProgramError extends Error {
  /** Always `"ProgramError"`. */
  override name = "ProgramError";

  /** Takes one line on what happened, and the program's output, the end of which joins the message. */
  constructor(readonly summary: string, readonly output: string = "") {
    const lines = output.trim() ? output.trimEnd().split("\n").slice(-LINES_SHOWN) : [];
    super([summary, ...lines.map((line) => `  | ${line.slice(0, 300)}`)].join("\n"));
  }
}
