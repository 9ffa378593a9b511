import { defineGesture, type GestureOut, type TapData } from "nibhost/plugin";
import { type Hand, watchHand } from "./_hand.ts";
import { consume, FINGERS, sources } from "./_params.ts";

const PRESS = {
  distance: { default: 10, min: 0, help: "Pixels that a finger may stray" },
  fingers: FINGERS,
  ...sources(true),
  consume: consume(false),
};
const TAP = { duration: { default: 300, min: 0, help: "Most milliseconds from landing to lift" }, ...PRESS };
const DATA: TapData = { x: 0, y: 0, fingers: 1 };

/** Fingers that have landed and stay in place. */
class Press {
  /** When the first landed. */
  since = 0;
  #fingers = 0;
  #sumX = 0;
  #sumY = 0;
  #lifting = false;

  constructor(readonly params: { distance: number; fingers: number }) {}

  get data(): TapData {
    return { x: this.#sumX / this.#fingers, y: this.#sumY / this.#fingers, fingers: this.#fingers };
  }

  /** Whether it has the number of fingers that was asked for. */
  get counts(): boolean {
    return !this.params.fingers || this.params.fingers === this.#fingers;
  }

  /** Takes in a step, and says whether it is still a press: none has strayed, or landed after another lifted. */
  holds(hand: Hand): boolean {
    if (hand.begins) {
      this.since = hand.t;
      this.#fingers = this.#sumX = this.#sumY = 0;
    } else if (hand.landed && this.#lifting) return false;
    this.#lifting = hand.lifted || (this.#lifting && !hand.begins);
    for (const { x, y, anchorX, anchorY, landed } of hand.contacts) {
      if ((x - anchorX) ** 2 + (y - anchorY) ** 2 > this.params.distance ** 2) return false;
      if (!landed) continue;
      this.#fingers++;
      this.#sumX += x;
      this.#sumY += y;
    }
    return true;
  }

  /** As `holds`, for a press that must be over within `duration`. */
  taps(hand: Hand, duration: number): boolean {
    return this.holds(hand) && hand.t - this.since <= duration && (!hand.lifted || this.counts);
  }
}

/** Ends a tap at the last lift. One that consumes starts at the first, while every finger's dot can still be undone. */
function lift(hand: Hand, data: TapData, consume: boolean, out: GestureOut<TapData>): void {
  if (consume) out.consume();
  if (!hand.down) out.finish(data);
  else if (consume && hand.contacts.length === data.fingers) out.trigger(data);
}

const tap = defineGesture({
  name: "tap",
  help: "A short touch in one place",
  params: TAP,
  data: DATA,
  begin(context) {
    const { params } = context;
    const press = new Press(params);
    return watchHand(params, context, (hand, out) => {
      if (!hand.whole) return;
      if (!press.taps(hand, params.duration)) out.cancel();
      else if (hand.lifted) lift(hand, press.data, params.consume, out);
    });
  },
});

const doubleTap = defineGesture({
  name: "double-tap",
  help: "Two taps, one soon after the other",
  params: {
    interval: { default: 300, min: 0, help: "Most milliseconds from the first lift to the second landing" },
    reach: { default: 50, min: 0, help: "Most pixels between the two taps" },
    ...TAP,
  },
  data: DATA,
  begin(context) {
    const { params } = context;
    const press = new Press(params);
    let first: (TapData & { t: number }) | undefined;
    const isSecond = ({ x, y, fingers }: TapData) =>
      first?.fingers === fingers && press.since - first.t <= params.interval &&
      Math.hypot(x - first.x, y - first.y) <= params.reach;

    return watchHand(params, context, (hand, out) => {
      if (!hand.whole) return;
      if (!press.taps(hand, params.duration)) return out.cancel();
      if (!hand.lifted) return;
      const { data } = press;
      if (isSecond(data)) lift(hand, data, params.consume, out);
      else if (!hand.down) first = { ...data, t: hand.t };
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
    const press = new Press(params);
    let callOff: (() => void) | undefined;

    function held(out: GestureOut<TapData>): void {
      if (!press.counts) return out.cancel();
      if (params.consume) out.consume();
      out.finish(press.data);
    }

    return watchHand(params, context, (hand, out) => {
      if (!hand.whole) return;
      if (!press.holds(hand) || hand.lifted) return out.cancel();
      if (!hand.begins) return;
      callOff?.();
      callOff = after(params.duration, held);
    });
  },
});

export default [tap, doubleTap, tapAndHold];
