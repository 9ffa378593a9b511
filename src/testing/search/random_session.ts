// Random things that a person could do with a pen and two fingers.
import { Stage } from "../../input/stage.ts";
import type { Input, PenAxes } from "../../input/types.ts";
import type { PenOptions, VirtualPen } from "../../input/virtual_pen.ts";
import type { Random } from "../../plugins/random.ts";
import type { Feature } from "../drivers/features.ts";
import type { Area } from "../pictures/places.ts";
import { recordingTimeline } from "../strokes.ts";

const ACTIONS_PER_SESSION = 16;
const PAUSES_MS = [0, 0, 10, 40, 150];
const MOVE_DURATIONS_MS = [5, 20, 50];
const HOLD_MS = 600;

/** A stage with no program behind it. */
class Recorder extends Stage {}

/** A few seconds of strokes, taps, barrel clicks, changes of tool and touches, with only what a driver carries. */
export function randomSession(random: Random, area: Area, carries: readonly Feature[]): Input[] {
  const inputs: Input[] = [];
  const stage = new Recorder(recordingTimeline(inputs));
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
  /** Bugs gather at the ends of a range, so each end comes up as often as a quarter of the time. */
  const within = (min: number, max: number) => min + (max - min) * pick([0, 1, random(), random()]);
  const share = () => random() < 0.1 ? pick([0, 1]) : random();
  const place = () => [area.x + share() * (area.width - 1), area.y + share() * (area.height - 1)] as const;
  const tools: PenOptions[] = [
    {},
    ...carries.includes("eraser") ? [{ end: "eraser" } as const] : [],
    ...carries.includes("tool") ? [{ tool: "art-pen", id: 1 }, { tool: "airbrush", id: 2 }] as const : [],
  ];
  const axes = (): PenAxes => {
    const all = {
      pressure: within(0.01, 1),
      tiltX: within(-60, 60),
      tiltY: within(-60, 60),
      rotation: within(0, 359),
      tangential: within(-1, 1),
    };
    return Object.fromEntries(Object.entries(all).filter(([axis]) => carries.includes(axis as Feature)));
  };
  const move = () => ({ ...axes(), duration: pick(MOVE_DURATIONS_MS) });
  const swipe = (id: number) => stage.touch(id).down(...place()).lineTo(...place(), { duration: 40 }).up();

  let pen: VirtualPen = stage.pen();
  const draw = () =>
    pen.hover(...place()).down(pen.x, pen.y, axes()).lineTo(...place(), move()).lineTo(...place(), move()).up();
  const tap = () => pen.hover(...place()).down(pen.x, pen.y, axes()).up();
  const click = (button = pick([2, 2, 1])) => pen.hover(...place()).press(button).wait(20).release(button);
  const actions = [
    ...[draw, draw, draw, draw, tap, tap, click, click],
    () => tap().wait(60).down().up(),
    () => pen.hover(...place()).down().wait(HOLD_MS).up(),
    () => pen.hover(...place()).lineTo(...place(), move()),
    () => pen.hover(...place()).press().down().lineTo(...place(), move()).up().release(),
    () => pen.hover(...place()).down().lineTo(...place(), move()).press().lineTo(...place(), move()).release().up(),
    () => (pen.leave(), pen = stage.pen(pick(tools))),
    () => (pen.leave(), swipe(1)),
    () => (pen.leave(), stage.together(() => swipe(1), () => swipe(2))),
    () => stage.together(draw, () => swipe(1)),
  ];
  for (let count = 0; count < ACTIONS_PER_SESSION; count++) {
    pick(actions)();
    stage.wait(pick(PAUSES_MS));
  }
  pen.leave();
  return inputs;
}
