// Acts out a painter's movements on virtual pens, and keeps what they report.
import { createHost, defineFilter, type Host, type Input, paths, type PenOptions, type XY } from "nibhost";
import { PRESETS } from "./presets.ts";

/** The pressure along a stroke, from the share of it that has been drawn. */
export type Pressure = (share: number) => number;

export class Hand implements AsyncDisposable {
  private constructor(readonly host: Host, readonly inputs: Input[]) {}

  static async create(): Promise<Hand> {
    const inputs: Input[] = [];
    const recorder = defineFilter({ name: "recorder", begin: () => ({ feed: (input) => void inputs.push(input) }) });
    return new Hand(await createHost({ width: 1, height: 1, filters: [recorder], raw: true, discover: false }), inputs);
  }

  /** Presses the pad's button for a preset. */
  choose(preset: keyof typeof PRESETS): void {
    const button = Object.keys(PRESETS).indexOf(preset);
    this.host.send((["down", "up"] as const).map((phase) => ({ t: this.host.now, kind: "pad", phase, button })));
  }

  /** Draws a smooth stroke through some points. */
  stroke(through: XY[], pressure: Pressure, pen: PenOptions = {}): void {
    const curve = paths.spline(through);
    const points = paths.resample(curve, Math.min(paths.length(curve) / 16, 14));
    this.host.pen({ speed: 6, ...pen })
      .path(points.map(([x, y], i) => ({ x, y, pressure: Math.max(pressure(i / (points.length - 1)), 0.01) })));
  }

  /** Goes quickly round an outline, for a fill. */
  outline(points: XY[]): void {
    this.host.pen({ speed: 20 }).path(points);
  }

  tap(x: number, y: number, pressure: number, pen: PenOptions = {}): void {
    this.host.pen(pen).down(x, y, { pressure }).up();
  }

  /** Lets the paint flow and dry. */
  wait(seconds: number): void {
    this.host.advanceTo(this.host.now + 1000 * seconds);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.host.dispose();
  }
}
