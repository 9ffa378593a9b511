import type { FilePurpose, Prompts } from "../prompts.ts";
import type { Window } from "../window.ts";
import type { DialogBody } from "./dialog_body.ts";
import { FileChooser } from "./file_chooser.ts";
import { Modal } from "./modal.ts";
import { Panel, wrapper } from "./panel.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { button, Scroller } from "./widgets.ts";

interface Dialog {
  title: string;
  body: DialogBody;
  answers: readonly string[];
  answer(answer: string): void;
}

const [PAD, TITLE, FOOT, LINE] = [22, 54, 70, 19];
/** The least space between a dialog and the edges of the window. */
const MARGIN = 8;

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
        const { body } = this.#dialog;
        const width = Math.min(body.width + 2 * PAD, this.window.width - 2 * MARGIN);
        const height = Math.min(body.heightAt(width - 2 * PAD) + TITLE + FOOT, this.window.height - 2 * MARGIN);
        const [x, y] = [this.window.width - width, this.window.height - height].map((spare) => Math.round(spare / 2));
        return rect(x, y, width, height);
      },
      state: () => [this.#dialog, ...this.#dialog?.body.state?.() ?? []],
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
    return this.show(title, textBody(text), answers);
  }

  async chooseFile(purpose: FilePurpose, start?: string): Promise<string | undefined> {
    const chooser = new FileChooser(this.window, purpose, start);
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

function textBody(text: string): DialogBody {
  const list = new Scroller(LINE);
  const linesAt = wrapper(text);
  return {
    width: 380,
    heightAt: (width) => linesAt(width).length * LINE,
    paint: (ui, area) =>
      list.paint(ui, { ...area, width: area.width + 16 }, linesAt(area.width), (line, { x, y }) => {
        ui.text(line, x, y + LINE / 2, { color: COLORS.dim });
      }),
    key: (input) => list.key(input),
  };
}

function paintDialog(ui: Ui, { title, body, answers, answer }: Dialog): void {
  const [width, height] = [Math.round(ui.width) - 2 * PAD, Math.round(ui.height) - TITLE - FOOT];
  ui.text(title, PAD, 31, { size: 15, bold: true, fit: width });
  body.paint(ui, rect(PAD, TITLE, width, height), () => answer(answers.at(-1)!));
  const step = Math.min(96, (width + 8) / answers.length);
  answers.toReversed().forEach((label, index) => {
    const area = rect(ui.width - PAD + 8 - (index + 1) * step, ui.height - PAD - 30, step - 8, 30);
    button(ui, area, label, () => answer(label), index === 0);
  });
}
