// The folder in which the window saves presets.
import { basename, join, resolve } from "@std/path";
import { describeFileError, environment } from "../../environment/mod.ts";
import { InputError } from "../../input/errors.ts";
import { configFolder } from "../../plugins/discover.ts";
import { files } from "../../plugins/files.ts";
import type { Preset } from "../../plugins/kinds/preset.ts";
import { formatPreset, PRESET_EXTENSION } from "../../plugins/presets/file.ts";

const MAX_NAME_BYTES = 120;

/** The user's saved presets. Each is known by its path, which is its key as a brush. */
export class PresetLibrary {
  readonly folder: string;

  /** @param folder By default `presets` in the config folder, or the working folder if there is no home. */
  constructor(folder?: string) {
    const config = configFolder();
    this.folder = folder ?? (config ? join(config, "presets") : Deno.cwd());
  }

  /** The paths of the presets, in order of name. */
  list(): string[] {
    return files.list(this.folder).filter((name) => name.endsWith(PRESET_EXTENSION) && !name.startsWith("."))
      .sort((a, b) => a.localeCompare(b, undefined, { numeric: true })).map((name) => join(this.folder, name));
  }

  /** The path for a name. Throws if the name cannot be a file's on every system. */
  pathOf(typed: string): string {
    const name = presetName(typed.trim().replace(/[/\\]/g, ":"));
    if (!name) throw new InputError("Type a name for the preset");
    if (/[:*?"<>|\p{Cc}]/u.test(name)) throw new InputError('A name cannot have any of / \\ : * ? " < > |');
    if (name.startsWith(".")) throw new InputError("A name cannot start with a full stop");
    if (new TextEncoder().encode(name).length > MAX_NAME_BYTES) throw new InputError("That name is too long");
    return join(this.folder, name + PRESET_EXTENSION);
  }

  /** Writes a preset. A brush file that is in the folder is named relative to it, so that both can move together. */
  async save(path: string, preset: Preset): Promise<void> {
    const folder = resolve(this.folder);
    const isInside = preset.brush.startsWith(folder) && /[\\/]/.test(preset.brush[folder.length]);
    const brush = isInside ? `.${preset.brush.slice(folder.length).replaceAll("\\", "/")}` : preset.brush;
    try {
      await Deno.mkdir(this.folder, { recursive: true });
      await environment.files.write(path, new Blob([formatPreset({ ...preset, brush })]).stream());
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`Cannot save the preset ${path}: ${describeFileError(error)}`, { cause: error });
    }
  }
}

/** What a preset is called: its file's name without the ending. */
export function presetName(path: string): string {
  return basename(path).replace(/(\.preset)?\.json$/i, "");
}
