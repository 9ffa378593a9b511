import { defineGesture, type GestureOut, type Input, type TapData } from "nibhost/plugin";
import { type ContactGroup, watchContacts } from "./_contacts.ts";
import { consume, FINGERS, sources } from "./_params.ts";

const PRESS = {
  distance: { default: 10, min: 0, help: "Pixels that a finger may stray" },
  fingers: FINGERS,
  ...sources(true),
  consume: consume(false),
};
const TAP = { duration: { default: 300, min: 0, help: "Maximum milliseconds from landing to lift" }, ...PRESS };
const DATA: TapData = { x: 0, y: 0, fingers: 1 };

/** Tracks fingers that have landed and stay in place. */
class PressTracker {
  /** When the first landed. */
  startTime = 0;
  /** The `down` of each finger. */
  downs: Input[] = [];
  #fingers = 0;
  #sumX = 0;
  #sumY = 0;
  #lifting = false;

  constructor(readonly params: { distance: number; fingers: number }) {}

  get data(): TapData {
    return { x: this.#sumX / this.#fingers, y: this.#sumY / this.#fingers, fingers: this.#fingers };
  }

  /** Whether it has the number of fingers that was asked for. */
  get hasRightFingerCount(): boolean {
    return !this.params.fingers || this.params.fingers === this.#fingers;
  }

  /**
   * Applies a step, and returns whether this is still a press: no finger has strayed, or landed after another lifted.
   */
  update(group: ContactGroup): boolean {
    if (group.begins) {
      this.startTime = group.t;
      this.downs = [];
      this.#fingers = this.#sumX = this.#sumY = 0;
    } else if (group.landed && this.#lifting) return false;
    this.#lifting = group.lifted || (this.#lifting && !group.begins);
    for (const { x, y, anchorX, anchorY, landed, first } of group.contacts) {
      if ((x - anchorX) ** 2 + (y - anchorY) ** 2 > this.params.distance ** 2) return false;
      if (!landed) continue;
      this.downs.push(first);
      this.#fingers++;
      this.#sumX += x;
      this.#sumY += y;
    }
    return true;
  }

  /** Like `update`, for a press that must end within `duration`. */
  updateTap(group: ContactGroup, duration: number): boolean {
    return this.update(group) && group.t - this.startTime <= duration && (!group.lifted || this.hasRightFingerCount);
  }
}

/**
 * Finishes a tap when the last finger lifts. A tap that consumes its strokes triggers when the first one lifts, while
 * the dot of every finger can still be undone.
 *
 * @param earlier The `down`s of an earlier tap whose dots are to go as well.
 */
function lift(group: ContactGroup, data: TapData, consume: boolean, out: GestureOut<TapData>, earlier?: Input[]): void {
  if (consume) out.consume();
  if (!group.down) out.finish(data, consume ? earlier : undefined);
  else if (consume && group.contacts.length === data.fingers) out.trigger(data);
}

const tap = defineGesture({
  name: "tap",
  help: "A short touch in one place",
  params: TAP,
  data: DATA,
  begin(context) {
    const { params } = context;
    const press = new PressTracker(params);
    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (!press.updateTap(group, params.duration)) out.cancel();
      else if (group.lifted) lift(group, press.data, params.consume, out);
    });
  },
});

const doubleTap = defineGesture({
  name: "double-tap",
  help: "Two taps, one soon after the other",
  params: {
    interval: { default: 300, min: 0, help: "Maximum milliseconds from the first lift to the second landing" },
    reach: { default: 50, min: 0, help: "Maximum pixels between the two taps" },
    ...TAP,
    consumeFirst: { default: false, help: "Whether consume undoes the first tap's paint too" },
  },
  data: DATA,
  begin(context) {
    const { params } = context;
    const press = new PressTracker(params);
    let first: (TapData & { t: number; downs: Input[] }) | undefined;
    const isSecond = ({ x, y, fingers }: TapData) =>
      first?.fingers === fingers && press.startTime - first.t <= params.interval &&
      Math.hypot(x - first.x, y - first.y) <= params.reach;

    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (!press.updateTap(group, params.duration)) return out.cancel();
      if (!group.lifted) return;
      const { data } = press;
      if (isSecond(data)) lift(group, data, params.consume, out, params.consumeFirst ? first!.downs : undefined);
      else if (!group.down) first = { ...data, t: group.t, downs: press.downs };
    });
  },
});

const tapAndHold = defineGesture({
  name: "tap-and-hold",
  help: "A long touch in one place",
  params: { duration: { default: 700, min: 0, help: "Milliseconds to hold" }, ...PRESS },
  data: DATA,
  begin(context) {
    const { params, after } = context;
    const press = new PressTracker(params);
    let cancelTimer: (() => void) | undefined;

    function held(out: GestureOut<TapData>): void {
      if (!press.hasRightFingerCount) return out.cancel();
      if (params.consume) out.consume();
      out.finish(press.data);
    }

    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (!press.update(group) || group.lifted) return out.cancel();
      if (!group.begins) return;
      cancelTimer?.();
      cancelTimer = after(params.duration, held);
    });
  },
});

export default [tap, doubleTap, tapAndHold];
