// The files that a preset needs. A preset may come from a stranger, so it cannot open whatever it names.
import { dirname, resolve } from "@std/path";
import { BUNDLED } from "../../create.ts";
import { attempt } from "../../environment/errors.ts";
import { isPresetKey, readPreset } from "../../plugins/presets/chain.ts";
import { Registry } from "../../plugins/registry.ts";
import { contains } from "./paths.ts";

/** Files with these endings hold only brushes. A `.png`, a `.zip` or another `.json` could hold anything. */
const ONLY_BRUSHES = /\.(myb|gbr|gih|vbr|abr|preset\.json)$/i;
const MAX_FILES = 32;

/**
 * The brush files that a preset builds on, if `key` is a preset. A file is left out unless it is below the preset's
 * folder, or is of a kind that holds only brushes. What is wrong with a preset is left for the job to report.
 */
export function filesOfPreset(key: string): string[] {
  if (!isPresetKey(key)) return [];
  const registry = new Registry(BUNDLED);
  const folder = attempt(() => Deno.realPathSync(dirname(resolve(key))));
  const found: string[] = [];
  for (let source = key; folder && isPresetKey(source) && found.length < MAX_FILES;) {
    const file = attempt(() => registry.fileOf("brush", readPreset(source, registry).preset.brush));
    const real = file && attempt(() => Deno.statSync(file).isFile && Deno.realPathSync(file));
    if (!real || !(ONLY_BRUSHES.test(real) || (contains(folder, real) && registry.fileOf("brush", real)))) break;
    found.push(source = file);
  }
  return found;
}
