// Works out which brushes a sheet shows.
import { manifest } from "../../../plugins/manifest.ts";
import { InputError } from "../../input/errors.ts";
import { gatherPlugins } from "../../plugins/discover.ts";
import type { Registry } from "../../plugins/registry.ts";

const CLASSIC_TOOLS = ["pen", "airbrush", "marker", "eraser"];

/** The brushes that keys name, a family giving its members. With no key, those of `plugins`, or else the usual ones. */
export async function chooseBrushes(registry: Registry, keys: string[], plugins: string[]): Promise<string[]> {
  const wanted = keys.length ? keys : plugins.length ? await keysIn(plugins) : usualKeys();
  const chosen = [];
  for (const key of wanted) {
    await registry.load("brush", key);
    const inFile = registry.members("brush", key);
    if (inFile.length) {
      for (const member of inFile) await registry.load("brush", member);
      chosen.push(...inFile);
      continue;
    }
    const family = registry.keys("brush").filter((other) => other.startsWith(`${key}/`));
    for (const member of family) await registry.loadWrapped("brush", member);
    const members = registry.find("brush", key) ? [key] : family.filter((other) => registry.find("brush", other));
    // An unknown key is kept, so that the registry later refuses it and suggests similar keys.
    chosen.push(...members.length || !keys.length ? members : [key]);
  }
  if (chosen.length) return [...new Set(chosen)];
  throw new InputError(`There is no brush in ${plugins.join(" or ")}; name one, as in "nibhost preview pencil"`);
}

function usualKeys(): string[] {
  const media = manifest.filter(({ path }) => path.startsWith("brushes/media/"));
  return [...media.map(({ keys }) => keys[0]), ...CLASSIC_TOOLS];
}

async function keysIn(paths: string[]): Promise<string[]> {
  const brushes = (await gatherPlugins(paths)).filter(({ kind }) => kind === "brush");
  return brushes.flatMap((plugin) => [...plugin.list?.() ?? plugin.keys]).filter((key) => !key.startsWith("."));
}
