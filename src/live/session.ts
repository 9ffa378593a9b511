import { basename } from "@std/path";
import type { Host } from "../runtime/mod.ts";
import { discardJournal, Journal, journalFolder, type JournalHeader } from "./document/journal.ts";
import { findUnsavedJournal, recover, type UnsavedJournal } from "./document/recovery.ts";
import type { Window } from "./window.ts";

/** The dialogs that ask the user something. A bare window has none. */
export interface Prompts {
  /** Returns the chosen answer, or the first if the dialog was dismissed. The last answer is the default. */
  ask<const Answer extends string>(title: string, text: string, answers: readonly Answer[]): Promise<Answer>;
  /** Returns a picture's path, or `undefined` if the user cancels. */
  chooseFile(purpose: "Open" | "Save", start?: string): Promise<string | undefined>;
}

/** Makes a host for a drawing that is being recovered. */
export type HostMaker = (like: JournalHeader) => Promise<Host>;

/** Saves and opens the window's document, asks before unsaved work is discarded, and keeps and recovers the journal. */
export class DocumentSession {
  readonly #folder: string | undefined;
  #journal: Journal | undefined;
  #discarding = false;

  constructor(readonly window: Window, readonly prompts: Prompts | undefined, readonly makeHost?: HostMaker) {
    this.#folder = this.window.options.journal ? journalFolder() : undefined;
    this.#startJournal();
    this.window.shown.on(() => this.#startJournal());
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
    await this.window.document.restart(path);
    this.window.notice(`Opened ${path}`);
  }

  /** Saves to the document's file. It asks for a file if there is none or if `ask` is set. Returns whether it saved. */
  async save(ask = false): Promise<boolean> {
    const { window } = this;
    const known = window.document.path ?? window.options.output;
    const path = ask || !known ? await this.prompts?.chooseFile("Save", known) : known;
    if (!path) return false;
    await window.document.save(path);
    window.succeed(`Saved ${path}`);
    return true;
  }

  /** Closes the window, after asking about unsaved work. A bare window cannot ask, so it leaves its journal on disk. */
  async quit(): Promise<void> {
    if (this.prompts && !this.window.options.output) {
      if (!await this.#mayDiscard()) return;
      this.#discarding = true;
    }
    await this.window.close().catch(() => {});
  }

  /** The newest drawing that an earlier window left unsaved. */
  async findUnsavedJournal(): Promise<UnsavedJournal | undefined> {
    return this.#folder ? await findUnsavedJournal(this.#folder) : undefined;
  }

  /** Asks whether to recover a journal. */
  async offer(unsaved: UnsavedJournal): Promise<void> {
    const when = unsaved.date.toLocaleString(undefined, {
      month: "short",
      day: "numeric",
      hour: "numeric",
      minute: "2-digit",
    });
    const text = `An unsaved drawing has ${strokesOf(unsaved)}, from ${when}.`;
    if (!this.prompts) return this.window.say(`${text} --recover brings it back`);
    const answer = await this.prompts.ask("Recover your drawing?", text, ["Not now", "Discard", "Recover"]);
    if (answer === "Discard") discardJournal(unsaved.path);
    if (answer === "Recover") await this.recover(unsaved);
  }

  /** Recovers a journal, on a new host of the journal's size and seed if those differ and a host can be made. */
  async recover(unsaved: UnsavedJournal): Promise<void> {
    const { window, makeHost } = this;
    const differs = (["width", "height", "scale", "seed"] as const).some((key) =>
      window.host[key] !== unsaved.header[key]
    );
    if (differs && makeHost) window.show(await makeHost(unsaved.header));
    const failure = await recover(window.document, unsaved);
    if (failure) window.fail(`Recovered in part, and the journal is kept: ${failure}`);
    else window.succeed(`Recovered ${strokesOf(unsaved)}`);
  }

  async #mayDiscard(): Promise<boolean> {
    if (!this.window.document.unsaved) return true;
    const text = "Its latest strokes will be lost if you don't.";
    const answer = await this.prompts?.ask("Save this drawing?", text, ["Cancel", "Discard", "Save"]);
    return answer === "Discard" || (answer === "Save" && await this.save());
  }

  /** Starts a journal for the document that the window now shows, and keeps its name in the title bar. */
  #startJournal(): void {
    const { window } = this;
    const { document, platform, options } = window;
    this.#journal?.close(this.#journal.document.unsaved);
    this.#journal = this.#folder ? new Journal(document, this.#folder, (text) => window.fail(text)) : undefined;
    const name = () =>
      platform.setTitle(document.path ? `${basename(document.path)} - nibhost` : options.title ?? "nibhost");
    document.saved.on(name);
    name();
  }

  async #finish(): Promise<void> {
    const { document, options: { output } } = this.window;
    try {
      if (output) await document.save(output);
    } finally {
      const kept = this.#journal?.close(document.unsaved && !this.#discarding);
      if (kept) this.window.say('The drawing is not saved; "nibhost live --recover" brings it back');
    }
  }
}

function strokesOf({ strokes }: UnsavedJournal): string {
  return strokes === 1 ? "1 stroke" : `${strokes} strokes`;
}
