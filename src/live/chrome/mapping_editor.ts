import type { Curve, FactorKey } from "../../plugins/mapping_keys.ts";
import { fullParam } from "../../plugins/params.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { changeFactors, factorsOf, sourcesFor, STRAIGHT } from "../presets/mapping_edits.ts";
import type { Window } from "../window.ts";
import { CurveGraph } from "./curve_graph.ts";
import type { PanelContent } from "./panel.ts";
import { COLORS, SIZES } from "./theme.ts";
import { ToolPreview } from "./tool_preview.ts";
import { rect, type Ui, type ZoneHandlers } from "./ui.ts";
import { Scroller } from "./widgets.ts";

const [WIDTH, HEIGHT, TITLE, LIST, BUTTONS, BUTTON, PREVIEW] = [540, 384, 42, 140, 96, 26, 64];
const MAX_FACTORS = 4;

/** The buttons that reshape a curve. */
const SHAPES: Record<string, (curve: Curve) => Curve> = {
  Straight: () => STRAIGHT,
  Soft: () => [[0, 0], [0.1, 0.32], [0.3, 0.58], [0.6, 0.8], [1, 1]],
  Firm: () => [[0, 0], [0.32, 0.1], [0.58, 0.3], [0.8, 0.6], [1, 1]],
  Invert: (curve) => curve.map(([x, y]) => [x, Number((1 - y).toFixed(6))]),
};

/**
 * Edits what drives each channel of the chosen brush: the factors, and the curve of each. It floats over the canvas,
 * and every change applies at once, so the user can draw beside it.
 */
export class MappingEditor implements PanelContent {
  readonly name = "mapping editor";
  readonly floating = true;
  showing = false;
  readonly #channels = new Scroller(36);
  readonly #sources = new Scroller(BUTTON + 4);
  readonly #preview: ToolPreview;
  readonly #graph = new CurveGraph(() => this.#factor?.curve ?? STRAIGHT, (curve) => this.#setCurve(curve));
  #chosenChannel = "width";
  #chosenFactor = 0;
  /** Whether the list of sources shows in place of the curve, to add a factor. */
  #adding = false;

  /** @param area The part of the window that the canvas has. */
  constructor(readonly window: Window, readonly area: () => Rect) {
    this.#preview = new ToolPreview(window);
  }

  toggle(): void {
    this.showing = !this.showing;
    this.window.wake();
  }

  place(): Rect | undefined {
    const { window } = this;
    if (!this.showing || window.busy) return undefined;
    const area = this.area();
    const [width, height] = [Math.min(WIDTH, window.width - 24), Math.min(HEIGHT, area.height + 24)];
    return rect(area.x - 12, area.y + area.height + 12 - height, width, height);
  }

