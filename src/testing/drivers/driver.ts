import { checkInput, toTrace } from "../../input/check.ts";
import { closingInputs } from "../../input/contacts.ts";
import { InputError, show } from "../../input/errors.ts";
import { type Fit, placeInput, placeTrace } from "../../input/fit.ts";
import { Stage } from "../../input/stage.ts";
import { Timeline } from "../../input/timeline.ts";
import { type Input, PEN_AXES, type PenAxes, type Trace } from "../../input/types.ts";
import { pause } from "../../environment/system/deadline.ts";
import type { Image } from "../../render/image.ts";
import { writeImage } from "../../runtime/mod.ts";
import { difference } from "../pictures/compare.ts";
import type { Area } from "../pictures/places.ts";
import type { Surface } from "../surface.ts";
import { type Feature, featuresOf } from "./features.ts";
import { shortcutInputs, textInputs } from "./keys.ts";
import { listFeatures } from "./kinds.ts";
import type { Link, PixelScale } from "./link.ts";
import { type DriverOptions, notify } from "./options.ts";
import { Video } from "./video.ts";

/** A button, a menu item or another control of the program. It is looked for anew at each call. */
export interface Control {
  /** Waits until it is showing, and returns its box in the pen's coordinates. */
  bounds(): Promise<Area>;
  /** Waits until it is showing, and taps its middle with the pen. */
  tap(): Promise<void>;
}

/** Inputs that were queued one after another, with the title that a test report gives them, if any. */
interface Section {
  title?: string;
  inputs: Input[];
}

/** A picture that never stops changing is taken as it is after this many captures. */
const MAX_CAPTURES = 20;
const TAP_MS = 30;

