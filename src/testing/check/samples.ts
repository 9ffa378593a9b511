// The input that a plugin is tried with.
import type { Input, PenAxes } from "../../input/types.ts";
import { DEVICES } from "../devices.ts";
import { follow, record, tap } from "../strokes.ts";

/** A wave over paper and paint, with every axis on the move, and a line that crosses it. */
export function usualStrokes(rate: number = DEVICES.tablet.rate): Input[] {
  const device = { ...DEVICES.tablet, rate };
  const common = { device, speed: 0.4, tiltX: [-30, 40], tiltY: [20, -10], rotation: [20, 140] } as const;
  return record(common, (pen) => {
    const pressure = (share: number) => 0.15 + 0.8 * Math.sin(Math.PI * share);
    follow(pen, (share) => ({ x: 30 + 180 * share, y: 80 + 45 * Math.sin(2 * Math.PI * share) }), {
      ...common,
      pressure,
    });
    pen.wait(100);
    follow(pen, (share) => ({ x: 40 + 160 * share, y: 50 + 70 * share }), { ...common, pressure: 0.6 });
  });
}

/** A firm tap, where paper meets paint. */
export function firmTap(): Input[] {
  return tap({ x: 120, y: 80 }, { pressure: 0.7 });
}

/** A stroke of a few pixels, which stays cheap whatever the params. */
export function shortStroke(): Input[] {
  return record({}, (pen) => pen.down(114, 78, { pressure: 0.3 }).lineTo(126, 82, { pressure: 1, duration: 25 }).up());
}

/** What a filter or a gesture meets besides a pen's strokes, by name. */
export function otherInputs(): [name: string, inputs: Input[]][] {
  const fingers = (count: number, reach: number, last: "up" | "cancel" = "up"): Input[] =>
    (["down", "move", "move", "move", last] as const).flatMap((phase, step) =>
      Array.from({ length: count }, (_, id) => ({
        t: 30 * step,
        kind: "touch" as const,
        phase,
        id,
        x: 40 + 30 * id + reach * Math.min(step, 3) * (1 + id / 2),
        y: 80,
      }))
    );
  return [
    ["a finger's tap", fingers(1, 0)],
    ["a finger's drag", fingers(1, 40)],
    ["two fingers", fingers(2, 15)],
    ["three fingers", fingers(3, 15)],
    ["a canceled finger", fingers(1, 10, "cancel")],
    ["a wheel", [{ t: 0, kind: "wheel", phase: "move", x: 100, y: 80, dx: 0, dy: 120 }]],
    ["a key", (["down", "up"] as const).map((phase, t) => ({ t, kind: "key", phase, key: "a" }))],
    ["a pad's button", (["down", "up"] as const).map((phase, t) => ({ t, kind: "pad", phase, button: 0 }))],
  ];
}

/** Strokes at the ends of what a device can report, by what is extreme in each. */
export function extremeStrokes(): [name: string, inputs: Input[]][] {
  const held = (axes: PenAxes, options = {}) =>
    record(options, (pen) => pen.hover(100, 80).down(100, 80, axes).lineTo(124, 86, { duration: 30 }).up());
  const falling = record({}, (pen) => pen.down(100, 80).lineTo(112, 80, { pressure: 0 }).lineTo(124, 80).up());
  return [
    ["pressure 0", falling],
    ["pressure 1", held({ pressure: 1 })],
    ["no tilt", held({ tiltX: 0, tiltY: 0 })],
    ["tilt 90", held({ tiltX: 90, tiltY: 90 })],
    ["tilt -90", held({ tiltX: -90, tiltY: -90 })],
    ["the wheel at -1", held({ tangential: -1 }, { tool: "airbrush" })],
    ["the wheel at 1", held({ tangential: 1, z: 1 }, { tool: "airbrush" })],
    ["rotation 359.9", held({ rotation: 359.9 }, { tool: "art-pen" })],
    ["a mouse", held({}, { device: DEVICES.mouse })],
    ["a tap", firmTap()],
    [
      "a pen held still",
      record({}, (pen) => pen.down(100, 80).lineTo(100, 80, { duration: 30 }).wait(2000).lineTo(101, 80).up()),
    ],
    ["reports that share a time", held({}).map((input) => ({ ...input, t: 0 }))],
    ["a leap off the canvas", record({}, (pen) => pen.down(200, 80).lineTo(-300, -100, { duration: 0 }).up())],
  ];
}
