import { resolve, toFileUrl } from "@std/path";
import type { Metadata } from "../../export/metadata.ts";
import { PluginError } from "../../plugins/errors.ts";
import type { Seed } from "../../plugins/random.ts";
import { DEFAULT_FPS } from "../../export/films.ts";
import type { Host } from "../../runtime/mod.ts";
import { drawFrame, scriptMetadata } from "../../drawing/scripts/frame.ts";
import { type LoadedScript, loadScript } from "../../drawing/scripts/load.ts";
import type { LiveWindow } from "../types.ts";
import type { Window } from "../window.ts";
import { WatchedModules } from "./modules.ts";

/** How a script is run. */
export interface ScriptOptions {
  path: string;
  seed: Seed;
  params: Record<string, unknown>;
  makeHost(script: LoadedScript): Promise<Host>;
}

/** A version of the script, and its first frame. */
interface ScriptVersion {
  script: LoadedScript;
  host: Host;
  /** What the file exports as `live`. It may give a function that undoes what it did. */
  setUp?: (window: LiveWindow) => unknown;
}

/**
 * Shows a script in a window, plays its frames, and starts it again on each save. A version that fails is not shown.
 */
export class ScriptPlayer implements Disposable {
  readonly #modules = new WatchedModules(() => this.#reload());
  readonly #hosts = new Set<Host>();
  #window: Window | undefined;
  #version!: ScriptVersion;
  #paused = false;
  #stopped = false;
  #resume = () => {};
  #undoSetUp = () => {};

  private constructor(readonly options: ScriptOptions) {}

  /** Loads a script and draws its first frame. */
  static async load(options: ScriptOptions): Promise<ScriptPlayer> {
    const player = new ScriptPlayer(options);
    try {
      player.#version = await player.#prepare();
      return player;
    } catch (error) {
      player[Symbol.dispose]();
      throw error;
    }
  }

  /** The host that has the first frame. */
  get host(): Host {
    return this.#version.host;
  }

  /** Takes over a window that shows `host`. */
  async play(window: Window): Promise<void> {
    this.#window = window;
    window.document.metadata = this.#metadata;
    const stopListening = window.recovering.on(() => {
      stopListening();
      this.#stop(window);
    });
    window.actions.add({
      id: "view.pause",
      label: "Pause the script",
      menu: "View",
      shortcut: "P",
      enabled: () => !this.#stopped && (this.#version.script.frames ?? 1) > 1,
      checked: () => this.#paused,
      run: () => (this.#paused = !this.#paused, this.#resume()),
    });
    await this.#begin(window);
  }

  /** Stops watching, and disposes of its hosts. */
  [Symbol.dispose](): void {
    this.#modules[Symbol.dispose]();
    for (const host of this.#hosts) host.dispose();
  }

  get #metadata(): Metadata {
    return scriptMetadata(this.#version.script, this.options.seed, this.options.params);
  }

  /** Gives the window up for good, so that no frame or reload replaces a recovered drawing. */
  #stop(window: Window): void {
    this.#stopped = true;
    this.#modules[Symbol.dispose]();
    this.#resume();
    window.say(`${this.options.path} is stopped, to make way for the recovered drawing`);
  }

  async #prepare(): Promise<ScriptVersion> {
    const { path, seed } = this.options;
    const script = await loadScript(path, { seed });
    const { live } = await import(toFileUrl(resolve(path)).href);
    return { script, host: await this.#draw(script, 0), setUp: typeof live === "function" ? live : undefined };
  }

  /** Draws a frame, on a new host unless one is given. What a script has drawn cannot be undone. */
  async #draw(script: LoadedScript, frame: number, onto?: Host): Promise<Host> {
    const host = onto ?? await this.options.makeHost(script);
    this.#hosts.add(host);
    try {
      await drawFrame(host, script, { frame, params: this.options.params });
      if (host.errors.length) throw host.errors[0];
      host.clearHistory();
      return host;
    } catch (error) {
      if (!onto) this.#drop(host);
      throw error;
    }
  }

  #drop(host: Host): void {
    this.#hosts.delete(host);
    host.dispose();
  }

  #show(window: Window, host: Host): void {
    const old = window.host;
    if (host === old) return window.wake();
    window.show(host);
    window.document.metadata = this.#metadata;
    // The old host is kept for one more frame, since a frame may be reading it or using its GPU device.
    window.nextFrame().then(() => this.#drop(old), () => {});
  }

  async #reload(): Promise<void> {
    const window = this.#window;
    if (!window?.open) return;
    try {
      const version = await this.#prepare();
      if (!window.open || this.#stopped) return;
      this.#version = version;
      this.#show(window, version.host);
      window.reloaded.emit();
      window.succeed(`Reloaded ${this.options.path}`);
      await this.#begin(window);
    } catch (error) {
      this.#modules.awaitMissing(error);
      window.fail(error);
    }
  }

  async #begin(window: Window): Promise<void> {
    const version = this.#version;
    this.#resume();
    this.#playFrames(window, version).catch((error) => window.open && version === this.#version && window.fail(error));
    try {
      this.#undoSetUp();
      this.#undoSetUp = () => {};
      const undo = await version.setUp?.(window);
      if (typeof undo === "function") this.#undoSetUp = () => undo();
    } catch (thrown) {
      window.fail(PluginError.from({ kind: "script", name: this.options.path }, thrown));
    }
  }

  /** Plays the frames in a loop, no faster than the script's rate, and only while the window is visible. */
  async #playFrames(window: Window, version: ScriptVersion): Promise<void> {
    const { script } = version;
    const { frames = 1, fps = DEFAULT_FPS, accumulate } = script;
    const current = () => version === this.#version && window.open && !this.#stopped;
    for (let frame = 1, due = performance.now(); frames > 1; frame = (frame + 1) % frames) {
      await window.nextFrame();
      due = Math.max(due + 1000 / fps, performance.now());
      await new Promise((resolve) => setTimeout(resolve, Math.max(due - performance.now(), 0)));
      while (this.#paused && current()) await new Promise<void>((resolve) => this.#resume = resolve);
      if (!current()) return;
      const onto = accumulate && frame > 0 ? window.host : undefined;
      const host = await this.#draw(script, frame, onto);
      if (!current()) return void (onto || this.#drop(host));
      this.#show(window, host);
      window.notice(`Frame ${frame + 1} of ${frames}`);
    }
  }
}
