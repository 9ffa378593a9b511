// Lays out a swatch sheet: a row for each brush, and a column for each trial.
import { type Box, type ColorLike, createHost, type Host, type Params, paths } from "../../../mod.ts";
import { isDark, printBars, printLabel, printRule } from "./print.ts";
import { perform, TRIALS } from "./trials.ts";

/** One brush on the sheet. */
export interface Swatch {
  key: string;
  help: string;
  params: Partial<Params>;
  /** Shown in place of its name. */
  title?: string;
  /** Shown under its name, in place of its key or help. */
  remark?: string;
  /** For a row that shows another kind of plugin at work on the brush: puts it to use, and returns what ends that. */
  start?(host: Host): Promise<() => Promise<void>>;
  /** By default, one that suits the brush and the background. */
  color?: ColorLike;
}

const MARGIN = 20;
const LABEL_WIDTH = 200;
const CELL = { width: 280, height: 112 };
const HEADER_HEIGHT = 52;

/** A typical colour for each natural medium. */
const USUAL_COLORS = new Map([
  ["pencil", "#26262b"],
  ["charcoal", "#151414"],
  ["ink", "#12131c"],
  ["technical-pen", "#12131c"],
  ["calligraphy", "#3b2314"],
  ["highlighter", "#ff4fa7"],
  ["pastel", "#1f8f9c"],
  ["felt-marker", "#1787d4"],
]);

/** The size of a sheet of so many brushes, in canvas pixels. */
export function sheetSize(rows: number): { width: number; height: number } {
  return { width: 2 * MARGIN + LABEL_WIDTH + TRIALS.length * CELL.width, height: HEADER_HEIGHT + rows * CELL.height };
}

/** Paints a sheet on a host of {@linkcode sheetSize}. `plugins` are those that the host was made with. */
export async function paintSheet(host: Host, swatches: readonly Swatch[], plugins: readonly string[]): Promise<void> {
  for (const [column, { title, caption }] of TRIALS.entries()) {
    await printLabel(host, inset({ ...cell(0, column), y: 0, height: HEADER_HEIGHT }, 30, 0), title, caption);
  }
  // Whatever fails here fails on the sheet too, and is reported from there.
  await using scrap = await createHost({ ...CELL, background: "transparent", plugins, onError() {}, onNotice() {} });

  for (const [row, swatch] of swatches.entries()) {
    const { key, help, params, color } = swatch;
    const { y, height } = cell(row, 0);
    host.setClip(null);
    printRule(host, { x: MARGIN, y, width: host.width - 2 * MARGIN, height });
    // A family's members all have the same help, and their keys are long.
    const name = key.slice(key.lastIndexOf("/") + 1);
    const note = swatch.remark ?? (name === key ? help : key.split("/").slice(-3).join("/"));
    await printLabel(host, { x: MARGIN, y, width: LABEL_WIDTH, height }, swatch.title ?? name, note);

    const needsPaint = !await paintsOnItsOwn(scrap, swatch);
    await host.setBrush(key, params);
    host.setColor(color ?? (isDark(host) ? "#f1e9d6" : USUAL_COLORS.get(key) ?? "#1d4fb8"));
    const stop = await swatch.start?.(host);
    TRIALS.forEach((trial, column) => {
      const box = cell(row, column);
      host.setClip([paths.rect(box.x, box.y + 1, box.width, box.height - 1)]);
      if (needsPaint || trial.overPaint) printBars(host, inset(box, 55, 10), needsPaint ? 6 : 3);
      perform(trial, inset(box, 30, 33), host.pen());
    });
    await host.settle();
    await stop?.();
  }
}

/** Whether a brush marks blank paper. An eraser or a smudge does not. */
async function paintsOnItsOwn(scrap: Host, { key, params }: Swatch): Promise<boolean> {
  scrap.clear();
  await scrap.setBrush(key, params);
  perform(TRIALS[0], inset({ x: 0, y: 0, ...CELL }, 30, 33), scrap.pen());
  return (await scrap.grab()).data.some((value, i) => i % 4 === 3 && value > 8);
}

function cell(row: number, column: number): Box {
  return { x: MARGIN + LABEL_WIDTH + column * CELL.width, y: HEADER_HEIGHT + row * CELL.height, ...CELL };
}

function inset({ x, y, width, height }: Box, across: number, down: number): Box {
  return { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
}
