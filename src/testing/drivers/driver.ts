import { checkInput } from "../../input/check.ts";
import { closingInputs } from "../../input/contacts.ts";
import { InputError, show } from "../../input/errors.ts";
import { type Fit, placeInput, placeTrace } from "../../input/fit.ts";
import { Stage } from "../../input/stage.ts";
import { Timeline } from "../../input/timeline.ts";
import { type Input, PEN_AXES, type PenAxes, type Trace } from "../../input/types.ts";
import { pause } from "../../environment/system/deadline.ts";
import type { Image } from "../../render/image.ts";
import { difference } from "../pictures/compare.ts";
import type { Surface } from "../surface.ts";
import { describeFeature, type Feature, featuresOf } from "./features.ts";

/** What every driver takes. */
export interface DriverOptions {
  /**
   * No input is sent before the program has taken the last. With `realtime`, the default, none is sent before its own
   * time either; with `fast` there are no pauses, so a long press is not long.
   */
  pace?: "realtime" | "fast";
  /** Milliseconds that the program has to start, or to take an input; 30,000 by default. */
  timeout?: number;
  /** Milliseconds for which the picture must stay the same before `grab` takes it as finished; 50 by default. */
  quiet?: number;
  /** Is told once of each thing that the driver has to drop. By default it goes to standard error. */
  onNotice?(text: string): void;
}

/** A driver's connection to its program. */
export interface Link {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  /** Its name in a notice. */
  readonly name: string;
  /** The features of input that reach the program. */
  readonly carries: readonly Feature[];
  /** What the program has written. */
  readonly output: string;
  /** Sends inputs of one moment, and resolves when the program has taken them. */
  send(frame: readonly Input[]): Promise<void>;
  /** Resolves when the program has nothing left to do, as far as that can be told. It rejects if it has crashed. */
  idle(): Promise<void>;
  /** What the program shows now. */
  capture(): Promise<Image>;
  /** Ends whatever the driver started. */
  close(): Promise<void>;
}

/** The usual `timeout`. */
export const DEFAULT_TIMEOUT = 30_000;
/** A picture that never stops changing is taken as it is after this many captures. */
const MAX_CAPTURES = 20;

