import type { Canvas } from "skia-canvas";
import type { KeyInput } from "../../input/types.ts";
import { isPresetKey } from "../../plugins/presets/chain.ts";
import type { Registry } from "../../plugins/registry.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { RememberedSettings } from "../remembered_settings.ts";
import { type PresetLibrary, presetName } from "../presets/library.ts";
import { paintSwatch, SWATCH } from "../swatch.ts";
import type { Window } from "../window.ts";
import type { Dialogs } from "./dialogs.ts";
import type { PanelContent } from "./panel.ts";
import { savePreset } from "./preset_dialog.ts";
import { TextField } from "./text_field.ts";
import { COLORS, SIZES } from "./theme.ts";
import { toCanvas } from "./tool_preview.ts";
import { rect, type Ui } from "./ui.ts";
import { dockBackground, HEADING, Scroller } from "./widgets.ts";

/** Every brush, with a stroke of each. Strokes are painted one at a time, as they come into sight. */
export class BrushList implements PanelContent {
  readonly name = "brush list";
  readonly #list = new Scroller(40);
  readonly #search: TextField;
  readonly #memory: RememberedSettings;
  /** What was in the field when the list was last painted. */
  #searched = "";
  #keys: string[] = [];
  /** The presets from other folders that have been in use. They stay in the list. */
  readonly #otherPresets = new Set<string>();
  /** By key and scale; `null` for a brush that fails. */
  readonly #swatches = new Map<string, Canvas | null>();
  /** The keys in sight that have no swatch yet. */
  #wanted: string[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #revision = 0;
  #revealed = "";

