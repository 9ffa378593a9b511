// The actions that every window has. A window with panels adds those that show and hide them.
import { fullParam } from "../plugins/params.ts";
import { clamp } from "../render/color.ts";
import type { Action } from "./actions.ts";
import type { DocumentSession } from "./document/session.ts";
import { TabletMenu } from "./tablet_menu.ts";
import type { Window } from "./window.ts";

/** An action's id, label and shortcut, what it does, and when it is enabled or ticked. */
type Row = [id: string, label: string, shortcut: string | undefined, run: () => unknown, more?: Partial<Action>];

/** Adds some rows to one menu. */
export function addMenu(window: Window, menu: string, rows: readonly Row[]): void {
  for (const [id, label, shortcut, run, more] of rows) window.actions.add({ id, label, menu, shortcut, run, ...more });
}

/** Adds the actions of the File, Edit, View, Brush and Tablet menus. */
export function addStandardActions(window: Window, session: DocumentSession): void {
  const { view, platform } = window;
  const middle = () => {
    const { x, y, width, height } = window.overlay?.area ?? window.root;
    return { x: x + width / 2, y: y + height / 2 };
  };
  // Nothing may change or save the drawing while it is being recovered.
  const when = (condition: () => boolean) => ({ enabled: () => !window.busy && condition() });
  const idle = when(() => true);
  const asking = when(() => session.prompts !== undefined);
  const sized = when(() => sizeOf(window) !== undefined);

  addMenu(window, "File", [
    ["file.new", "New", "Ctrl+N", () => session.startAgain(), idle],
    ["file.open", "Open…", "Ctrl+O", () => session.open(), asking],
    ["file.save", "Save", "Ctrl+S", () => session.save(), idle],
    ["file.save-as", "Save as…", "Ctrl+Shift+S", () => session.save(true), asking],
    [
      "file.recover",
      "Recover…",
      undefined,
      () => session.recover(),
      when(() => Boolean(session.prompts && session.recovery)),
    ],
    ["file.quit", "Quit", "Ctrl+Q", () => session.quit()],
  ]);
  addMenu(window, "Edit", [
    ["edit.undo", "Undo", "Ctrl+Z", () => window.document.apply({ do: "undo" }), when(() => window.host.canUndo)],
    ["edit.redo", "Redo", "Ctrl+Shift+Z", () => window.document.apply({ do: "redo" }), when(() => window.host.canRedo)],
  ]);
  addMenu(window, "View", [
    ["view.zoom-in", "Zoom in", "+", () => view.pinch(middle(), Math.SQRT2)],
    ["view.zoom-out", "Zoom out", "-", () => view.pinch(middle(), Math.SQRT1_2)],
    ["view.turn-left", "Turn left", ",", () => view.pinch(middle(), 1, -15)],
    ["view.turn-right", "Turn right", ".", () => view.pinch(middle(), 1, 15)],
    ["view.actual-size", "Actual size", "1", () => view.pinch(middle(), 1 / view.zoom, -view.angle)],
    ["view.fit", "Fit the window", "0", () => window.layOut(true)],
    ["view.full-screen", "Full screen", "F11", () => platform.setFullScreen?.(!platform.state.fullScreen), {
      enabled: () => platform.setFullScreen !== undefined,
      checked: () => platform.state.fullScreen === true,
    }],
  ]);
  addMenu(window, "Brush", [
    ["brush.larger", "Larger", "]", () => resize(window, 1), sized],
    ["brush.smaller", "Smaller", "[", () => resize(window, -1), sized],
    ["brush.repaint", "Repaint the last stroke", "R", () => window.document.repaint(), idle],
  ]);
  new TabletMenu(window);
  addMenu(window, "Tablet/Input", [
    ["tablet.compress", "Compress moves", undefined, () => window.host.compress = !window.host.compress, {
      checked: () => window.host.compress,
    }],
  ]);
}

/** The param that says how large the brush is. MyPaint's is a logarithm. */
function sizeOf({ host }: Window): string | undefined {
  const { params } = host.brush;
  return ["size", "radius", "radius_logarithmic"].find((name) => typeof params[name] === "number");
}

function resize(window: Window, way: 1 | -1): Promise<void> {
  const { document } = window;
  const { specs, params } = window.host.brush;
  const name = sizeOf(window)!;
  const { min = -Infinity, max = Infinity, integer } = fullParam(specs[name]);
  const old = params[name] as number;
  const exact = name === "radius_logarithmic" ? old + way * Math.log(1.25) : old * 1.25 ** way;
  const size = clamp(integer ? Math[way > 0 ? "ceil" : "floor"](exact) : Number(exact.toPrecision(3)), min, max);
  return document.setParam(name, size);
}
