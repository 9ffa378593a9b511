import { defineGesture, type GestureOut, type PointerInput, readShapes, type ShapeData } from "nibhost/plugin";
import { watchContacts } from "./_contacts.ts";
import { ShapeLibrary } from "./_library.ts";
import { boxAround, StrokePath } from "./_stroke_path.ts";
import { consume, sources } from "./_params.ts";
import { bundledTemplates } from "./_templates.ts";

/** The templates of each grab, by its params, so that a file is read once. */
const librariesByGrab = new WeakMap<object, ShapeLibrary>();

/** A stroke, with the input that began it. */
interface DrawnStroke {
  readonly course: StrokePath;
  readonly down: PointerInput;
}

export default defineGesture({
  name: "shape",
  help: "A stroke like a template: circle, rectangle, triangle, line, arrow, check, scribble, or your own",
  params: {
    score: { default: 0.68, min: 0, max: 1, help: "The minimum score that counts as a match" },
    size: { default: 20, min: 1, help: "Minimum pixels across" },
    templates: { default: "", help: "Your own templates: the path of a JSON file, or the JSON itself" },
    bundled: { default: true, help: "Whether the seven bundled shapes are matched too" },
    interval: { default: 700, min: 0, help: "Maximum milliseconds between the strokes of a shape that has several" },
    ...sources(true),
    consume: consume(false),
  },
  data: { shape: "circle", score: 1, x: 0, y: 0, width: 0, height: 0 } satisfies ShapeData,
  begin(context) {
    const { params } = context;
    const library = librariesByGrab.get(params) ??
      new ShapeLibrary(readShapes(params.templates), params.bundled ? bundledTemplates() : []);
    librariesByGrab.set(params, library);
    let stroke: DrawnStroke;
    /** The strokes that have ended and are not reported yet, because they may be the start of a larger shape. */
    const waiting: DrawnStroke[] = [];
    let cancelTimer: (() => void) | undefined;

    const pathsOf = (strokes: DrawnStroke[]) => strokes.map(({ course }) => course.path);
    const boxOf = (strokes: DrawnStroke[]) => boxAround(strokes.map(({ course }) => course));
    const isTooSmall = (strokes: DrawnStroke[]) => {
      const { width, height } = boxOf(strokes);
      return Math.max(width, height) < params.size;
    };
    // A dot has no shape of its own, so it may be the start of anything.
    const mayContinue = () =>
      waiting.length < library.maxStrokes &&
      (isTooSmall(waiting) || library.mayContinue(pathsOf(waiting), params.score));

    /**
     * Reports the shape that the most waiting strokes make, from the first on, or else drops the first.
     *
     * @param lifting The stroke whose lift is being fed, if there is one.
     */
    function reportFirst(out: GestureOut<ShapeData>, lifting?: DrawnStroke): void {
      for (let count = waiting.length; count > 0; count--) {
        const strokes = waiting.slice(0, count);
        const match = !isTooSmall(strokes) && library.match(pathsOf(strokes), params.score);
        if (!match) continue;
        waiting.splice(0, count);
        const data = { ...match, ...boxOf(strokes) };
        const ended = params.consume ? strokes.filter((other) => other !== lifting).map(({ down }) => down) : [];
        if (strokes.at(-1) !== lifting) return out.report(data, ended);
        if (params.consume) out.consume();
        return out.finish(data, ended);
      }
      waiting.shift();
    }

    function reportAll(out: GestureOut<ShapeData>): void {
      while (waiting.length) reportFirst(out);
    }

    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (group.contacts.length > 1) {
        reportAll(out);
        return out.cancel();
      }
      if (group.begins) {
        cancelTimer?.();
        if (waiting[0]?.down.kind !== group.kind) reportAll(out);
        stroke = { course: new StrokePath(), down: group.contacts[0].first };
      }
      stroke.course.add(group.x, group.y);
      if (!group.lifted) return;
      waiting.push(stroke);
      while (waiting.length && !mayContinue()) reportFirst(out, stroke);
      if (waiting.length) cancelTimer = context.after(params.interval, reportAll);
    });
  },
});
