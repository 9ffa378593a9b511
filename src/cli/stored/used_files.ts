// Compares the files that a picture was made with to those that a command line gives.
import type { LoadedScript } from "../../../mod.ts";
import { InputError } from "../../input/errors.ts";
import { fullParam } from "../../plugins/params.ts";
import type { Call } from "../command.ts";
import { identify, installedPlugins, modulesIn } from "./files.ts";
import type { FileId, StoredPicture, UsedFile } from "./record.ts";

type Warn = (text: string) => void;

/** Warns if a script is not the one that made a picture, or if a file that is the default of a param has changed. */
export async function checkScript(
  { path, params: specs = {} }: LoadedScript,
  picture: string,
  { script: stored, files }: StoredPicture,
  warn: Warn,
): Promise<void> {
  const { name, digest } = await identify(path, ".");
  if (stored && stored.digest !== digest) {
    const what = stored.name === name ? `${path}, or a file that it imports,` : `the script (then ${stored.name})`;
    warn(changed(what, picture));
  }
  for (const { isDefault, key = "", name, digest } of files) {
    if (!isDefault || !Object.hasOwn(specs, key)) continue;
    if ((await identify(String(fullParam(specs[key]).default), path)).digest !== digest) warn(changed(name, picture));
  }
}

function changed(what: string, picture: string): string {
  return `warning: ${what} has changed since ${picture} was made, so the picture may differ`;
}

/** Warns of each file that has changed, and throws an error that names all those that are not given again. */
export async function checkUsedFiles(
  call: Call,
  picture: string,
  files: readonly UsedFile[],
  warn: Warn,
): Promise<void> {
  const missing = [];
  for (const file of files.filter(({ isDefault }) => !isDefault)) {
    const isPlugin = file.flag === "plugin" || file.flag === "installed";
    const given = isPlugin ? await pluginsOf(call) : await valuesFor(call, file);
    if (given.some(({ digest }) => digest && digest === file.digest)) continue;
    if (given.some(({ name }) => name === file.name)) {
      if (file.digest) warn(changed(file.name, picture));
    } else if (file.flag === "installed") {
      warn(`warning: the plugin ${file.name} was installed when ${picture} was made, and is not now`);
    } else if (isPlugin || !given.length) missing.push(file);
  }
  if (!missing.length) return;
  const flags = [...new Set(missing.map(({ flag }) => `--without ${flag}`))].join(" ");
  throw new InputError(
    `${picture} was made with files that it does not hold; give them again, with their folders: ` +
      `${missing.map(asFlag).join(" ")} (or pass ${flags})`,
  );
}

/** A file as the flag that would give it. */
export function asFlag({ flag, key, name }: UsedFile): string {
  return `--${flag} ${key === undefined ? "" : `${key}=`}${name}`;
}

/** A plugin may be given again by itself, in a folder, or by being installed. */
async function pluginsOf(call: Call): Promise<FileId[]> {
  const sources = call.list("plugin").flatMap((source) => [source, ...modulesIn(source)]);
  return [...await Promise.all(sources.map((source) => identify(source, "."))), ...await installedPlugins(".")];
}

/** What a command line gives in a file's place. Any other file, or any value, overrides it. */
function valuesFor(call: Call, { flag, key }: UsedFile): Promise<FileId[]> {
  const pairs = () => [...call.pairs(flag), ...flag === "param" ? call.pairs("sweep") : []];
  const values = key === undefined
    ? call.list(flag)
    : pairs().filter(([name]) => name === key).map(([, value]) => value);
  return Promise.all(values.map((value) => identify(value, call.operands[0])));
}
