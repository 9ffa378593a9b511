import { InputError, show } from "../input/errors.ts";
import type { HostParts } from "./host_parts.ts";
import { inputsOf } from "./painter/stroke.ts";
import { changeTools, settingsOf, type ToolChanges } from "./painter/tools.ts";

/** What to change when a stroke is painted again. Whatever is left out stays as the stroke had it. */
export interface RepaintOptions extends ToolChanges {
  /** Another number for the stroke, which gives it other random numbers. */
  readonly number?: number;
}

/** The clock moves on this far before the inputs are sent again, so that no filter joins them to the stroke before. */
const PAUSE_MS = 500;

/** Paints the last stroke again, and returns whether it could. See `Host.repaintLastStroke`. */
export function repaintLastStroke(parts: HostParts, { number, ...changes }: RepaintOptions): boolean {
  const { pipeline, painter, raster, reporter } = parts;
  if (number !== undefined) checkStrokeNumber("A stroke's number", number);
  const log = pipeline.contacts;
  const strokes = painter.painting || painter.strokes.repainting ? [] : painter.strokes.repaintable();
  const contacts = [...new Set(strokes.flatMap((stroke) => stroke.contacts!))];
  if (!strokes.length || contacts.some((contact) => log?.isOpen(contact))) return false;

  // Copies of the stroke's own params and mappings make the toolbox look the plugins up again, and so find new code.
  const own = strokes[0].tools;
  const params = changes.params ?? (changes.brush === undefined ? { ...own.params } : {});
  const mappings = changes.mappings ?? { ...own.mappings };
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  const tools = changeTools(painter.tools, { ...own, ...given, params, mappings }, raster);

  const inputs = inputsOf(contacts);
  const delay = pipeline.now + PAUSE_MS - inputs[0].t;
  if (number !== undefined) painter.strokes.last!.number = number;
  painter.endAll();
  reporter.rethrowing(() =>
    painter.strokes.repaint(strokes, settingsOf(tools, raster), () => {
      const toolsBefore = painter.tools;
      // The strokes keep their original inputs, so the log must not record these copies.
      [painter.tools, pipeline.contacts] = [tools, undefined];
      painter.settling.forget(strokes);
      // Paint that was moving when the stroke began waits for it, and does not dry during the pause.
      painter.settling.resume(inputs[0].t + delay);
      try {
        for (const input of inputs) pipeline.deliver([{ ...input, t: input.t + delay }]);
        pipeline.release();
        painter.endAll();
      } finally {
        [painter.tools, pipeline.contacts] = [toolsBefore, log];
      }
    })
  );
  return true;
}

/** Throws unless a value can be the number of a stroke. */
export function checkStrokeNumber(name: string, value: number): void {
  if (Number.isSafeInteger(value) && value >= 0) return;
  throw new InputError(`${name} must be a whole number, 0 or more, not ${show(value)}`);
}
