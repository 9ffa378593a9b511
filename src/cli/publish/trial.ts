// Draws a script once before it is published, so that what is wrong with it is found now, and not by a visitor.
import { dirname, resolve } from "@std/path";
import { createHostWith, createRegistry, drawFrame, type Host, type HostOptions, hostOptionsOf } from "../../../mod.ts";
import { gatherPlugins, type PluginSource, userPluginPaths } from "../../plugins/discover.ts";
import { files } from "../../plugins/files.ts";
import type { Params } from "../../plugins/params.ts";
import { KINDS } from "../../plugins/plugin.ts";
import type { Registry } from "../../plugins/registry.ts";
import type { ScriptRun } from "../jobs/script_run.ts";
import { hostFor } from "../settings.ts";
import type { EntryModules } from "./bundle_types.ts";
import type { HostSettings } from "./page/types.ts";
import type { Recorder } from "./recorder.ts";

/** The frames of an animation are tried for this long. */
const MAX_TRIAL_MS = 2000;
const PICTURE = /\.(jpe?g|webp|gif|svg)$/i;

/** What a trial found out. */
export interface Trial {
  width: number;
  height: number;
  scale: number;
  host: HostSettings;
  registry: Registry;
  /** Every key that was looked up. */
  keys: Set<string>;
}

/** Loads a job's plugin files, and says which modules they are. */
export async function findEntries({ call, script }: ScriptRun, recorder: Recorder): Promise<EntryModules> {
  const modulesOf = async (source: PluginSource) => {
    const first = recorder.imports.length;
    await gatherPlugins(source);
    return recorder.imports.slice(first);
  };
  const entry = recorder.imports.at(-1)!;
  const discovered = await modulesOf(userPluginPaths());
  const ofScript = [];
  for (const source of (script.plugins as unknown[] ?? []).flat(Infinity)) {
    ofScript.push(typeof source === "string" || source instanceof URL ? await modulesOf(source) : null);
  }
  return { script: entry, discovered, ofScript, flagged: await modulesOf(call.list("plugin")) };
}

/** Of the plugin files that every command loads, those that the script may use. The rest are the user's own business. */
export async function usedOf(discovered: readonly string[], { keys }: Trial, code: string): Promise<string[]> {
  const isUsed = (own: string) =>
    code.includes(`"${own}`) ||
    [...keys].some((key) => `${key}/`.startsWith(`${own}/`) || (own[0] === "." && key.includes(own)));
  const used = [];
  for (const url of discovered) {
    const plugins = await gatherPlugins(new URL(url)).catch(() => []);
    if (plugins.some(({ keys }) => keys.some(isUsed))) used.push(url);
  }
  return used;
}

/** Draws the script's first frame, and as many others as there is time for. Throws what the script or a plugin throws. */
export async function runTrial({ call, script, seed, params, frames, fps }: ScriptRun): Promise<Trial> {
  const keys = new Set<string>();
  let scale = 1;
  async function create(options: HostOptions): Promise<Host> {
    const registry = await createRegistry(options);
    for (const kind of KINDS) registry.installFactory(kind, (key) => void keys.add(key));
    await registry.load("gesture");
    scale = options.scale ?? 1;
    return await createHostWith(registry, { ...options, scale: Math.min(scale, 1), backend: "cpu", onError() {} });
  }

  let trial: Trial | undefined;
  const deadline = performance.now() + MAX_TRIAL_MS;
  for (let frame = 0; frame < frames && (!trial || performance.now() < deadline);) {
    await using host = await hostFor(call, hostOptionsOf(script), {
      create,
      overrides: { seed, ...trial && { onNotice() {} } },
    });
    const { width, height, registry, filters, tools } = host;
    trial ??= {
      ...{ width, height, scale, registry, keys },
      host: {
        size: call.has("size") || call.has("open") ? [width, height] : undefined,
        background: call.text("background"),
        filters,
        brush: [tools.brush as string, tools.params],
        mappings: Object.entries(tools.mappings).map((
          [channel, { mapping, params }],
        ) => [channel, mapping as string, { ...params } as Params]),
        color: call.text("color"),
        open: call.text("open"),
      },
    };
    do {
      await drawFrame(host, script, { params, frame, frames, fps });
      if (host.errors.length) throw host.errors[0];
    } while (++frame < frames && script.accumulate && performance.now() < deadline);
  }
  return trial!;
}

/**
 * Reads the brush files and pictures that the code names in plain strings, since another seed may use those that the
 * trial did not.
 *
 * @param modules The paths of the modules that a relative path may count from.
 */
export async function readNamedFiles({ registry }: Trial, code: string, modules: readonly string[]): Promise<void> {
  const folders = [".", ...new Set(modules.map((path) => dirname(path)))];
  for (const name of new Set(Array.from(code.matchAll(/"([^"\\\n]{1,300})"/g), (match) => match[1]))) {
    const isMyPaint = name.startsWith("mypaint/");
    const file = registry.fileOf("brush", name) ?? (PICTURE.test(name) ? name : undefined);
    if (isMyPaint) await tryBrush(registry, name);
    if (!file || isMyPaint || URL.canParse(name)) continue;
    for (const path of folders.map((folder) => resolve(folder, file)).filter((path) => files.kindOf(path) === "file")) {
      if (!/\.json$/i.test(path)) files.read(path);
      else if (/\.preset\.json$/i.test(path)) await tryBrush(registry, path);
    }
  }
}

/** A string that only looks like a brush's key is no error. */
async function tryBrush(registry: Registry, key: string): Promise<void> {
  await registry.load("brush", key).then(() => registry.find("brush", key)).catch(() => {});
}
