// Merges a picture's settings into a command line. The picture may be anybody's, so whatever in it names a file is set
// aside as a file that the command line must give.
import type { LoadedScript } from "../../../mod.ts";
import { outputFormat } from "../../export/formats.ts";
import { isPlot } from "../../export/plotter/options.ts";
import { takesBleed } from "../../export/print_options.ts";
import { InputError, show } from "../../input/errors.ts";
import { allows, describeParam, fullParam } from "../../plugins/params.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { Call, FlagValues } from "../command.ts";
import { namesFile, valueNamesFile } from "./files.ts";
import { isSettingInUse, nameOf, ownerOf, splitValue, STORED_FLAGS } from "./flags.ts";
import type { StoredPicture, UsedFile } from "./record.ts";

/** What `--without` can name beside the stored flags. */
const OTHER_SETTINGS = ["seed", "param", "title"];

/** Works out which of a picture's settings apply to one command line. */
export class SettingsMerge {
  readonly #path: string;
  readonly #changes: Record<string, FlagValues> = { from: false, without: false };
  /** The flags that are passed over, though the user has not asked for that. */
  readonly #unused = new Set<string>();
  #files: UsedFile[] = [];

  /** @param format The picture's format. */
  constructor(
    readonly call: Call,
    readonly script: LoadedScript,
    readonly stored: StoredPicture,
    readonly format: string,
    readonly warn: (text: string) => void,
  ) {
    this.#path = call.required("from");
    const known = [...OTHER_SETTINGS, ...STORED_FLAGS.keys()];
    const unknown = call.list("without").find((flag) => !known.includes(flag));
    if (unknown) throw call.wrong(`--without takes a setting's flag, not ${show(unknown)}: ${suggest(unknown, known)}`);
  }

