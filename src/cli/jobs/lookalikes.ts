// Finds the shapes that new templates would be confused with, by drawing each of them for the `shape` gesture.
import { createHost, type PenInput, type ShapeTemplate } from "../../../mod.ts";
import { strokesOfTemplate } from "../../plugins/shapes.ts";

/** People's own strokes score about 0.8 to 0.95 against their templates, so a shape that scores this much is a rival. */
const MIN_CONFUSING_SCORE = 0.8;

/** A shape that a template is very like. */
export interface Lookalike {
  shape: string;
  score: number;
  isBundled: boolean;
}

/** The shapes with other names, among the `known` and the bundled ones, that are very like any of the `templates`. */
export async function findLookalikes(
  name: string,
  templates: readonly ShapeTemplate[],
  known: readonly ShapeTemplate[],
): Promise<Lookalike[]> {
  await using host = await createHost({ width: 1, height: 1, raw: true, discover: false });
  host.installEventFilter(() => true);
  const found = new Map<string, Lookalike>();

  for (const [count, group] of Map.groupBy(templates, strokeCountOf)) {
    const rivals = known.filter((other) => other.name !== name && strokeCountOf(other) === count);
    for (const isBundled of count === 1 ? [true, false] : [false]) {
      host.root.grabGesture("shape", ({ data: { shape, score } }) => {
        if (shape !== name && score > (found.get(shape)?.score ?? 0)) found.set(shape, { shape, score, isBundled });
      }, {
        templates: JSON.stringify({ nibhost: "shapes", version: 2, templates: isBundled ? [] : rivals }),
        bundled: isBundled,
        score: MIN_CONFUSING_SCORE,
        size: 1,
        interval: 1,
      });
      for (const template of group) {
        host.send(inputsOf(template, host.now));
        host.wait(2);
      }
    }
  }
  return [...found.values()];
}

function strokeCountOf({ breaks = [] }: ShapeTemplate): number {
  return breaks.length + 1;
}

/** A pen that draws a template in no time. */
function inputsOf(template: ShapeTemplate, t: number): PenInput[] {
  return strokesOfTemplate(template).flatMap((points) => {
    const inputs = points.map(([x, y], i): PenInput => ({ t, kind: "pen", phase: i ? "move" : "down", x, y }));
    return [...inputs, { ...inputs.at(-1)!, phase: "up" as const }];
  });
}
