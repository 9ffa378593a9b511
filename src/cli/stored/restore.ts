// Adds a picture's settings to a command line. The picture may be anybody's, so it chooses no file to load.
import { hostOptionsOf, type LoadedScript, loadScript } from "../../../mod.ts";
import { outputFormat } from "../../export/formats.ts";
import { takesBleed } from "../../export/print_options.ts";
import type { PictureSize } from "../../export/read_metadata/mod.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { InputError, show } from "../../input/errors.ts";
import { fullParam } from "../../plugins/params.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { Call, FlagValues } from "../command.ts";
import { say } from "../terminal.ts";
import { namesFile } from "./collect.ts";
import { valueNamesFile } from "./files.ts";
import { isSettingInUse, nameOf, ownerOf, STORED_FLAGS } from "./flags.ts";
import { readPictureFile } from "./read.ts";
import { fromMetadata, type StoredPicture, type UsedFile } from "./record.ts";
import { checkUsedFiles } from "./used_files.ts";

/** What `--without` can name beside the stored flags. */
const OTHER_SETTINGS = ["seed", "param", "title"];

/** The command line with the settings of its `--from` picture, wherever it gives none of its own. */
export async function restoreSettings(call: Call): Promise<Call> {
  const path = call.required("from");
  const file = await readPictureFile(path);
  const stored = file && fromMetadata(file.metadata, path);
  if (!stored) {
    const cause = file
      ? "it holds none, so no script drew it, or another program has removed them"
      : "it is no picture";
    throw new InputError(`Cannot take settings from ${path}: ${cause}; name a file that run or live wrote`);
  }
  const script = await loadScript(call.operands[0]);
  if (stored.edited) say(`${path} has strokes that were added by hand, which are not drawn again`);
  if (!stored.version) say(`${path} is from an older nibhost, which stored no brush, colour, frame or other flag`);

  const flags = stored.version ? stored.flags : flagsForSize(file.size, script);
  const restoration = new Restoration(call, path, script, file.format);
  const restored = restoration.apply({ ...stored, flags });
  await checkUsedFiles(restored, path, stored.script, restoration.files);
  return restored;
}

/** Works out which of a picture's settings apply to one command line. */
class Restoration {
  /** The files that the settings which apply were made with. */
  readonly files: UsedFile[] = [];
  readonly #changes: Record<string, FlagValues> = { from: false, without: false };
  readonly #unused = new Set<string>();

  /** @param format The format of the picture at `path`. */
  constructor(readonly call: Call, readonly path: string, readonly script: LoadedScript, readonly format: string) {
    const known = [...OTHER_SETTINGS, ...STORED_FLAGS.keys()];
    const unknown = call.list("without").find((flag) => !known.includes(flag));
    if (unknown) throw call.wrong(`--without takes a setting's flag, not ${show(unknown)}: ${suggest(unknown, known)}`);
  }