  constructor(readonly window: Window, readonly place: PanelContent["place"], readonly presets: PresetLibrary) {
    this.#search = new TextField(window);
    this.#memory = new RememberedSettings(window);
    this.window.reloaded.on(() => {
      this.#swatches.clear();
      this.#changed();
      this.#loadAndGather();
    });
    this.window.cleanUp.defer(() => clearTimeout(this.#timer));
    this.#gather(this.window.host.registry);
    this.#loadAndGather();
  }

  state(): unknown[] {
    return [this.#chosen, this.#revision, this.#searching, this.#search.revision];
  }

  /** Gives the keyboard focus to the search field. */
  find(): void {
    this.#focus();
    this.#search.selectAll();
    this.#changed();
  }

  /** Asks for a name, saves the present tools as a preset, and chooses it. */
  async savePreset(dialogs: Dialogs): Promise<void> {
    const { window } = this;
    const path = await savePreset(window, dialogs, this.presets);
    if (!path) return;
    window.status.succeed(`Saved the preset ${path}`);
    this.#swatches.delete(`${path}@${window.scale}`);
    this.#search.text = "";
    await this.#memory.chooseAfresh(path);
    this.#gather(window.host.registry);
  }

  key(input: KeyInput): boolean {
    const { router, actions } = this.window;
    if (input.key === "Escape") this.#search.text = "";
    if (input.key === "Enter" && this.#matches.length) {
      this.#choose(this.#matches[0]).catch((error) => this.window.status.fail(error, this.name));
    }
    if (["Escape", "Enter", "Tab"].includes(input.key)) router.focus = router.canvas;
    else if (!this.#search.type(input) && !this.#list.key(input)) {
      const action = actions.forKey(input);
      if (action) actions.trigger(action.id);
    }
    return true;
  }

  paint(ui: Ui): void {
    dockBackground(ui, "Brushes");
    const field = rect(ui.width - SIZES.pad - 140, 7, 140, 22);
    this.#search.paint(ui, field, this.#searching, "Find", () => this.#focus());
    if (this.#searched !== this.#search.text) this.#list.reveal(0);
    this.#searched = this.#search.text;
    const matches = this.#matches;
    if (this.#revealed !== this.#chosen && matches.includes(this.#chosen)) {
      this.#list.reveal(matches.indexOf(this.#revealed = this.#chosen));
    }
    this.#wanted = [];
    const area = rect(1, HEADING, ui.width - 1, ui.height - HEADING - 5);
    this.#list.paint(ui, area, matches, (key, row) => this.#paintRow(ui, key, row));
    if (!matches.length) ui.text("No brush has that name", SIZES.pad, HEADING + 20, { color: COLORS.faint });
    this.#paintSwatchSoon();
  }

  get #chosen(): string {
    return this.window.host.brush.key;
  }

  get #searching(): boolean {
    return this.window.router.focus.name === this.name;
  }

  get #matches(): string[] {
    const words = this.#search.text.normalize().toLowerCase().split(" ");
    return this.#keys.filter((key) => {
      const text = (isPresetKey(key) ? labelOf(key).join(" ") : key).normalize().toLowerCase();
      return words.every((word) => text.includes(word));
    });
  }

  #focus(): void {
    const { root, router } = this.window;
    router.focus = root.children.find(({ name }) => name === this.name)!;
  }

  /** A family lists its brushes only once it is loaded, and a script that is saved starts with a new registry. */
  #loadAndGather(): void {
    const { registry } = this.window.host;
    registry.load("brush").then(() => this.#gather(registry)).catch((error) => this.window.status.fail(error));
  }

  /** Lists the brushes, the user's presets and plugins first. Family names, file extensions and alternative spellings are left out. */
  #gather(registry: Registry): void {
    if (this.window.host.disposed) return;
    const plugins = registry.plugins("brush");
    const own = plugins.filter((plugin) => !registry.isBundled(plugin)).flatMap((
      p,
    ) => [...p.keys, ...p.list?.() ?? []]);
    if (isPresetKey(this.#chosen)) this.#otherPresets.add(this.#chosen);
    const presets = [...this.presets.list(), ...this.#otherPresets];
    const all = [...new Set([...presets, ...own, ...registry.keys("brush"), this.#chosen])];
    const families = new Set(plugins.filter(({ list }) => list).flatMap(({ keys }) => keys));
    const isFamily = (key: string) =>
      families.has(key) && (all.some((other) => other.startsWith(`${key}/`)) || isUnanswered(registry, key));
    const spellings = plugins.filter((plugin) => registry.isBundled(plugin) && !plugin.list).flatMap(({ keys }) =>
      keys.slice(1)
    );
    const isBrush = (key: string) => !key.startsWith(".") && !isFamily(key) && !spellings.includes(key);
    this.#keys = all.filter((key) => key === this.#chosen || presets.includes(key) || isBrush(key));
    this.#changed();
  }

  #changed(): void {
    this.#revision++;
    this.window.wake();
  }

  #choose(key: string): Promise<void> {
    this.window.status.clearError(this.name);
    return this.#memory.choose(key);
  }

  #paintRow(ui: Ui, key: string, row: Rect): void {
    const hot = ui.zone(row, { click: () => this.#choose(key) });
    const chosen = key === this.#chosen;
    if (hot || chosen) ui.box(row, chosen ? COLORS.chosen : COLORS.hover);
    if (chosen) ui.box(rect(row.x, row.y, 3, row.height), COLORS.accent);

    const frame = rect(SIZES.pad, row.y + 4, SWATCH.width, SWATCH.height);
    const swatch = this.#swatches.get(`${key}@${this.window.scale}`);
    if (swatch === undefined) this.#wanted.push(key);
    ui.box(frame, COLORS.raised, 5);
    if (swatch) {
      ui.context.save();
      ui.context.clip();
      ui.context.drawImage(swatch, frame.x, frame.y, frame.width, frame.height);
      ui.context.restore();
    }
    const x = frame.x + frame.width + 10;
    const [name, family] = labelOf(key);
    const fit = ui.width - x - SIZES.pad;
    ui.text(name, x, row.y + (family ? 14 : 20), { fit });
    if (family) ui.text(family, x, row.y + 28, { fit, size: 10, color: COLORS.dim });
  }

  /** Paints the next missing swatch, but only while the user is not drawing, so that no stroke is delayed. */
  #paintSwatchSoon(): void {
    const { window } = this;
    if (this.#timer !== undefined || !this.#wanted.length || !window.open) return;
    this.#timer = setTimeout(async () => {
      const [key, { scale }] = [window.document.touching ? undefined : this.#wanted.shift(), window];
      if (key) {
        const image = await paintSwatch(window.host.registry, key, { scale }).catch(() => null);
        this.#swatches.set(`${key}@${scale}`, image && toCanvas(image));
        this.#changed();
      }
      this.#timer = undefined;
      this.#paintSwatchSoon();
    }, window.document.touching ? 200 : 1);
  }
}

/** What a row calls a brush, and the smaller text under that. */
function labelOf(key: string): [name: string, family: string] {
  const cut = key.lastIndexOf("/");
  return isPresetKey(key) ? [presetName(key), "preset"] : [key.slice(cut + 1), key.slice(0, Math.max(cut, 0))];
}

/** Whether no plugin makes a brush for a key, as for the name of a family that has no members. */
function isUnanswered(registry: Registry, key: string): boolean {
  try {
    return registry.find("brush", key) === null;
  } catch {
    return false;
  }
}
