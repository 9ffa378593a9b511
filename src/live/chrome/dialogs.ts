import type { Prompts } from "../prompts.ts";
import type { Window } from "../window.ts";
import type { DialogBody } from "./dialog_body.ts";
import { FileChooser } from "./file_chooser.ts";
import { Modal } from "./modal.ts";
import { Panel, textMeasurer } from "./panel.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { button } from "./widgets.ts";

interface Dialog {
  title: string;
  body: DialogBody;
  answers: readonly string[];
  answer(answer: string): void;
}

const [PAD, TITLE, FOOT, LINE] = [22, 54, 70, 19];

/** Asks one question at a time, in the middle of the window. */
export class Dialogs implements Prompts {
  readonly panel: Panel;
  readonly #modal: Modal;
  #dialog: Dialog | undefined;

  constructor(readonly window: Window) {
    this.#modal = new Modal(window, "behind the dialog");
    this.panel = new Panel(window, {
      name: "dialog",
      floating: true,
      place: () => {
        if (!this.#dialog) return undefined;
        const [width, height] = [this.#dialog.body.width + 2 * PAD, this.#dialog.body.height + TITLE + FOOT];
        const [x, y] = [this.window.width - width, this.window.height - height].map((spare) => Math.round(spare / 2));
        return rect(x, y, width, height);
      },
      state: () => [this.#dialog],
      paint: (ui) => paintDialog(ui, this.#dialog!),
      key: (input) => {
        const dialog = this.#dialog;
        if (input.key === "Escape") dialog?.answer(dialog.answers[0]);
        else if (input.key === "Enter") dialog?.answer(dialog.answers.at(-1)!);
        else dialog?.body.key?.(input);
        return true;
      },
    });
  }

  ask<const Answer extends string>(title: string, text: string, answers: readonly Answer[]): Promise<Answer> {
    const width = 380;
    const lines = textMeasurer.wrap(text, width);
    const paint = (ui: Ui, x: number, y: number) =>
      lines.forEach((line, index) => ui.text(line, x, y + (index + 0.5) * LINE, { color: COLORS.dim }));
    return this.show(title, { width, height: lines.length * LINE, paint }, answers);
  }

  async chooseFile(purpose: "Open" | "Save", start?: string): Promise<string | undefined> {
    const chooser = new FileChooser(purpose, start);
    while (await this.show(`${purpose} a picture`, chooser, ["Cancel", purpose]) === purpose) {
      const choice = chooser.choose();
      if (!choice) continue;
      if (purpose === "Open" || !choice.exists) return choice.path;
      const text = `${choice.path} is there already.`;
      if (await this.ask("Replace the file?", text, ["Cancel", "Replace"]) === "Replace") return choice.path;
    }
  }

  /** Shows a dialog, and dismisses any that was open. Escape gives the first answer, and Enter the last. */
  show<const Answer extends string>(title: string, body: DialogBody, answers: readonly Answer[]): Promise<Answer> {
    this.#dialog?.answer(this.#dialog.answers[0]);
    const { promise, resolve } = Promise.withResolvers<Answer>();
    const answer = (answer: string) => {
      this.#dialog = undefined;
      this.#modal.hold(undefined);
      this.window.inputs.pause();
      resolve(answer as Answer);
    };
    this.#dialog = { title, body, answers, answer };
    this.#modal.hold(this.panel);
    return promise;
  }
}

function paintDialog(ui: Ui, { title, body, answers, answer }: Dialog): void {
  ui.text(title, PAD, 31, { size: 15, bold: true });
  body.paint(ui, PAD, TITLE);
  answers.toReversed().forEach((label, index) => {
    const area = rect(ui.width - PAD - 88 - index * 96, ui.height - PAD - 30, 88, 30);
    button(ui, area, label, () => answer(label), index === 0);
  });
}
