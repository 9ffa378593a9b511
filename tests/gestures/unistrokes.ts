// The strokes of the $1 recognizer's study (Wobbrock, Wilson and Li, UIST 2007). They are read where they lie.
import { join } from "@std/path";

const corpus = Deno.env.get("NIBHOST_CORPUS");

/** Each has a `subject`, a `speed`, a `name`, a `number` and `points` as x, y and ms. It is undefined with no corpus. */
export const unistrokes = corpus &&
  (await Deno.readTextFile(join(corpus, "gestures/unistrokes.jsonl"))).trim().split("\n").map((line) =>
    JSON.parse(line)
  );

/** The inputs of a pen that draws points, from the time `start`. */
export function penStroke(points, start = 0) {
  const phase = (i) => i === 0 ? "down" : i === points.length - 1 ? "up" : "move";
  return points.map(([x, y, t], i) => ({ t: start + (t ?? 5 * i), kind: "pen", phase: phase(i), x, y, pressure: 0.5 }));
}
