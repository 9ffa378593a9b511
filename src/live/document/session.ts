import { basename } from "@std/path";
import { documentFormat } from "../../export/pictures.ts";
import { InputError } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";
import { readImage } from "../../runtime/mod.ts";
import type { Prompts } from "../prompts.ts";
import type { Recovery } from "../journal/recovery.ts";
import type { Window } from "../window.ts";

/** Opens and saves a window's document, asks before anything is thrown away, and writes the outputs at the end. */
export class DocumentSession {
  /** Whether the outputs are written on closing. They are not if the window never opened properly. */
  writesOutputs = true;
  #discarding = false;

  /** @param saveInputs Writes the recording on closing. */
  constructor(
    readonly window: Window,
    readonly prompts: Prompts | undefined,
    readonly recovery: Recovery | undefined,
    readonly saveInputs?: (trace: Trace) => unknown,
  ) {
    this.#followTitle();
    this.window.shown.on(() => this.#followTitle());
    this.window.cleanUp.defer(() => this.#finish());
  }

  /** Clears the canvas. */
  async startAgain(): Promise<void> {
    if (await this.#mayDiscard()) await this.window.document.restart();
  }

  /** Starts again from a picture that the user chooses. */
  async open(): Promise<void> {
    const path = await this.#mayDiscard() && await this.prompts?.chooseFile("Open", this.window.document.path);
    if (!path) return;
    // A notice of what the file has lost matters more, and must stay on the screen.
    let notice = `Opened ${path}`;
    const stopListening = this.window.host.onNotice((text) => notice = text);
    await this.window.document.restart(path).finally(stopListening);
    this.window.notice(notice);
  }

  /**
   * Saves to the document's own file; or, if it has none or `ask` is set, to one that is chosen. Returns whether it
   * did.
   */
  async save(ask = false): Promise<boolean> {
    const { window } = this;
    const known = window.document.path ?? window.options.output;
    const direct = !ask && known && await this.#mayReplace(known);
    const path = direct ? known : await this.prompts?.chooseFile("Save", known);
    if (!path) return false;
    await window.document.save(path);
    window.status.succeed(`Saved ${path}`);
    return true;
  }

  /** Offers the drawings that earlier windows left unsaved, in place of this one. */
  async recover(): Promise<void> {
    const drawings = await this.recovery!.find();
    if (!drawings.length) return this.window.notice("There is no unsaved drawing");
    if (await this.#mayDiscard()) await this.recovery!.offer(drawings, this.prompts);
  }

  /** Closes the window, unless the user would rather not. A bare one cannot ask, and leaves its journal. */
  async quit(): Promise<void> {
    if (this.prompts && !this.window.options.output && !this.window.busy) {
      if (!await this.#mayDiscard()) return;
      this.#discarding = true;
    }
    await this.window.close().catch(() => {});
  }

  async #mayDiscard(): Promise<boolean> {
    if (this.window.busy) return false;
    if (!this.window.document.unsaved) return true;
    const text = "Its latest strokes will be lost if you don't.";
    const answer = await this.prompts?.ask("Save this drawing?", text, ["Cancel", "Discard", "Save"]);
    return answer === "Discard" || (answer === "Save" && await this.save());
  }

  /** A file that may hold more than the canvas does is not replaced without a question. */
  async #mayReplace(path: string): Promise<boolean> {
    const { document, options } = this.window;
    if (document.wroteFile || path === options.output) return true;
    const format = await Promise.try(() => documentFormat(path)).catch(() => undefined);
    const loss = format ? await this.#lossIn(path, format) : "is in a format that cannot be written";
    if (!loss) return true;
    const text = `${basename(path)} ${loss}`;
    if (!this.prompts) throw new InputError(`Not saved: ${text}; start with -o FILE to name another`);
    return Boolean(format) &&
      await this.prompts.ask("Replace the file?", `${text}.`, ["Save as", "Replace"]) === "Replace";
  }

  /** What saving would take from the file that was opened, if anything. It may have been scaled to fit the canvas. */
  async #lossIn(path: string, format: string): Promise<string | undefined> {
    if (format === "ora" || format === "psd") return "would keep only the layers that are here, at this canvas's size";
    const { host } = this.window;
    const old = await readImage(path).catch(() => undefined);
    const size = [host.width, host.height].map((side) => Math.max(Math.round(side * host.scale), 1)).join("x");
    if (old && `${old.width}x${old.height}` !== size) return `is ${old.width}x${old.height}, and would become ${size}`;
  }

  #followTitle(): void {
    const { document, platform, options } = this.window;
    let shown: string | undefined;
    const update = () => {
      const title = document.path ? `${basename(document.path)} - nibhost` : options.title ?? "nibhost";
      if (title !== shown) platform.setTitle(shown = title);
    };
    document.saved.on(update);
    document.changed.on(update);
    update();
  }

  /** One output that fails does not keep the other from being written, and the journal stays until both are. */
  async #finish(): Promise<void> {
    const { document } = this.window;
    const writes = this.writesOutputs && !this.recovery?.incomplete;
    const failures: unknown[] = [];
    for (const write of writes ? [() => this.#writeRecording(), () => this.#writePicture()] : []) {
      await write().catch((error) => failures.push(error));
    }
    await this.recovery?.close(document.unrecorded || (document.unsaved && !this.#discarding));
    if (failures.length > 1) this.window.status.fail(failures[0]);
    if (failures.length) throw failures.at(-1);
  }

  async #writeRecording(): Promise<void> {
    const { document } = this.window;
    await this.saveInputs?.(document.trace);
    document.unrecorded = false;
  }

  async #writePicture(): Promise<void> {
    const { document, host, options: { output } } = this.window;
    if (!output) return;
    await host.flush();
    const isBlank = host.readTiles().length === 0;
    const wouldReplace = await Deno.stat(output).then(({ isFile, size }) => isFile && size > 0, () => false);
    if (isBlank && wouldReplace) this.window.status.say(`The canvas is blank, so ${output} is left as it was`);
    else await document.save(output);
  }
}
