import { within } from "../../environment/system/deadline.ts";
import { PluginError } from "../../plugins/errors.ts";
import type { Host, HostOptions } from "../../runtime/mod.ts";
import type { ScriptControls } from "../script/controls.ts";
import { FrameHosts, type HostedFrame } from "../script/frame_hosts.ts";
import type { DrawListener, ScriptDrawer, ScriptInfo } from "../script/types.ts";
import type { Window } from "../window.ts";
import { WatchedModules } from "./modules.ts";

/** How long the window waits for the first frame before it opens without it. */
const MAX_OPENING_WAIT_MS = 3000;
/** How long a closing window waits for the first frame, if it has a file to save it to. */
const MAX_CLOSING_WAIT_MS = 20_000;
/** A drawing that is out of date has this long to finish. So a quick script follows a slider without being canceled. */
const MAX_STALE_MS = 300;

/** How a script is run. */
export interface ScriptOptions {
  controls: ScriptControls;
  drawer: ScriptDrawer;
  /** The frame to start on, paused. By default it plays from the first. */
  frame?: number;
  makeHost(options: HostOptions): Promise<Host>;
  /** Writes a notice for the terminal. */
  say(text: string): void;
}

/**
 * Shows a script in a window, and plays its frames. It draws it again after each save and each change of the controls.
 * A version that fails is not shown.
 */
export class ScriptPlayer implements Disposable {
  /** The host to open the window with. It has the first frame, unless that is slow. */
  host!: Host;
  readonly #modules = new WatchedModules(() => Promise.resolve(this.#invalidate(true)));
  readonly #hosts: FrameHosts;
  readonly #started = Promise.withResolvers<ScriptInfo>();
  readonly #firstShown = Promise.withResolvers<void>();
  readonly #noticed = new Set<string>();
  #first!: Promise<HostedFrame | undefined>;
  #window: Window | undefined;
  #shown: HostedFrame | undefined;
  /** The number of changes so far, and that of the last one that was a save. */
  #generation = 0;
  #savedGeneration = 0;
  /** The generation that was last drawn, whether or not that failed. */
  #tried = 0;
  #isDrawing = false;
  #cancelTimer: ReturnType<typeof setTimeout> | undefined;
  #paused: boolean;
  #stopped = false;
  #wake = () => {};
  #undoSetUp = () => {};

