// Gathers the settings that a picture is to store, from a command line and its script.
import type { LoadedScript } from "../../../mod.ts";
import { fullParam, type Params } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import { toColor } from "../../render/color.ts";
import type { Call } from "../command.ts";
import { identify, installedPlugins, namesFile, valueNamesFile } from "./files.ts";
import { isSettingInUse, ownerOf, splitValue, STORED_FLAGS } from "./flags.ts";
import type { StoredPicture, UsedFile } from "./record.ts";

/** What a script is drawn with, once the flags have been applied to it. */
export interface Drawn {
  readonly script: LoadedScript;
  readonly seed: Seed;
  readonly params: Params;
  readonly frames: number;
  readonly fps: number;
}

/** The settings of a drawing, with each path replaced by its file's name and digest. */
export async function collectSettings(given: Call, drawn: Drawn): Promise<StoredPicture> {
  const { script, seed } = drawn;
  const call = withScriptsChoices(given, drawn);
  const flags: Record<string, string[] | true> = {};
  const files: UsedFile[] = [];
  for (const flag of STORED_FLAGS.keys()) {
    const values = flag === "set" ? settingsInUse(call) : call.list(flag);
    const kept = [];
    for (const text of values) {
      const { key, value } = splitValue(flag, text);
      if (namesFile(flag, value, script.path)) files.push({ flag, key, ...await identify(value, script.path) });
      else kept.push(text);
    }
    if (kept.length) flags[flag] = kept;
    else if (call.has(flag) && !call.list(flag).length) flags[flag] = true;
  }

  const params = { ...drawn.params };
  for (const [key, value] of Object.entries(params)) {
    const { default: usual, choices } = fullParam(script.params![key]);
    if (typeof value !== "string" || choices || !valueNamesFile(value, script.path)) continue;
    const id = await identify(value, script.path);
    files.push({ flag: "param", key, ...id, ...value === usual && { isDefault: true } });
    params[key] = id.name;
  }
  for (const id of await installedPlugins(script.path)) files.push({ flag: "installed", ...id });
  const title = call.text("title") ?? script.title;
  return { version: 1, title, seed: String(seed), params, script: await identify(script.path, "."), flags, files };
}

/**
 * Spells out what the script has chosen, so that a picture keeps its size even if the script's changes. A picture that
 * is opened brings its own size, and perhaps its background.
 */
function withScriptsChoices(call: Call, { script, frames, fps }: Drawn): Call {
  const { size = [500, 500], background = "white" } = script;
  const { r, g, b, a } = toColor(background);
  return call.with({
    ...!call.has("size") && !call.has("open") && { size: [typeof size === "string" ? size : size.join("x")] },
    ...!call.has("background") && !call.has("open") &&
      { background: [typeof background === "string" ? background : `color(srgb ${r} ${g} ${b} / ${a})`] },
    frames: [String(frames)],
    fps: frames > 1 && [String(fps)],
    frame: false,
  });
}

/** The values of `--set` that affect painting. The brush's are stored without its key, which may be a path. */
function settingsInUse(call: Call): string[] {
  const brush = call.text("brush") ?? "auto";
  const pairs = call.list("set").filter((pair) => isSettingInUse(pair, (flag) => call.list(flag)));
  const byBrushKey = pairs.filter((pair) => ownerOf(pair) === brush);
  return [
    ...pairs.filter((pair) => ownerOf(pair) !== brush),
    ...byBrushKey.map((pair) => pair.slice(brush.length + 1)),
  ];
}
