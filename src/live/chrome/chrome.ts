import type { Input, PenInput } from "../../input/types.ts";
import type { Patch } from "../../platform/window.ts";
import { clamp } from "../../render/color.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Target, TargetEvent } from "../../runtime/mod.ts";
import { PresetLibrary } from "../presets/library.ts";
import type { ScriptControls } from "../script/controls.ts";
import { addMenu } from "../standard_actions.ts";
import type { Overlay, Window } from "../window.ts";
import { BrushList } from "./brush_list.ts";
import { colorPicker, PICKER_HEIGHT } from "./color_picker.ts";
import { cursorFor } from "./cursors.ts";
import { Dialogs } from "./dialogs.ts";
import { showAbout, showShortcuts } from "./help.ts";
import { MappingEditor } from "./mapping_editor.ts";
import { Menus } from "./menus.ts";
import { Panel } from "./panel.ts";
import { ScriptPanel } from "./script_panel.ts";
import { sliders, slidersHeight } from "./sliders.ts";
import { errorBanner, readout, statusLine } from "./status_line.ts";
import { SIZES } from "./theme.ts";
import { rect } from "./ui.ts";

/** The panels of the dock, from the top. */
const DOCKED = ["colour", "brushes", "params"] as const;
/** The colour picker shrinks to leave the other panels this much each. */
const MIN_PANEL_HEIGHT = 110;

/** All that surrounds the canvas: the menus, the dock, the status line, the dialogs and the cursor. */
export class Chrome implements Overlay {
  readonly dialogs: Dialogs;
  readonly #menus: Menus;
  readonly #brushes: BrushList;
  readonly #mappings: MappingEditor;
  /** From the bottom up. */
  readonly #panels: Panel[];
  readonly #showing = { dock: true, colour: true, brushes: true, params: true, script: true, axes: false };
  /** The pen that is near, in the window's coordinates and in the canvas's. */
  #pen: { inWindow: PenInput; onCanvas: PenInput } | undefined;
  #overCanvas = false;
  #cursor: Patch | undefined;

