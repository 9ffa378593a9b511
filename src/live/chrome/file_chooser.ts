import { basename, dirname, extname, join, resolve } from "@std/path";
import { attempt } from "../../environment/errors.ts";
import { describeFileError, fileErrorKind } from "../../environment/file_errors.ts";
import type { KeyInput } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import { outputFormat } from "../../export/formats.ts";
import { documentFormat } from "../../export/pictures.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { FilePurpose } from "../prompts.ts";
import type { Window } from "../window.ts";
import type { DialogBody } from "./dialog_body.ts";
import { graphemesOf } from "./text_edit.ts";
import { TextField } from "./text_field.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { Scroller } from "./widgets.ts";

const PICTURE = /\.(png|jpe?g|webp|gif|ora|psd)$/i;

/** A folder's pictures and folders, and a line for a name or a whole path. */
export class FileChooser implements DialogBody {
  readonly width = 460;
  readonly #name: TextField;
  readonly #list = new Scroller(26);
  #folder = "";
  /** A folder's name ends in a slash. */
  #entries: string[] = [];
  #problem = "";

  constructor(window: Window, readonly purpose: FilePurpose, start?: string) {
    this.#name = new TextField(window);
    // The document's folder may have gone since it was opened.
    let folder = resolve(start ? dirname(start) : ".");
    while (!statOf(folder)?.isDirectory && folder !== dirname(folder)) folder = dirname(folder);
    this.#enter(folder);
    if (purpose !== "Open") this.#name.text = basename(start ?? "drawing.png");
    this.#name.selectAll();
  }

  heightAt(): number {
    return 306;
  }

  state(): unknown[] {
    return [this.#name.revision];
  }

  /**
   * Returns the file that was typed. If that is a folder it opens the folder, and if it cannot be used it shows why.
   */
  choose(): { path: string; exists: boolean } | undefined {
    const typed = resolve(this.#folder, this.#name.text.trim().replace(/^~(?=\/|$)/, Deno.env.get("HOME") ?? "~"));
    if (statOf(typed)?.isDirectory) {
      this.#name.text = "";
      return void this.#enter(typed);
    }
    const path = this.purpose !== "Open" && !extname(typed) ? `${typed}.png` : typed;
    try {
      const missing = missingFolder(dirname(path));
      if (missing) return void (this.#problem = `There is no folder "${missing}"; make it, or choose another`);
      if (this.purpose === "Save") documentFormat(basename(path));
      else if (this.purpose === "Export") outputFormat(basename(path), ["pixels", "layers", "vectors"]);
      else Deno.statSync(path);
      return { path, exists: statOf(path) !== undefined };
    } catch (error) {
      this.#problem = messageOf(describeFileError(error));
    }
  }

  key(input: KeyInput): boolean {
    const { text } = this.#name;
    const used = this.#name.type(input) || this.#list.key(input);
    if (this.#name.text !== text) this.#problem = "";
    return used;
  }

  paint(ui: Ui, { x, y, width, height }: Rect, accept: () => void): void {
    const bottom = y + height;
    ui.text(fitPath(ui, this.#folder, width), x, y + 6, { color: COLORS.dim });
    ui.box(rect(x, y + 22, width, height - 80), COLORS.well, 6);
    this.#list.paint(ui, rect(x, y + 26, width, height - 88), this.#entries, (entry, row) => {
      const folder = entry.endsWith("/");
      const chosen = entry === this.#name.text;
      const click = (clicks: number) => {
        if (folder) this.#enter(join(this.#folder, entry));
        else if (chosen && clicks > 1) accept();
        else this.#name.text = entry;
      };
      const hot = ui.zone(row, { click, once: folder });
      const lit = chosen ? COLORS.chosen : hot ? COLORS.hover : undefined;
      if (lit) ui.box(rect(x + 4, row.y, width - 8, row.height), lit, 4);
      if (folder) ui.box(rect(x + 12, row.y + 7, 7, 4), COLORS.accent, 1);
      ui.box(rect(x + 12, row.y + 9, 14, 10), folder ? COLORS.accent : COLORS.faint, 2);
      ui.text(folder ? entry.slice(0, -1) : entry, x + 36, row.y + row.height / 2, { fit: width - 56 });
    });
    this.#name.paint(ui, rect(x, bottom - 48, width, 30), true);
    const style = { color: COLORS.danger, size: 11, fit: width };
    const [first, ...rest] = ui.wrap(this.#problem, width, style);
    ui.text(first, x, bottom - 7, style);
    ui.text(rest.join(""), x, bottom + 7, style);
  }

  #enter(folder: string): void {
    try {
      const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => !name.startsWith("."));
      names.sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
      const folders = names.filter((name) => statOf(join(folder, name))?.isDirectory).map((name) => `${name}/`);
      this.#entries = ["../", ...folders, ...names.filter((name) => PICTURE.test(name))];
      [this.#folder, this.#problem] = [resolve(folder), ""];
      this.#list.reveal(0);
    } catch (error) {
      this.#problem = describeFileError(error);
    }
  }
}

/** The name of the first folder of a path that is missing or is a file. Throws if that cannot be found out. */
function missingFolder(path: string): string | undefined {
  try {
    if (Deno.statSync(path).isDirectory) return undefined;
  } catch (error) {
    if (fileErrorKind(error) !== "missing") throw error;
  }
  return (path === dirname(path) ? undefined : missingFolder(dirname(path))) ?? basename(path);
}

/** A path that is too wide loses its start, since its end says most about where it is. */
function fitPath(ui: Ui, path: string, width: number): string {
  const kept = graphemesOf(path);
  for (let cut = 4; cut < kept.length && ui.measure(path) > width; cut += 4) path = `…${kept.slice(cut).join("")}`;
  return path;
}

function statOf(path: string): Deno.FileInfo | undefined {
  return attempt(() => Deno.statSync(path));
}
