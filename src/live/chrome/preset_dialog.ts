import type { KeyInput } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import { files } from "../../plugins/files.ts";
import type { Preset } from "../../plugins/kinds/preset.ts";
import { toCss } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { capturePreset } from "../presets/capture.ts";
import { type PresetLibrary, presetName } from "../presets/library.ts";
import type { Window } from "../window.ts";
import type { DialogBody } from "./dialog_body.ts";
import type { Dialogs } from "./dialogs.ts";
import { TextField } from "./text_field.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";

const ROW = 30;

/** Asks for a name, and saves the present tools as a preset. Returns its path, unless the user cancels. */
export async function savePreset(
  window: Window,
  dialogs: Dialogs,
  library: PresetLibrary,
): Promise<string | undefined> {
  const form = new PresetForm(window, capturePreset(window.host));
  while (await dialogs.show("Save a preset", form, ["Cancel", "Save"]) === "Save") {
    try {
      const path = library.pathOf(form.name.text);
      const question = `There is already a preset called "${presetName(path)}".`;
      const isFree = !files.kindOf(path);
      if (!isFree && await dialogs.ask("Replace the preset?", question, ["Cancel", "Replace"]) !== "Replace") continue;
      await library.save(path, form.preset);
      return path;
    } catch (error) {
      form.problem = messageOf(error);
    }
  }
}

/** A preset's name, and switches for its optional parts. */
class PresetForm implements DialogBody {
  readonly width = 380;
  readonly name: TextField;
  problem = "";
  readonly #keeps = { color: true, filters: true };

  constructor(window: Window, readonly captured: Preset) {
    const { key, preset } = window.host.brush;
    this.name = new TextField(window);
    this.name.text = preset ? presetName(key) : `my ${key.split(/[\\/]/).at(-1)!.replace(/\.\w+$/, "")}`;
    this.name.selectAll();
    this.#keeps.color = !preset || preset.color !== undefined;
  }

  get preset(): Preset {
    const { captured, captured: { color, filters } } = this;
    return { ...captured, color: this.#keeps.color ? color : undefined, filters: this.#keeps.filters ? filters : [] };
  }

  heightAt(): number {
    return 92 + ROW * (this.captured.filters.length ? 2 : 1);
  }

  state(): unknown[] {
    return [this.name.revision];
  }

  key(input: KeyInput): boolean {
    this.problem = "";
    return this.name.type(input);
  }

  paint(ui: Ui, { x, y, width, height }: Rect): void {
    const { color, filters } = this.captured;
    ui.text("It holds the brush, its params and its mappings.", x, y + 6, { color: COLORS.dim, fit: width });
    this.name.paint(ui, rect(x, y + 24, width, 30), true);
    const end = this.#paintSwitch(ui, rect(x, y + 62, width, ROW), "color", "Keep the colour");
    ui.box(rect(end + 10, y + 70, 28, 14), toCss(color!), 4);
    ui.outline(rect(end + 10, y + 70, 28, 14), "#ffffff40", 4);
    const label = `Keep the filters: ${filters.map(([key]) => key).join(", ")}`;
    if (filters.length) this.#paintSwitch(ui, rect(x, y + 62 + ROW, width, ROW), "filters", label);
    const style = { color: COLORS.danger, size: 11, fit: width };
    const [first, ...rest] = ui.wrap(this.problem, width, style);
    ui.text(first, x, y + height - 16, style);
    ui.text(rest.join(""), x, y + height - 2, style);
  }

  /** Returns where its label ends. */
  #paintSwitch(ui: Ui, row: Rect, part: "color" | "filters", label: string): number {
    const [isOn, middle] = [this.#keeps[part], row.y + row.height / 2];
    ui.zone(row, { click: () => this.#keeps[part] = !this.#keeps[part] });
    ui.box(rect(row.x, middle - 7, 26, 14), isOn ? COLORS.accent : COLORS.faint, 7);
    ui.box(rect(row.x + (isOn ? 14 : 2), middle - 5, 10, 10), "white", 5);
    return row.x + 36 + ui.text(label, row.x + 36, middle, { fit: row.width - 36 });
  }
}
