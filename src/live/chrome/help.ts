import type { Window } from "../window.ts";
import type { Dialogs } from "./dialogs.ts";
import { COLORS } from "./theme.ts";
import { Scroller } from "./widgets.ts";

const GESTURES: [string, string][] = [
  ["Pan", "Wheel, Space+drag, two fingers"],
  ["Zoom", "Ctrl+wheel, pinch"],
  ["Turn", "Ctrl+Shift+wheel, twist"],
  ["Undo", "Two-finger tap"],
];
const [COLUMN, MIN_COLUMN, GAP, ROW] = [280, 240, 36, 23];

/** Lists every shortcut in the table of actions, and the gestures. */
export async function showShortcuts({ actions }: Window, dialogs: Dialogs): Promise<void> {
  const keys = [...actions].flatMap(({ label, shortcut }) => shortcut ? [[label.replace("…", ""), shortcut]] : []);
  const rows = [...keys, ...GESTURES];
  const list = new Scroller(ROW);
  const columnsAt = (width: number) => width < 2 * MIN_COLUMN + GAP ? 1 : 2;
  await dialogs.show("Shortcuts", {
    width: 2 * COLUMN + GAP,
    heightAt: (width) => Math.ceil(rows.length / columnsAt(width)) * ROW,
    paint(ui, area) {
      const columns = columnsAt(area.width);
      const [width, perColumn] = [(area.width + GAP) / columns - GAP, Math.ceil(rows.length / columns)];
      const lines = rows.slice(0, perColumn).map((_, line) => rows.filter((_, index) => index % perColumn === line));
      list.paint(ui, { ...area, width: area.width + 16 }, lines, (line, row) =>
        line.forEach(([label, how], column) => {
          const [x, y] = [row.x + column * (width + GAP), row.y + ROW / 2];
          const taken = ui.text(how, x + width, y, { align: "right", color: COLORS.dim, fit: width - 34 });
          ui.text(label, x, y, { fit: width - taken - 8 });
        }));
    },
    key: (input) => list.key(input),
  }, ["Close"]);
}

/** Says what this is, and what it paints with. */
export async function showAbout({ host }: Window, dialogs: Dialogs): Promise<void> {
  const { version } = await (await fetch(new URL("../../../deno.json", import.meta.url))).json();
  const text = "A scriptable host for pen input. Brushes, mappings and gestures are TypeScript plugins, and " +
    `reload as you save them.\n\nDeno ${Deno.version.deno}, painting on the ${host.backend} back end.`;
  await dialogs.ask(`nibhost ${version}`, text, ["Close"]);
}