  state(): unknown[] {
    const { params, mappings, color } = this.window.host.tools;
    return [params, mappings, color, this.#preview.revision];
  }

  remember(): () => unknown {
    const { document, host, host: { tools: { mappings } } } = this.window;
    return () => {
      if (!host.disposed) host.setTools({ mappings });
      document.changed.emit();
    };
  }

  paint(ui: Ui): void {
    const { pad } = SIZES;
    const [width, height] = [Math.round(ui.width), Math.round(ui.height)];
    ui.text("Mappings", pad, TITLE / 2 + 1, { size: 14, bold: true });
    this.#paintCross(ui, rect(width - 36, 7, 28, 28), () => this.toggle());
    const list = rect(6, TITLE, Math.min(LIST, width / 4), height - TITLE - 8);
    this.#channels.paint(ui, list, this.window.host.brush.channels, (channel, row) => this.#paintRow(ui, channel, row));

    const left = list.x + list.width + pad;
    const room = width - left - pad;
    const preview = height > 300 ? rect(left, height - pad - PREVIEW, room, PREVIEW) : undefined;
    const top = TITLE + BUTTON + 18;
    const middle = rect(left, top, room, (preview?.y ?? height) - top - 8);
    this.#paintFactors(ui, rect(left, TITLE, room, BUTTON));
    if (this.#adding || !this.#factor) this.#paintSources(ui, middle);
    else this.#paintCurve(ui, middle, this.#factor);
    if (preview) this.#preview.paint(ui, preview);
  }

  /** The brush may have changed to one that lacks the channel that was chosen. */
  get #channel(): string {
    return this.window.host.brush.channels.includes(this.#chosenChannel) ? this.#chosenChannel : "width";
  }

  get #factors(): FactorKey[] {
    return factorsOf(this.window.host, this.#channel) ?? [];
  }

  get #index(): number {
    return Math.min(this.#chosenFactor, this.#factors.length - 1);
  }

  get #factor(): FactorKey | undefined {
    return this.#factors[this.#index];
  }

  #select(channel: string, factor: number): void {
    [this.#chosenChannel, this.#chosenFactor, this.#adding, this.#graph.selected] = [channel, factor, false, undefined];
  }

  #setFactors(factors: readonly FactorKey[]): Promise<void> {
    return this.window.document.apply(changeFactors(this.window.host, this.#channel, factors));
  }

  #setCurve(curve: Curve): Promise<void> | undefined {
    return this.#factor && this.#setFactors(this.#factors.with(this.#index, { key: this.#factor.key, curve }));
  }

  #paintRow(ui: Ui, channel: string, row: Rect): void {
    const hot = ui.zone(row, { click: () => this.#select(channel, 0) });
    if (hot || channel === this.#channel) ui.box(row, channel === this.#channel ? COLORS.chosen : COLORS.hover, 5);
    const name = this.window.host.brush.mappings[channel] ?? "none";
    const fit = row.width - 20;
    ui.text(channel.replaceAll("_", " "), row.x + 8, row.y + 12, { fit });
    const style = { fit, size: 10, color: name === "none" ? COLORS.faint : COLORS.accent };
    ui.text(name === "none" ? "not mapped" : name.replaceAll("*", " × "), row.x + 8, row.y + 26, style);
  }

  /** A tab for each factor, with a cross that removes it, and a button that adds another. */
  #paintFactors(ui: Ui, { x, y, width, height }: Rect): void {
    const factors = this.#factors;
    if (!factors.length) {
      const isProgram = !factorsOf(this.window.host, this.#channel);
      const text = isProgram ? "A program maps this channel. Replace that with:" : "Choose what drives this channel:";
      return void ui.text(text, x, y + height / 2, { color: COLORS.dim, fit: width });
    }
    const canAdd = factors.length < MAX_FACTORS;
    const most = (width - (canAdd ? 84 : -6)) / factors.length - 6;
    factors.forEach(({ key }, index) => {
      const tab = rect(x, y, Math.min(ui.measure(key) + 40, most), height);
      ui.box(tab, index === this.#index && !this.#adding ? "#33507f" : COLORS.line, 6);
      if (ui.zone(tab, { click: () => this.#select(this.#channel, index) })) ui.box(tab, COLORS.hover, 6);
      ui.text(key, x + 9, y + height / 2, { fit: tab.width - 34 });
      this.#paintCross(ui, rect(x + tab.width - height, y, height, height), () => {
        this.#select(this.#channel, 0);
        return this.#setFactors(this.#factors.toSpliced(index, 1));
      });
      x += tab.width + 6;
    });
    const label = this.#adding ? "Cancel" : "Multiply…";
    if (canAdd) paintButton(ui, rect(x, y, 78, height), label, () => this.#adding = !this.#adding);
  }

  #paintSources(ui: Ui, area: Rect): void {
    const sources = sourcesFor(this.window.host, this.#channel);
    const columns = Math.max(Math.floor(area.width / 110), 1);
    const rows = Array.from({ length: Math.ceil(sources.length / columns) }, (_, row) => row * columns);
    const step = (area.width + 4) / columns;
    this.#sources.paint(ui, { ...area, width: area.width + 12 }, rows, (first, row) => {
      sources.slice(first, first + columns).forEach(({ key, help }, column) => {
        const add = () => {
          this.#select(this.#channel, this.#factors.length);
          return this.#setFactors([...this.#factors, { key }]);
        };
        const place = rect(row.x + column * step, row.y, step - 4, BUTTON);
        paintButton(ui, place, key, add, { once: true, enter: () => help && this.window.notice(`${key}: ${help}`) });
      });
    });
  }

  #paintCurve(ui: Ui, area: Rect, { key, curve = STRAIGHT }: FactorKey): void {
    const graph = rect(area.x + 34, area.y, Math.max(area.width - BUTTONS - 52, 20), Math.max(area.height - 24, 20));
    const [right, bottom] = [graph.x + graph.width, graph.y + graph.height];
    const style = { size: 10, color: COLORS.dim };
    const [low, high] = this.#range;
    ui.text(high, graph.x - 10, graph.y + 4, { ...style, align: "right", fit: 34 });
    ui.text(low, graph.x - 10, bottom - 4, { ...style, align: "right", fit: 34 });
    ui.text("0", graph.x, bottom + 15, { ...style, align: "center" });
    ui.text("1", right, bottom + 15, { ...style, align: "center" });
    const point = curve[this.#graph.selected ?? -1];
    const caption = point ? `${key} ${point[0]} gives ${point[1]}` : key;
    ui.text(caption, graph.x + graph.width / 2, bottom + 15, { ...style, align: "center", fit: graph.width - 30 });
    this.#graph.paint(ui, graph);

    const step = Math.min(BUTTON + 4, area.height / 5);
    const place = (row: number) => rect(area.x + area.width - BUTTONS, area.y + row * step, BUTTONS, step - 4);
    Object.entries(SHAPES).forEach(([label, reshape], row) =>
      paintButton(ui, place(row), label, () => {
        this.#graph.selected = undefined;
        return this.#setCurve(reshape(this.#graph.read()));
      })
    );
    paintButton(ui, place(4), "Delete point", this.#graph.canDelete ? () => this.#graph.deleteSelected() : undefined);
  }

  /** What the bottom and the top of the graph mean for the channel. */
  get #range(): [low: string, high: string] {
    const channel = this.#channel;
    if (channel === "hue") return ["0°", "360°"];
    if (["width", "alpha", "saturation", "value"].includes(channel)) return ["0%", "100%"];
    const { min, max } = fullParam(this.window.host.brush.specs[channel]);
    return [`${Number(min!.toPrecision(3))}`, `${Number(max!.toPrecision(3))}`];
  }

  #paintCross(ui: Ui, area: Rect, click: () => unknown): void {
    const [x, y] = [area.x + area.width / 2, area.y + area.height / 2];
    const color = ui.zone(area, { click, once: true }) ? COLORS.text : COLORS.dim;
    for (const way of [-4, 4]) ui.line([[x - 4, y - way], [x + 4, y + way]], color);
  }
}

/** A button that is greyed out if it has no `click`. */
function paintButton(ui: Ui, area: Rect, label: string, click?: () => unknown, more: ZoneHandlers = {}): void {
  ui.box(area, click ? COLORS.line : COLORS.panel, 6);
  if (click && ui.zone(area, { click, ...more })) ui.box(area, COLORS.hover, 6);
  const style = { align: "center", color: click ? COLORS.text : COLORS.faint, fit: area.width - 8 } as const;
  ui.text(label, area.x + area.width / 2, area.y + area.height / 2, style);
}
