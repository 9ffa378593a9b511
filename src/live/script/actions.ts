// The Script menu.
import { basename, extname } from "@std/path";
import { files } from "../../plugins/files.ts";
import type { Prompts } from "../prompts.ts";
import { addMenu } from "../standard_actions.ts";
import type { Window } from "../window.ts";
import type { ScriptControls } from "./controls.ts";

/** A script that a window shows. */
export interface ShownScript {
  readonly controls: ScriptControls;
  /** Draws it afresh into a file, with the controls' settings and resolution. */
  export(path: string): Promise<void>;
}

/** Adds the actions that step through seeds, reset the params and export a print. */
export function addScriptActions(window: Window, script: ShownScript, prompts: Prompts | undefined): void {
  const { controls } = script;
  let isExporting = false;
  const withSeed = (change: () => void) => () => {
    change();
    window.notice(`Seed ${controls.settings.seed}`);
  };
  async function exportPrint(): Promise<void> {
    const suggested = unusedName(controls);
    const path = prompts ? await prompts.chooseFile("Export", suggested) : suggested;
    if (!path) return;
    window.notice(`Drawing ${path} at ${controls.dpi} dpi…`);
    const note = window.document.strokes > 0 ? ", without the strokes that were added by hand" : "";
    isExporting = true;
    const exporting = script.export(path).finally(() => isExporting = false);
    // Quitting waits for it, as it does for any other save.
    window.cleanUp.defer(async () => {
      if (isExporting) window.status.say(`finishing ${path}; Ctrl+C gives up`);
      await exporting.catch(() => {});
    });
    await exporting;
    window.status.succeed(`Saved ${path}${note}`);
  }
  addMenu(window, "Script", [
    ["script.next-seed", "Next seed", "N", withSeed(() => controls.nextSeed())],
    ["script.previous-seed", "Previous seed", "Shift+N", withSeed(() => controls.previousSeed())],
    ["script.random-seed", "Random seed", "G", withSeed(() => controls.randomSeed())],
    ["script.reset", "Reset the params", undefined, () => controls.setParams({}), {
      enabled: () => controls.hasChanges,
    }],
    ["script.export", "Export for print…", "Ctrl+E", exportPrint, { enabled: () => !isExporting }],
  ]);
}

/** A name for an export that no file in the working folder has, such as `reeds-7.png`. */
function unusedName({ path, settings }: ScriptControls): string {
  const stem = `${basename(path, extname(path))}-${String(settings.seed).replace(/[^\w-]/g, "_").slice(0, 40)}`;
  for (let count = 1;; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ""}.png`;
    if (!files.kindOf(name)) return name;
  }
}