  constructor(readonly window: Window, presetFolder?: string, readonly script?: ScriptControls) {
    this.#brushes = new BrushList(window, () => this.#dock().brushes, new PresetLibrary(presetFolder));
    this.#mappings = new MappingEditor(window, () => this.area);
    this.#panels = [
      colorPicker(window, () => this.#dock().colour),
      this.#brushes,
      sliders(window, () => this.#dock().params),
      ...script ? [new ScriptPanel(window, script, () => this.#scriptColumn, () => this.dialogs)] : [],
      readout(() => this.#pen?.onCanvas, () => this.#showing.axes ? this.area : undefined),
      statusLine(window),
      this.#mappings,
      errorBanner(window, () => this.area),
    ].map((content) => new Panel(window, content));
    this.#menus = new Menus(window);
    this.dialogs = new Dialogs(window);
    this.#panels.push(...this.#menus.panels, this.dialogs.panel);

    const { router } = this.window;
    router.installEventFilter((event) => this.#trackPointer(event));
    router.installEventFilter((event) => this.#dismissError(event));
    // The tools must not change while a drawing is being recovered.
    for (const { target } of this.#panels.slice(0, DOCKED.length)) {
      target.installEventFilter(({ phase }) => this.window.busy && (phase === "down" || phase === "begin"));
    }
    router.onProximity(({ phase }) => phase === "leave" && this.#leaveAllBut());
    this.window.taking.on((inputs) => this.#trackPen(inputs));
    this.window.overlay = this;
    this.window.layOut();
    this.window.notice("F1 lists the shortcuts");
  }

  get area(): Rect {
    const { menuBar, statusBar, dock, margin } = SIZES;
    const width = this.window.width - (this.#docked.length ? dock : 0) - (this.#scriptColumn?.width ?? 0) - 2 * margin;
    const height = this.window.height - menuBar - statusBar - 2 * margin;
    return rect(margin, menuBar + margin, Math.max(width, 1), Math.max(height, 1));
  }

  sprites(): Patch[] {
    const { platform, scale, ignoredKinds } = this.window;
    const pen = this.#pen?.inWindow;
    const sprites = this.#panels.flatMap((panel) => panel.sprite() ?? []);
    const cursor = this.#overCanvas ? cursorFor(pen, scale) : undefined;
    if (cursor !== this.#cursor) platform.setCursor(this.#cursor = cursor);
    if (!ignoredKinds.has("pen") || !pen) return sprites;
    // A pen that is read from a device node does not move the system's cursor, so the window draws one.
    const own = cursorFor(pen, scale);
    return [...sprites, { ...own, x: Math.round(pen.x * scale) - own.x, y: Math.round(pen.y * scale) - own.y }];
  }

  /** Adds the actions that show its parts. */
  addActions(): void {
    const { window, dialogs } = this;
    const showing = this.#showing;
    const toggle = (part: keyof typeof showing) =>
      [() => (showing[part] = !showing[part], window.layOut()), { checked: () => showing[part] }] as const;
    const find = () => {
      showing.dock = showing.brushes = true;
      window.layOut();
      this.#brushes.find();
    };
    addMenu(window, "View", [["view.panels", "Panels", "Tab", ...toggle("dock")]]);
    addMenu(window, "Brush", [
      ["brush.find", "Find a brush", "/", find],
      ["brush.save-preset", "Save as a preset…", "Ctrl+B", () => this.#brushes.savePreset(dialogs), {
        enabled: () => !window.busy,
      }],
    ]);
    addMenu(window, "Brush/Panels", [
      ["brush.colour", "Colour picker", "C", ...toggle("colour")],
      ["brush.list", "Brush list", "B", ...toggle("brushes")],
      ["brush.params", "Sliders", "S", ...toggle("params")],
      ["brush.mappings", "Mappings and curves", "M", () => this.#mappings.toggle(), {
        checked: () => this.#mappings.showing,
      }],
    ]);
    if (this.script) addMenu(window, "Script/Panels", [["script.panel", "Seed and params", "K", ...toggle("script")]]);
    addMenu(window, "Tablet/Input", [["tablet.axes", "Show the pen's axes", "A", ...toggle("axes")]]);
    addMenu(window, "Help", [
      ["help.shortcuts", "Shortcuts", "F1", () => showShortcuts(window, dialogs)],
      ["help.about", "About nibhost", undefined, () => showAbout(window, dialogs)],
    ]);
    window.actions.add({ id: "view.menus", label: "Menus", shortcut: "F10", run: () => this.#menus.show("File") });
  }

  get #docked(): (typeof DOCKED)[number][] {
    return this.#showing.dock ? DOCKED.filter((part) => this.#showing[part]) : [];
  }

  /** A script's panel has a column of its own, between the canvas and the dock. */
  get #scriptColumn(): Rect | undefined {
    if (!this.script || !this.#showing.dock || !this.#showing.script) return undefined;
    const { menuBar, statusBar, dock } = SIZES;
    const x = this.window.width - (this.#docked.length ? 2 : 1) * dock;
    return rect(x, menuBar, dock, this.window.height - menuBar - statusBar);
  }

  /** Divides the dock's height. The brush list gets what is left over, or the last panel does if the list is hidden. */
  #dock(): Partial<Record<(typeof DOCKED)[number], Rect>> {
    const { window } = this;
    const docked = this.#docked;
    const total = window.height - SIZES.menuBar - SIZES.statusBar;
    const spare = total - (docked.length - 1) * MIN_PANEL_HEIGHT;
    const colour = docked.includes("colour") ? clamp(spare, PICKER_HEIGHT.min, PICKER_HEIGHT.usual) : 0;
    const params = docked.includes("params") ? Math.min(slidersHeight(window), Math.round((total - colour) / 2)) : 0;
    const heights = { colour, brushes: docked.includes("brushes") ? total - colour - params : 0, params };
    let y = SIZES.menuBar;
    return Object.fromEntries(docked.map((part) => {
      const height = part === docked.at(-1) ? SIZES.menuBar + total - y : heights[part];
      return [part, rect(window.width - SIZES.dock, (y += height) - height, SIZES.dock, height)];
    }));
  }

  /** Notes which pen is near, if any is. */
  #trackPen(inputs: readonly Input[]): void {
    const input = inputs.findLast(({ kind }) => kind === "pen" || kind === "mouse");
    if (!input) return;
    const near = input.kind === "pen" && input.phase !== "leave";
    this.#pen = near ? { inWindow: input, onCanvas: this.window.view.inputToCanvas(input) } : undefined;
  }

  /** Tracks which target the pointer is over. It sees every event before the target does. */
  #trackPointer({ kind, phase, target }: TargetEvent): void {
    const { router } = this.window;
    const isPress = kind !== "key" && kind !== "pad" && (phase === "down" || phase === "begin");
    if (isPress && router.focus.name === this.#brushes.name && target !== router.focus) router.focus = router.canvas;
    if (kind !== "pen" && kind !== "mouse") return;
    this.#overCanvas = target === router.canvas;
    this.#leaveAllBut(target);
  }

  #dismissError(event: TargetEvent): void {
    if (event.kind !== "key" || event.phase !== "down" || event.target !== this.window.router.canvas) return;
    if (event.input.key === "Escape") this.window.status.clearError();
  }

  #leaveAllBut(target?: Target): void {
    for (const panel of this.#panels) if (panel.target !== target) panel.leave();
  }
}
