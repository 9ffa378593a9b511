import type { Window } from "../window.ts";
import type { Dialogs } from "./dialogs.ts";
import { COLORS } from "./theme.ts";

const GESTURES: [string, string][] = [
  ["Pan", "Wheel, Space+drag, two fingers"],
  ["Zoom", "Ctrl+wheel, pinch"],
  ["Turn", "Ctrl+Shift+wheel, twist"],
  ["Undo", "Two-finger tap"],
];
const [COLUMN, GAP, ROW] = [280, 36, 23];

/** Lists every shortcut in the table of actions, and the gestures. */
export async function showShortcuts({ actions }: Window, dialogs: Dialogs): Promise<void> {
  const keys = [...actions].flatMap(({ label, shortcut }) => shortcut ? [[label.replace("…", ""), shortcut]] : []);
  const rows = [...keys, ...GESTURES];
  const perColumn = Math.ceil(rows.length / 2);
  await dialogs.show("Shortcuts", {
    width: 2 * COLUMN + GAP,
    height: perColumn * ROW,
    paint: (ui, left, top) =>
      rows.forEach(([label, how], index) => {
        const [x, y] = [left + Math.floor(index / perColumn) * (COLUMN + GAP), top + (index % perColumn + 0.5) * ROW];
        const taken = ui.text(how, x + COLUMN, y, { align: "right", color: COLORS.dim });
        ui.text(label, x, y, { fit: COLUMN - taken - 8 });
      }),
  }, ["Close"]);
}

/** Says what this is, and what it paints with. */
export async function showAbout({ host }: Window, dialogs: Dialogs): Promise<void> {
  const { version } = await (await fetch(new URL("../../../deno.json", import.meta.url))).json();
  const text = "A scriptable host for pen input. Brushes, mappings and gestures are TypeScript plugins, and " +
    `reload as you save them.\n\nDeno ${Deno.version.deno}, painting on the ${host.backend} back end.`;
  await dialogs.ask(`nibhost ${version}`, text, ["Close"]);
}