/** Throws unless a driver's options are valid. */
export function checkDriverOptions(options: DriverOptions & { size?: { width: number; height: number } }): void {
  const { pace = "realtime", timeout = 1, quiet = 0, size } = options;
  if (size !== undefined && ![size?.width, size?.height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new InputError(`"size" is { width, height } in whole pixels, not ${show(size)}`);
  }
  if (pace !== "realtime" && pace !== "fast") throw new InputError(`A pace is "realtime" or "fast", not ${show(pace)}`);
  if (!(timeout > 0)) throw new InputError(`The timeout must be milliseconds above 0, not ${show(timeout)}`);
  if (!(quiet >= 0)) throw new InputError(`"quiet" must be 0 or more milliseconds, not ${show(quiet)}`);
}

/** The host's pen and fingers, on another program. Their calls queue until `flush`, `grab` or `play`. */
export class Driver extends Stage implements Surface {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  /** What gets through to the program. */
  readonly carries: readonly Feature[];
  /** The pen's axes among those. */
  readonly axes: readonly (keyof PenAxes)[];
  readonly #link: Link;
  readonly #options: DriverOptions;
  readonly #clock: { now: number; flushedTo: number };
  readonly #queue: Input[] = [];
  readonly #dropped = new Set<Feature>();
  #flushed: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  /** @ignore */
  constructor(link: Link, options: DriverOptions) {
    const clock = { now: 0, flushedTo: 0 };
    const timeline = new Timeline({
      get now() {
        return clock.now;
      },
      deliver: (inputs) => this.#enqueue(inputs),
      advanceTo: (t) => void (clock.now = Math.max(clock.now, t)),
    });
    super(timeline);
    ({ width: this.width, height: this.height, carries: this.carries } = link);
    this.axes = PEN_AXES.filter((axis) => link.carries.includes(axis));
    this.#link = link;
    this.#options = options;
    this.#clock = clock;
  }

  /** The end of what the program has written, or the page has logged. */
  get output(): string {
    return this.#link.output;
  }

  /** Plays a recording, with no repair, and waits until it has been taken. What it leaves down is lifted. */
  async play(recording: Trace | readonly Input[], { fit = "contain" }: { fit?: Fit } = {}): Promise<void> {
    const trace = "inputs" in recording
      ? recording
      : { width: this.width, height: this.height, inputs: [...recording] };
    trace.inputs.forEach(checkInput);
    const placement = placeTrace(trace, fit, this);
    const delay = this.now - (trace.inputs[0]?.t ?? 0);
    this.send([...trace.inputs, ...closingInputs(trace.inputs)].map((input) => placeInput(input, placement, delay)));
    await this.flush();
  }

  /** Sends what is queued, and waits until the program has handled it. */
  async flush(): Promise<void> {
    this.#checkOpen();
    const { flushedTo: from, now: to } = this.#clock;
    const inputs = this.#queue.splice(0);
    this.#clock.flushedTo = to;
    const flushed = this.#flushed.then(() => this.#transmit(inputs, from, to));
    this.#flushed = flushed.catch(() => {});
    await flushed;
  }

  /** What the program shows, once it has handled all the input and the picture has stopped changing. */
  async grab(): Promise<Image> {
    await this.flush();
    let image = await this.#link.capture();
    for (let captures = 1; captures < MAX_CAPTURES; captures++) {
      await pause(this.#options.quiet ?? 50);
      await this.#link.idle();
      const before = image;
      image = await this.#link.capture();
      if (image.data.length === before.data.length && !difference(image, before, 0).largest) break;
    }
    return image;
  }

  /** Ends whatever the driver started. What is still queued is not sent. */
  close(): Promise<void> {
    return this.#closed ??= this.#link.close();
  }

  /** As `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new InputError("This driver has been closed; is an await missing before its test ends?");
  }

  #enqueue(inputs: readonly Input[]): void {
    this.#checkOpen();
    inputs.forEach(checkInput);
    for (const input of inputs) {
      this.#queue.push(input);
      this.#clock.now = Math.max(this.#clock.now, input.t);
    }
  }

  async #transmit(inputs: readonly Input[], from: number, to: number): Promise<void> {
    this.#noticeDrops(inputs);
    let [due, latest] = [performance.now(), from];
    const reach = async (t: number) => {
      // A clock that runs backward costs no time.
      due += Math.max(t - latest, 0);
      latest = t;
      if (this.#options.pace !== "fast" && due > performance.now()) await pause(due - performance.now());
      // After a delay, catching up must not shorten a long press.
      due = Math.max(due, performance.now() - 10);
    };
    for (let start = 0, end = 0; start < inputs.length; start = end) {
      do end++; while (
        inputs[start].kind === "touch" && inputs[end]?.kind === "touch" && inputs[end].t === inputs[start].t
      );
      await reach(inputs[start].t);
      await this.#link.send(inputs.slice(start, end));
    }
    await reach(latest + to - inputs.reduce((most, { t }) => Math.max(most, t), from));
    await this.#link.idle();
  }

  #noticeDrops(inputs: readonly Input[]): void {
    const { onNotice = (text) => console.error(`nibhost: ${text}`) } = this.#options;
    const dropped = [...featuresOf(inputs)].filter((used) => !this.carries.includes(used) && !this.#dropped.has(used));
    dropped.forEach((feature) => this.#dropped.add(feature));
    if (!dropped.length) return;
    const list = new Intl.ListFormat("en", { type: "disjunction" }).format(dropped.map(describeFeature));
    onNotice(`${this.#link.name} cannot carry ${list}; of the pen's axes it has ${this.axes.join(", ")}`);
  }
}
