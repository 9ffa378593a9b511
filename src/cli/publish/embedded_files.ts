// Gives the files that a page embeds new paths, which work as the real ones do but do not tell where those are.
import { Buffer } from "node:buffer";
import { basename, dirname, relative, resolve } from "@std/path";
import * as posix from "../../../std/path_posix.ts";
import { brushFolders } from "../../../plugins/brushes/mypaint/folders.ts";
import { attempt } from "../../environment/errors.ts";
import { decodeText } from "../../input/text.ts";
import { files } from "../../plugins/files.ts";
import { isPresetKey, readPreset } from "../../plugins/presets/chain.ts";
import type { Registry } from "../../plugins/registry.ts";
import { contains } from "../sandbox/paths.ts";
import type { EmbeddedFiles } from "./page/types.ts";

/**
 * The embedded files keep their places in one tree of folders. A folder keeps its name only if a relative path could
 * spell it: if it is below the working folder, a module's folder or a folder of brushes, or if the code names it. Any
 * other gets a number.
 */
export class FileEmbedder {
  readonly #roots: string[];
  readonly #numbers = new Map<string, number>();

  /** @param modules The script's path, and those of the modules that ask where they are. */
  constructor(
    readonly contents: ReadonlyMap<string, Uint8Array>,
    readonly modules: readonly string[],
    readonly code: string,
  ) {
    const home = files.variable("HOME") ?? files.variable("USERPROFILE");
    const folders = [".", ...modules.map((path) => dirname(path)), ...brushFolders()].map((folder) => resolve(folder));
    // Below a folder that holds the home folder are the user's name and more.
    this.#roots = folders.filter((folder) => folder !== dirname(folder) && !(home && isBelow(folder, home)));
  }

  /** What the worker needs. @param located The modules that ask where they are. */
  pack(located: readonly string[], registry: Registry): EmbeddedFiles {
    const paths = [...this.contents.keys()].sort();
    const holdsOne = (folder: string) => paths.some((path) => isBelow(folder, path));
    return {
      workingFolder: this.#place(resolve(".")),
      modules: located.map((path) => URL.canParse(path) && !files.kindOf(path) ? "/remote" : this.#placeFile(path)),
      codeFolders: paths.length ? [...new Set(this.modules.map((path) => this.#place(dirname(path))))] : [],
      brushFolders: brushFolders().map((folder) => resolve(folder)).filter(holdsOne).map((folder) =>
        this.#place(folder)
      ),
      contents: Object.fromEntries(
        paths.map((path) => [this.#placeFile(path), Buffer.from(this.#bytesOf(path, registry)).toString("base64")]),
      ),
    };
  }

  /** A flag's or a param's value as the page must have it. It changes only if it names something that is embedded. */
  rewrite<Value>(value: Value): Value | string {
    if (typeof value !== "string" || !value) return value;
    const whole = attempt(() => resolve(value)) ?? "";
    const embedded = [...this.contents.keys()];
    // The value may be a member of a file, as `set.abr/NAME` is, or a pack's folder or one of its brushes.
    const file = embedded.find((path) => contains(path, whole));
    const isPack = embedded.some((path) => path === `${whole}.myb` || (isBelow(whole, path) && path.endsWith(".myb")));
    if (!file && !(isPack && /[\\/]/.test(value))) return value;
    const placed = file
      ? this.#placeFile(file) + whole.slice(file.length).replaceAll("\\", "/")
      : this.#placeFile(whole);
    const path = posix.relative(this.#place(resolve(".")), placed);
    return isPack && !path.includes("/") ? `./${path}` : path;
  }

  /** Each value of some params, rewritten. */
  rewriteAll<Values extends object>(values: Values): Values {
    return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, this.rewrite(value)])) as Values;
  }

  /** A preset may name its brush file by a whole path. */
  #bytesOf(path: string, registry: Registry): Uint8Array {
    const bytes = this.contents.get(path)!;
    const brush = isPresetKey(path) ? attempt(() => readPreset(path, registry).preset.brush) : undefined;
    if (!brush || resolve(brush) !== brush) return bytes;
    const placed = posix.resolve(this.#place(resolve(".")), this.rewrite(brush));
    return new TextEncoder().encode(JSON.stringify({ ...JSON.parse(decodeText(bytes)), brush: placed }));
  }

  #placeFile(path: string): string {
    return posix.join(this.#place(dirname(path)), basename(path));
  }

  #place(folder: string): string {
    if (folder === dirname(folder)) return "/";
    const name = basename(folder);
    const isWritten = ["/", '"', "`"].some((before) => this.code.includes(`${before}${name}/`));
    const keepsName = isWritten || this.#roots.some((root) => isBelow(root, folder));
    if (!keepsName && !this.#numbers.has(folder)) this.#numbers.set(folder, this.#numbers.size + 1);
    return posix.join(this.#place(dirname(folder)), keepsName ? name : `_${this.#numbers.get(folder)}`);
  }
}

function isBelow(folder: string, path: string): boolean {
  return relative(folder, path) !== "" && contains(folder, path);
}