  /** Returns the whole command line, and the files that the settings in it were made with. */
  merge(): { call: Call; files: UsedFile[] } {
    const { call, stored: { flags, files, seed, title } } = this;
    this.#files = files.filter(({ flag }) => flag === "installed" || this.#applies(flag));
    for (const [flag, values] of Object.entries(flags)) if (this.#applies(flag)) this.#addFlag(flag, values);
    this.#dropParamsOfReplacedPlugins();
    if (this.#applies("param")) this.#addParams();
    if (this.#applies("seed") && !call.has("seed") && !call.has("seeds")) this.#changes.seed = [seed];
    if (title && this.#applies("title") && !call.has("title")) this.#changes.title = [title];
    if (this.#unused.size) {
      const list = [...this.#unused].map((flag) => `--${flag}`).join(", ");
      this.warn(`${this.#path} was made with ${list}, which ${this.#unused.size > 1 ? "do" : "does"} not apply here`);
    }
    return { call: call.with(this.#changes), files: this.#files };
  }

  #applies(flag: string): boolean {
    const { call } = this;
    if (call.list("without").includes(flag)) return false;
    if (OTHER_SETTINGS.includes(flag)) return true;
    if (flag === "frame") return this.#wantsOneFrame();
    if (flag === "intent" && !call.has("profile")) return false;
    if (STORED_FLAGS.has(flag) && Object.hasOwn(call.command.flags, flag) && this.#suitsOutput(flag)) return true;
    this.#unused.add(flag);
    return false;
  }

  /** A video, or another number of frames, asks for them all. */
  #wantsOneFrame(): boolean {
    const { call, stored } = this;
    const isFilm = call.has("output") && outputFormat(call.required("output")).kind === "film";
    const hasOtherCount = call.has("frames") && call.text("frames") !== String(stored.flags.frames);
    return !hasOtherCount && (!isFilm || call.has("time-lapse"));
  }

  #suitsOutput(flag: string): boolean {
    const path = this.call.text("output");
    if (path === undefined) return true;
    const { name, kind } = outputFormat(path);
    const plot = { plotter: this.call.has("plotter") || this.call.has("pens") };
    if (flag === "pens" && isPlot(name, plot)) return true;
    if (STORED_FLAGS.get(flag)!.ofFormat) return name === this.format;
    if (flag !== "bleed" && flag !== "crop-marks") return true;
    return takesBleed(path, plot) && !(kind === "layers" && flag === "crop-marks");
  }

  #addFlag(flag: string, values: readonly string[] | true): void {
    const { call, script } = this;
    const { value: takesValue, repeat } = call.command.flags[flag];
    const isPairs = STORED_FLAGS.get(flag)!.kind === "pairs";
    const isResolution = flag === "scale" || flag === "dpi";
    if (isResolution ? call.has("scale") || call.has("dpi") : call.has(flag) && !isPairs) return;
    const isSound = values === true
      ? !takesValue
      : takesValue && (repeat || values.length === 1) && (!isPairs || values.every((pair) => /^[^=]+=/.test(pair)));
    if (!isSound) throw this.#refuse(`--${flag} cannot be ${show(values)}; add --without ${flag}`);
    if (values === true) return void (this.#changes[flag] = true);

    const own = call.list(flag).map(nameOf);
    const kept = [];
    for (const text of values.filter((text) => !own.includes(nameOf(text)))) {
      const { key, value } = splitValue(flag, text);
      if (namesFile(flag, value, script.path)) this.#files.push({ flag, key, name: value });
      else kept.push(text);
    }
    this.#changes[flag] = [...kept, ...call.list(flag)];
  }

  /** Leaves out the stored `--set` values of a brush, a filter or a mapping that is no longer in use. */
  #dropParamsOfReplacedPlugins(): void {
    const { call, stored } = this;
    const merged = call.with(this.#changes);
    const brush = merged.text("brush");
    // A brush's file is taken for the same brush wherever it is now, and while it is yet to be given.
    const isSameBrush = this.#files.some(({ flag }) => flag === "brush")
      ? brush === undefined || namesFile("brush", brush, this.script.path)
      : !stored.files.some(({ flag }) => flag === "brush") &&
        (brush ?? "auto") === String(stored.flags.brush ?? "auto");
    const isInUse = (pair: string) => ownerOf(pair) ? isSettingInUse(pair, (flag) => merged.list(flag)) : isSameBrush;
    this.#changes.set = merged.list("set").filter((pair) => call.list("set").includes(pair) || isInUse(pair));
    this.#files = this.#files.filter(({ flag, key = "" }) => flag !== "set" || isInUse(key));
  }

  #addParams(): void {
    const { call, script } = this;
    const specs = script.params ?? {};
    this.#files = this.#files.filter(({ flag, key = "" }) => flag !== "param" || Object.hasOwn(specs, key));
    const own = [...call.pairs("param"), ...call.pairs("sweep")].map(([name]) => name);
    const pairs = [];
    for (const [name, value] of Object.entries(this.stored.params)) {
      if (!Object.hasOwn(specs, name)) {
        this.warn(`${this.#path} has the param ${name}, which ${script.path} does not; it is left out`);
        continue;
      }
      const { default: usual, choices } = fullParam(specs[name]);
      const isFile = this.#files.some(({ flag, key }) => flag === "param" && key === name);
      if (isFile || own.includes(name) || value === usual) continue;
      if (!allows(specs[name], value)) {
        const takes = `${script.path} now takes ${describeParam(specs[name])}`;
        throw this.#refuse(`it has ${name}=${show(value)}, and ${takes}; give another with --param`);
      }
      if (typeof value === "string" && !choices && valueNamesFile(value, script.path)) {
        this.#files.push({ flag: "param", key: name, name: value });
      } else pairs.push(`${name}=${value}`);
    }
    this.#changes.param = [...pairs, ...call.list("param")];
  }

  #refuse(cause: string): InputError {
    return new InputError(`Cannot take settings from ${this.#path}: ${cause}`);
  }
}
