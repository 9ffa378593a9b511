import { buttonBit, type Input, type MouseInput, type PenInput, type Trace } from "nibhost/plugin";
import { CONTACT_BITS, DOM_AXES, domAxes, ERASER_BUTTON } from "./_dom.ts";
import { listLines } from "./_json.ts";
import { warnOfLosses } from "./_losses.ts";

/** Writes the events that a page would get. */
export function* writePointerEvents(trace: Trace, warn: (text: string) => void): Generator<string> {
  const features = [...DOM_AXES, "end", "id", "buttons", "modifiers", "hover", "proximity", "cancel"];
  warnOfLosses(trace, { kinds: ["pen", "touch", "mouse", "wheel", "key"], features }, warn);
  if (trace.inputs.every(({ kind }) => kind === "pad")) return;
  yield* listLines(eventsOf(trace.inputs));
  yield "\n";
}

function* eventsOf(inputs: readonly Input[]): Generator<Record<string, unknown>> {
  const held = new Map<string, number>();
  for (const input of inputs) {
    const fields = fieldsOf(input, held);
    if (!fields) continue;
    const event: Record<string, unknown> = { type: fields.type, timeStamp: input.t, ...fields };
    for (const name of input.modifiers ?? []) event[`${name}Key`] = true;
    yield event;
  }
}

/** @param held The `buttons` of each pointer so far. */
function fieldsOf(input: Input, held: Map<string, number>): Record<string, unknown> | undefined {
  if (input.kind === "pad") return undefined;
  if (input.kind === "key") return { type: `key${input.phase}`, key: input.key };
  const position = { clientX: input.x, clientY: input.y };
  if (input.kind === "wheel") return { type: "wheel", ...position, deltaX: input.dx, deltaY: input.dy };

  const pointerId = input.kind === "mouse" ? 1 : input.id ?? 2;
  const pointer = { pointerType: input.kind, pointerId, ...position, ...input.kind === "mouse" ? {} : domAxes(input) };
  if (input.kind === "touch") {
    const buttons = input.phase === "down" || input.phase === "move" ? 1 : 0;
    return { type: `pointer${input.phase}`, ...pointer, button: input.phase === "move" ? -1 : 0, buttons };
  }
  const before = held.get(`${input.kind} ${pointerId}`) ?? 0;
  const { button, buttons } = input.kind === "pen" ? penButtons(input, before) : mouseButtons(input, before);
  held.set(`${input.kind} ${pointerId}`, buttons);
  // A browser sends `pointerdown` only for the first button pressed, and `pointerup` only for the last one released. It
  // reports the changes between them as moves.
  const chorded = (before | buttons) & ~buttonBit(button);
  const change = chorded || button < 0 ? "move" : buttons ? "down" : "up";
  const phase = input.phase === "enter" || input.phase === "leave" ? input.phase : change;
  return { type: `pointer${phase}`, ...pointer, button, buttons };
}

function mouseButtons({ phase, button = 0 }: MouseInput, before: number) {
  if (phase === "move") return { button: -1, buttons: before };
  return { button, buttons: phase === "down" ? before | buttonBit(button) : before & ~buttonBit(button) };
}

function penButtons({ phase, end, button = -1, buttons = 0 }: PenInput, before: number) {
  const barrel = buttons & ~CONTACT_BITS;
  const contact = end === "eraser" ? ERASER_BUTTON : 0;
  if (phase === "down") return { button: contact, buttons: barrel | buttonBit(contact) };
  if (phase === "up") return { button: before & 32 ? ERASER_BUTTON : before & 1 ? 0 : contact, buttons: barrel };
  if (phase === "enter" || phase === "leave") return { button: -1, buttons: barrel };
  // A puck's first button has the tip's number, and must not read as contact.
  const changed = phase === "button" && buttonBit(button) & ~CONTACT_BITS ? button : -1;
  return { button: changed, buttons: barrel | before & CONTACT_BITS };
}