  private constructor(readonly options: ScriptOptions) {
    this.#hosts = new FrameHosts(options.controls.path, options.makeHost);
    this.#paused = options.frame !== undefined;
    options.controls.changed.on(() => this.#invalidate(false));
  }

  /** Loads a script, and starts to draw its first frame. Throws if that fails before the window is due to open. */
  static async load(options: ScriptOptions): Promise<ScriptPlayer> {
    const player = new ScriptPlayer(options);
    try {
      const first = player.#first = player.#draw(options.frame ?? 0);
      await Promise.race([first, player.#started.promise]);
      const hosted = await within(MAX_OPENING_WAIT_MS, first, () => player.#isDrawing ? undefined : first);
      const { hostOptions } = options.controls.info = await player.#started.promise;
      player.host = hosted?.host ?? await player.#hosts.blank(hostOptions, options.controls.settings.seed);
      player.#shown = hosted;
      return player;
    } catch (error) {
      player[Symbol.dispose]();
      throw error;
    }
  }

  /** The number of the frame that is showing. */
  get frame(): number {
    return this.#shown?.frame ?? this.options.frame ?? 0;
  }

  /** Takes over a window that shows `host`. */
  async play(window: Window): Promise<void> {
    this.#window = window;
    const stopListening = window.recovering.on(() => {
      stopListening();
      // No frame or reload may replace a recovered drawing.
      this.stop();
      window.status.say(`${this.options.controls.path} is stopped, to make way for the recovered drawing`);
    });
    window.cleanUp.defer(() => this.#finishForOutput(window));
    window.actions.add({
      id: "view.pause",
      label: "Pause the script",
      menu: "View",
      shortcut: "P",
      enabled: () => !this.#stopped && this.options.controls.info.frames > 1,
      checked: () => this.#paused,
      run: () => (this.#paused = !this.#paused, this.#wake()),
    });
    const isDrawn = this.#shown !== undefined;
    this.#shown = undefined;
    const showing = this.#showWhenDrawn(window, this.#first).finally(this.#firstShown.resolve);
    showing.then(() => this.#keepDrawing(window)).catch((error) => window.open && window.status.fail(error));
    if (isDrawn) await showing;
  }

  /** Stops drawing and watching for good. What is showing stays. */
  stop(): void {
    this.#stopped = true;
    this.#modules[Symbol.dispose]();
    clearTimeout(this.#cancelTimer);
    this.options.drawer.cancel();
    this.#setStatus("Stopped");
    this.#wake();
  }

  /** Stops, and disposes of its hosts. */
  [Symbol.dispose](): void {
    this.stop();
    this.#hosts[Symbol.dispose]();
  }

  /** Notes that the picture is out of date. */
  #invalidate(isSave: boolean): void {
    this.#generation++;
    if (isSave) this.#savedGeneration = this.#generation;
    if (this.#isDrawing) this.#cancelTimer ??= setTimeout(() => this.options.drawer.cancel(), MAX_STALE_MS);
    this.#wake();
  }

  /** Draws after each change, and between changes plays the frames in a loop. */
  async #keepDrawing(window: Window): Promise<void> {
    let [due, isBroken] = [performance.now(), false];
    while (window.open && !this.#stopped) {
      const woken = new Promise<void>((resolve) => this.#wake = resolve);
      const shown = this.#shown;
      const { frames = 1, fps = 1, accumulate = false } = shown?.drawn.info ?? {};
      if (this.#tried !== this.#generation) {
        await this.options.drawer.ready();
        const restarts = !this.#paused && (accumulate || this.#savedGeneration > (shown?.request.generation ?? 0));
        await this.#showWhenDrawn(window, this.#draw(restarts ? 0 : this.frame));
        isBroken = false;
      } else if (!shown || frames === 1 || this.#paused || isBroken) await woken;
      else {
        // Frames are played no faster than the script's rate, and only while the window is visible.
        await Promise.race([window.nextFrame(), woken]);
        due = Math.max(due + 1000 / fps, performance.now());
        await within(Math.max(due - performance.now(), 0), woken, () => {});
        if (this.#tried !== this.#generation || this.#paused || this.#stopped) continue;
        isBroken = !await this.#showWhenDrawn(window, this.#draw((shown.frame + 1) % frames, shown));
      }
    }
  }

  /**
   * Draws a frame. Returns `undefined` if that was canceled.
   *
   * @param last The frame before, whose code and settings it keeps. Without one it has the latest.
   */
  async #draw(frame: number, last?: HostedFrame): Promise<HostedFrame | undefined> {
    if (last?.script) return await this.#hosts.drawNext(last, frame);
    const { controls, drawer } = this.options;
    this.#tried = this.#generation;
    const latest = { ...controls.settings, generation: this.#generation, lenient: this.#window !== undefined };
    const request = { ...last?.request ?? latest, frame };
    const start = performance.now();
    if (!last) this.#setStatus("Drawing…", 0);
    this.#isDrawing = true;
    const drawn = await drawer.draw(request, this.#listener).finally(() => {
      clearTimeout(this.#cancelTimer);
      [this.#isDrawing, this.#cancelTimer] = [false, undefined];
    });
    if (!drawn || this.#stopped) return undefined;
    const hosted = await this.#hosts.adopt(request, drawn, last);
    if (!last) this.#setStatus(`Drawn in ${((performance.now() - start) / 1000).toFixed(1)} s`);
    return hosted;
  }

  readonly #listener: DrawListener = {
    started: (info) => this.#started.resolve(info),
    progress: (share) => this.options.controls.status.share !== undefined && this.#setStatus("Drawing…", share),
    imported: (path) => this.#modules.watch(path),
    readPicture: this.#modules.watchPicture,
    notice: (text) => {
      if (this.#noticed.has(text)) return;
      this.#noticed.add(text);
      this.options.say(text);
      this.#window?.notice(text);
    },
    strayError: (error) => this.#window ? this.#window.status.fail(error) : this.options.say(error.message),
  };

  /** Shows a frame once it is drawn, or its error. Returns whether it did not fail. */
  async #showWhenDrawn(window: Window, drawing: Promise<HostedFrame | undefined>): Promise<boolean> {
    try {
      const hosted = await drawing;
      if (hosted && !this.#stopped && (window.open || !this.#shown)) await this.#show(window, hosted);
      return true;
    } catch (error) {
      if (this.#stopped) return false;
      this.#modules.awaitMissing(error);
      this.#setStatus("Failed");
      window.status.fail(error, "script");
      return false;
    }
  }

  async #show(window: Window, hosted: HostedFrame): Promise<void> {
    const { controls } = this.options;
    const { host, drawn, frame, request: { generation } } = hosted;
    const [before, old] = [this.#shown?.request.generation, window.host];
    this.#shown = hosted;
    controls.info = drawn.info;
    if (host !== old) {
      window.show(host);
      // The old host is kept for one more frame, since a frame may be reading it or using its GPU device.
      window.nextFrame().then(() => this.#hosts.drop(old), () => {});
    }
    const { document } = window;
    document.metadata = () => drawn.metadata(frame, document.strokes > 0);
    window.wake();
    if (generation === before) return window.notice(`Frame ${frame + 1} of ${drawn.info.frames}`);

    if (generation === this.#generation) controls.dropRefusedParams();
    window.status.clearError("script");
    const isReload = (before ?? 0) < this.#savedGeneration && this.#savedGeneration <= generation;
    if (isReload) {
      window.reloaded.emit();
      window.status.succeed(`Reloaded ${controls.path}`);
    }
    if (isReload || before === undefined) await this.#setUp(window, hosted);
  }

  /** Calls the script's `live`, after undoing what the last version's did. */
  async #setUp(window: Window, { setUp }: HostedFrame): Promise<void> {
    try {
      this.#undoSetUp();
      this.#undoSetUp = () => {};
      const undo = await setUp?.(window);
      if (typeof undo === "function") this.#undoSetUp = () => undo();
    } catch (thrown) {
      window.status.fail(PluginError.from({ kind: "script", name: this.options.controls.path }, thrown));
    }
  }

  /** Gives a slow first frame time to finish, so that the file of `-o` has it. */
  async #finishForOutput(window: Window): Promise<void> {
    const { output } = window.options;
    const waits = output !== undefined && !this.#shown && this.#isDrawing && !this.#stopped;
    if (waits) {
      window.status.say(
        `waiting up to ${MAX_CLOSING_WAIT_MS / 1000} s for the script, to save ${output}; Ctrl+C gives up`,
      );
      await within(MAX_CLOSING_WAIT_MS, this.#firstShown.promise, () => {});
    }
    this.stop();
    if (!waits || this.#shown || window.document.strokes > 0) return;
    window.options.output = undefined;
    throw new Error(`${output} is not written, because the script did not finish`);
  }

  #setStatus(text: string, share?: number): void {
    this.options.controls.status = { text, share };
    if (this.#window?.open) this.#window.wake();
  }
}