  apply({ flags, files, seed, title, params }: StoredPicture): Call {
    const { call, path } = this;
    this.files.push(...files.filter(({ flag }) => flag === "installed" || this.#applies(flag)));
    for (const [flag, values] of Object.entries(flags)) if (this.#applies(flag)) this.#restore(flag, values);
    this.#dropStrandedSettings(flags.brush, files);
    if (this.#applies("param")) this.#restoreParams(params);
    if (this.#applies("seed") && !call.has("seed") && !call.has("seeds")) this.#changes.seed = [seed];
    if (title && title !== this.script.title && this.#takes("title") && !call.has("title")) {
      this.#changes.title = [title];
    }
    if (this.#unused.size) {
      const list = [...this.#unused].map((flag) => `--${flag}`).join(", ");
      say(`${path} was made with ${list}, which ${this.#unused.size > 1 ? "do" : "does"} not apply here`);
    }
    return call.with(this.#changes);
  }

  #takes(flag: string): boolean {
    return Object.hasOwn(this.call.command.flags, flag) && !this.call.list("without").includes(flag);
  }

  /** Whether a stored setting is wanted. Those that are passed over without the user's asking are noted. */
  #applies(flag: string): boolean {
    const { call } = this;
    if (call.list("without").includes(flag)) return false;
    if (flag === "seed" || flag === "param") return true;
    const output = call.has("output") ? outputFormat(call.required("output")) : undefined;
    if (flag === "frame" && output?.kind === "film" && !call.has("time-lapse")) return false;
    if (flag === "intent" && !call.has("profile")) return false;
    const stored = STORED_FLAGS.get(flag);
    const suitsOutput = stored?.ofFormat ? output?.name === this.format : this.#outputTakes(flag);
    if (stored && this.#takes(flag) && suitsOutput) return true;
    this.#unused.add(flag);
    return false;
  }

  /** Only the formats for printing have a bleed and crop marks. */
  #outputTakes(flag: string): boolean {
    const path = this.call.text("output");
    if (path === undefined || (flag !== "bleed" && flag !== "crop-marks")) return true;
    const isLayered = outputFormat(path).kind === "layers";
    return takesBleed(path, { plotter: this.call.has("plotter") }) && !(isLayered && flag === "crop-marks");
  }

  #restore(flag: string, values: readonly string[] | true): void {
    const { call, script } = this;
    const { value: takesValue, repeat } = call.command.flags[flag];
    const isPairs = STORED_FLAGS.get(flag)!.kind === "pairs";
    const isSound = values === true
      ? !takesValue
      : takesValue && (repeat || values.length === 1) && (!isPairs || values.every((pair) => /^[^=]+=/.test(pair)));
    if (!isSound) {
      throw new InputError(
        `Cannot take settings from ${this.path}: --${flag} cannot be ${show(values)}; add --without ${flag}`,
      );
    }
    const isResolution = flag === "scale" || flag === "dpi";
    if (isResolution ? call.has("scale") || call.has("dpi") : call.has(flag) && !isPairs) return;
    if (values === true) return void (this.#changes[flag] = true);

    const kept = values.filter((text) => {
      const key = isPairs ? nameOf(text) : undefined;
      const value = key === undefined ? text : text.slice(key.length + 1);
      if (!namesFile(flag, value, script.path)) return true;
      this.files.push({ flag, key, name: value });
      return false;
    });
    // Of two pairs with one name the later counts, but the earlier must not be checked either.
    const own = call.list(flag).map(nameOf);
    this.#changes[flag] = [...kept.filter((text) => !own.includes(nameOf(text))), ...call.list(flag)];
  }

  /** Leaves out the stored `--set` values of a brush, a filter or a mapping that a flag has replaced. */
  #dropStrandedSettings(brush: readonly string[] | true | undefined, files: readonly UsedFile[]): void {
    const { call } = this;
    const merged = call.with(this.#changes);
    const file = files.find(({ flag }) => flag === "brush");
    const chosen = merged.text("brush") ?? "auto";
    const isSameBrush = file ? namesFile("brush", chosen, "") : chosen === (Array.isArray(brush) ? brush[0] : "auto");
    const isStranded = (pair: string) =>
      ownerOf(pair) === ""
        ? !isSameBrush && !(file && !merged.has("brush"))
        : !isSettingInUse(pair, (flag) => merged.list(flag));
    this.#changes.set = merged.list("set").filter((pair) => call.list("set").includes(pair) || !isStranded(pair));
    const needed = this.files.filter(({ flag, key }) => flag !== "set" || !isStranded(`${key}=`));
    this.files.splice(0, Infinity, ...needed);
  }

  #restoreParams(params: StoredPicture["params"]): void {
    const { call, script, path } = this;
    const specs = script.params ?? {};
    const own = [...call.pairs("param"), ...call.pairs("sweep")].map(([name]) => name);
    const pairs = [];
    for (const [name, value] of Object.entries(params)) {
      if (!Object.hasOwn(specs, name)) {
        say(`${path} has the param ${name}, which ${script.path} does not; it is left out`);
        continue;
      }
      const { default: usual, choices } = fullParam(specs[name]);
      const isFile = this.files.some(({ flag, key }) => flag === "param" && key === name);
      if (isFile || own.includes(name) || value === usual) continue;
      if (!choices && typeof usual === "string" && valueNamesFile(String(value), script.path)) {
        this.files.push({ flag: "param", key: name, name: String(value) });
      } else pairs.push(`${name}=${value}`);
    }
    const needed = this.files.filter(({ flag, key = "" }) => flag !== "param" || Object.hasOwn(specs, key));
    this.files.splice(0, Infinity, ...needed);
    this.#changes.param = [...pairs, ...call.list("param")];
  }
}

/** The flags that give the size of a picture which stores no settings, as far as its file tells. */
function flagsForSize(size: PictureSize | undefined, script: LoadedScript): StoredPicture["flags"] {
  if (!size) return {};
  const { width = 1, height = 1 } = hostOptionsOf(script);
  const fits = (scale: number) =>
    Math.abs(width * scale - size.width) <= size.precision && Math.abs(height * scale - size.height) <= size.precision;
  // Where the file has no resolution, the script's own size at a round scale is the likeliest.
  const guesses = [
    Number((size.width / width).toFixed(2)),
    Math.round(size.width / width * PIXELS_PER_INCH) / PIXELS_PER_INCH,
  ];
  const scale = size.dpi ? size.dpi / PIXELS_PER_INCH : guesses.find(fits) ?? 1;
  const sides = [size.width, size.height].map((side) => Number((side / scale).toFixed(4)));
  return { scale: [String(scale)], ...!fits(scale) && { size: [sides.join("x")] } };
}
