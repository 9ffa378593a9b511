import { basename, dirname, extname, join, resolve } from "@std/path";
import { describeFileError } from "../../environment/file_errors.ts";
import type { KeyInput } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import { pictureFormat } from "../../export/pictures.ts";
import type { DialogBody } from "./dialog_body.ts";
import { COLORS } from "./theme.ts";
import { rect, type Ui } from "./ui.ts";
import { Scroller, TextField } from "./widgets.ts";

const PICTURE = /\.(png|jpe?g|webp|gif)$/i;

/** A folder's pictures and folders, and a line for a name or a whole path. */
export class FileChooser implements DialogBody {
  readonly width = 460;
  readonly height = 306;
  readonly #name = new TextField();
  readonly #list = new Scroller(26);
  #folder = "";
  /** A folder's name ends in a slash. */
  #entries: string[] = [];
  #problem = "";

  constructor(readonly purpose: "Open" | "Save", start?: string) {
    this.#enter(resolve(start ? dirname(start) : "."));
    if (purpose === "Save") Object.assign(this.#name, { text: basename(start ?? "drawing.png"), selected: true });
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
    const path = this.purpose === "Save" && !extname(typed) ? `${typed}.png` : typed;
    try {
      if (this.purpose === "Save") pictureFormat(basename(path));
      Deno.statSync(this.purpose === "Save" ? dirname(path) : path);
      return { path, exists: statOf(path) !== undefined };
    } catch (error) {
      this.#problem = messageOf(describeFileError(error));
    }
  }

  key(input: KeyInput): boolean {
    this.#problem = "";
    return this.#name.type(input);
  }

  paint(ui: Ui, x: number, y: number): void {
    const { width } = this;
    ui.text(this.#folder, x, y + 6, { color: COLORS.dim, fit: width });
    ui.box(rect(x, y + 22, width, 226), COLORS.well, 6);
    this.#list.paint(ui, rect(x, y + 26, width, 218), this.#entries, (entry, row) => {
      const folder = entry.endsWith("/");
      const click = () => folder ? this.#enter(join(this.#folder, entry)) : this.#name.text = entry;
      const lit = entry === this.#name.text ? COLORS.chosen : ui.zone(row, { click }) ? COLORS.hover : undefined;
      if (lit) ui.box(rect(x + 4, row.y, width - 8, row.height), lit, 4);
      if (folder) ui.box(rect(x + 12, row.y + 7, 7, 4), COLORS.accent, 1);
      ui.box(rect(x + 12, row.y + 9, 14, 10), folder ? COLORS.accent : COLORS.faint, 2);
      ui.text(folder ? entry.slice(0, -1) : entry, x + 36, row.y + row.height / 2, { fit: width - 56 });
    });
    this.#name.paint(ui, rect(x, y + 258, width, 30), true);
    ui.text(this.#problem, x, y + 302, { color: COLORS.danger, size: 11, fit: width });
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

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