/** The host's pen and fingers, on another program. Their calls queue until `flush`, `grab` or `play`. */
export class Driver extends Stage implements Surface {
  /** What gets through to the program. */
  readonly carries: readonly Feature[];
  /** The pen's axes among those. */
  readonly axes: readonly (keyof PenAxes)[];
  readonly #link: Link;
  readonly #options: DriverOptions;
  readonly #clock: { now: number; flushedTo: number };
  readonly #video: Video | undefined;
  #queue: Section[] = [{ inputs: [] }];
  #isPlaying = false;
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
    this.carries = link.kind.carries;
    this.axes = PEN_AXES.filter((axis) => this.carries.includes(axis));
    this.#video = options.video === undefined ? undefined : new Video(options.video);
    this.#link = link;
    this.#options = options;
    this.#clock = clock;
  }

  /** Pixels. */
  get width(): number {
    return this.#link.width;
  }

  /** Pixels. */
  get height(): number {
    return this.#link.height;
  }

  /** The end of what the program has written, or the page has logged. */
  get output(): string {
    return this.#link.output;
  }

  /** Plays a recording, with no repair, and waits until it has been taken. What it leaves down is lifted. */
  async play(recording: Trace | readonly Input[], { fit = "contain" }: { fit?: Fit } = {}): Promise<void> {
    const trace = toTrace(recording, this);
    trace.inputs.forEach(checkInput);
    const placement = placeTrace(trace, fit, this);
    const delay = this.now - (trace.inputs[0]?.t ?? 0);
    this.#isPlaying = true;
    try {
      this.send([...trace.inputs, ...closingInputs(trace.inputs)].map((input) => placeInput(input, placement, delay)));
    } finally {
      this.#isPlaying = false;
    }
    await this.flush();
  }

  /** Presses and releases a key or a shortcut, such as `Enter` or `Control+Z`, after what is queued. */
  press(shortcut: string): Promise<void> {
    return this.#sendNow(shortcutInputs(shortcut, this.now));
  }

  /** Types a text, after what is queued. */
  type(text: string): Promise<void> {
    return this.#sendNow(textInputs(text, this.now));
  }

  /**
   * A control that is showing, by its ARIA role, such as `button` or `menuitem`. One whose name is exactly `name` comes
   * before one whose name only contains it.
   */
  getByRole(role: string, { name }: { name?: string | RegExp } = {}): Control {
    const bounds = () => this.flush().then(() => this.#link.locate(role, name));
    return {
      bounds,
      tap: async () => {
        const { x, y, width, height } = await bounds();
        this.pen().hover(x + width / 2, y + height / 2).wait(TAP_MS).down().wait(TAP_MS).up();
        await this.flush();
      },
    };
  }

  /** Sends what is queued, and waits until the program has handled it. */
  async flush(): Promise<void> {
    this.#checkOpen();
    const { flushedTo: from, now: to } = this.#clock;
    const sections = this.#queue;
    this.#queue = [{ inputs: [] }];
    this.#clock.flushedTo = to;
    const flushed = this.#flushed.then(() => this.#transmit(sections, from, to));
    this.#flushed = flushed.catch(() => {});
    await flushed;
  }

  /**
   * What the program shows, once it has handled all the input and the picture has stopped changing. It is in the pixels
   * that positions are in, unless `scale` is `device`.
   */
  async grab({ scale = "css" }: { scale?: PixelScale } = {}): Promise<Image> {
    if (scale !== "css" && scale !== "device") throw new InputError(`A scale is "css" or "device", not ${show(scale)}`);
    await this.flush();
    let image = await this.#link.capture(scale);
    for (let captures = 1; captures < MAX_CAPTURES; captures++) {
      await pause(this.#options.quiet ?? 50);
      await this.#link.idle();
      const before = image;
      image = await this.#link.capture(scale);
      if (image.data.length === before.data.length && !difference(image, before, 0).largest) break;
    }
    return image;
  }

  /** Saves what `grab` gives, as PNG, JPEG or WebP. */
  async screenshot(path: string, options?: { scale?: PixelScale }): Promise<void> {
    await writeImage(path, await this.grab(options));
  }

  /** Ends whatever the driver started. What is still queued is not sent. */
  close(): Promise<void> {
    return this.#closed ??= this.#close();
  }

  /** As `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /**
   * Gives a title to the inputs that are queued from now on. They are sent through `runSection`.
   *
   * @ignore
   */
  protected startSection(title: string | undefined): void {
    this.#queue.push({ title, inputs: [] });
  }

  /**
   * Sends the inputs of a section that has a title. A subclass can report it as a step of a test.
   *
   * @ignore
   */
  protected runSection(_title: string, send: () => Promise<void>): Promise<void> {
    return send();
  }

  async #close(): Promise<void> {
    // The film of a program that has crashed is still wanted.
    const last = this.#video && await this.#link.capture().catch(() => undefined);
    await this.#link.close();
    await this.#video?.finish(last);
  }

  /** The promise need not be awaited: a program that has failed fails the next call too. */
  #sendNow(inputs: readonly Input[]): Promise<void> {
    this.send(inputs);
    const flushed = this.flush();
    flushed.catch(() => {});
    return flushed;
  }

  #checkOpen(): void {
    if (this.#closed) throw new InputError("This driver has been closed; is an await missing before its test ends?");
  }

  #enqueue(inputs: readonly Input[]): void {
    this.#checkOpen();
    inputs.forEach(checkInput);
    // Nearly every recording ends with a leave, so only one that a script asks for is worth a notice.
    if (!this.#isPlaying && inputs.length === 1 && inputs[0].phase === "leave") this.#noticeDrops(["proximity"]);
    for (const input of inputs) {
      this.#queue.at(-1)!.inputs.push(input);
      this.#clock.now = Math.max(this.#clock.now, input.t);
    }
  }

  async #transmit(sections: readonly Section[], from: number, to: number): Promise<void> {
    const all = sections.flatMap(({ inputs }) => inputs);
    this.#noticeDrops([...featuresOf(all)]);
    const film = (t: number, inputs: readonly Input[]) => this.#video?.advance(t, inputs, () => this.#link.capture());
    await film(from, []);
    let [due, latest] = [performance.now(), from];
    const reach = async (t: number) => {
      // A clock that runs backward costs no time.
      due += Math.max(t - latest, 0);
      latest = t;
      if (this.#options.pace !== "fast" && due > performance.now()) await pause(due - performance.now());
      // After a delay, catching up must not shorten a long press.
      due = Math.max(due, performance.now() - 10);
    };
    for (const { title, inputs } of sections) {
      const send = async () => {
        for (const frame of framesOf(inputs)) {
          await reach(frame[0].t);
          await this.#link.send(frame);
          // A press lasts from when it arrived, however long that took.
          if (frame[0].phase === "down") due = Math.max(due, performance.now());
          await film(frame[0].t, frame);
        }
      };
      await (title === undefined ? send() : this.runSection(title, send));
    }
    await reach(latest + to - all.reduce((most, { t }) => Math.max(most, t), from));
    await this.#link.idle();
  }

  #noticeDrops(used: readonly Feature[]): void {
    const dropped = used.filter((feature) => !this.carries.includes(feature) && !this.#dropped.has(feature));
    dropped.forEach((feature) => this.#dropped.add(feature));
    if (!dropped.length) return;
    const axes = `of the pen's axes it has ${this.axes.join(", ")}`;
    notify(this.#options, `${this.#link.kind.name} cannot carry ${listFeatures(dropped)}; ${axes}`);
  }
}

/** Each input by itself, except that touches of one time go together. */
function* framesOf(inputs: readonly Input[]): Generator<Input[]> {
  for (let start = 0, end = 0; start < inputs.length; start = end) {
    do end++; while (
      inputs[start].kind === "touch" && inputs[end]?.kind === "touch" && inputs[end].t === inputs[start].t
    );
    yield inputs.slice(start, end);
  }
}
