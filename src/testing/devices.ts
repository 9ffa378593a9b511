import type { Input, PenAxes, PenInput } from "../input/types.ts";

/** What a device can tell of a hand's motion. One can also be given to `pen()`, which takes its rate. */
export interface DeviceProfile {
  /** What its inputs are. */
  readonly kind: "pen" | "mouse";
  /** Reports a second. */
  readonly rate: number;
  /** The steps from no pressure to full; 0 if it has no pressure. */
  readonly pressureLevels: number;
  /** Positions to a pixel. */
  readonly resolution: number;
  /** The axes that it has beside pressure. */
  readonly axes: readonly (keyof PenAxes)[];
  /** Whether it is seen before it touches. */
  readonly hovers: boolean;
}

/** Four devices that between them cover what users have. */
export const DEVICES: Readonly<Record<"tablet" | "screenPen" | "cheapPen" | "mouse", DeviceProfile>> = {
  tablet: {
    kind: "pen",
    rate: 200,
    pressureLevels: 8191,
    resolution: 32,
    axes: ["tiltX", "tiltY", "tangential", "rotation", "z"],
    hovers: true,
  },
  screenPen: { kind: "pen", rate: 240, pressureLevels: 4095, resolution: 8, axes: ["tiltX", "tiltY"], hovers: true },
  cheapPen: { kind: "pen", rate: 60, pressureLevels: 15, resolution: 1, axes: [], hovers: false },
  mouse: { kind: "mouse", rate: 125, pressureLevels: 0, resolution: 1, axes: [], hovers: true },
};

/** A pen's inputs as a device would have reported them: no faster, no finer, and with only its axes. */
export function asDevice(inputs: readonly Input[], device: DeviceProfile): Input[] {
  const pens = new Map<number | undefined, { tick: number; touching: boolean }>();
  return inputs.flatMap((input) => {
    if (input.kind !== "pen") return [input];
    const { phase } = input;
    const before = pens.get(input.id);
    const tick = Math.floor(input.t * device.rate / 1000 + 1e-6);
    const touching = phase === "down" || (phase !== "up" && phase !== "leave" && before?.touching === true);
    pens.set(input.id, { tick, touching });
    if (phase === "move" && (tick === before?.tick || !(touching || device.hovers))) return [];
    return report(input, device, touching);
  });
}

function report(input: PenInput, device: DeviceProfile, touching: boolean): Input[] {
  const { pressure, tiltX: _x, tiltY: _y, tangential: _t, rotation: _r, z: _z, ...plain } = input;
  const [x, y] = [input.x, input.y].map((value) => Math.round(value * device.resolution) / device.resolution);
  if (device.kind === "mouse") {
    const { t, phase } = input;
    if (phase !== "down" && phase !== "move" && phase !== "up") return [];
    return [{ t, kind: "mouse", phase, x, y, buttons: +touching, ...phase !== "move" && { button: 0 } }];
  }
  const pen: PenInput = { ...plain, x, y };
  for (const axis of device.axes) if (input[axis] !== undefined) pen[axis] = input[axis];
  if (pressure !== undefined && device.pressureLevels) {
    // The lightest touch that a device feels is its first level.
    pen.pressure = Math.max(Math.round(pressure * device.pressureLevels), pressure > 0 ? 1 : 0) / device.pressureLevels;
  }
  return [pen];
}
