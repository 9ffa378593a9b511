// Compares the files that a picture was made with to those that a command line gives.
import { InputError } from "../../input/errors.ts";
import type { Call } from "../command.ts";
import { say } from "../terminal.ts";
import { installedPlugins } from "./collect.ts";
import { identify, modulesIn } from "./files.ts";
import type { FileId, UsedFile } from "./record.ts";

/** Warns of each file that has changed, and throws an error that names all those that are not given again. */
export async function checkUsedFiles(
  call: Call,
  picture: string,
  storedScript: FileId | undefined,
  files: readonly UsedFile[],
): Promise<void> {
  const [path] = call.operands;
  const script = await identify(path, ".");
  if (storedScript && storedScript.digest !== script.digest) {
    const cause = storedScript.name === script.name
      ? `${path}, or a file that it imports, has changed since ${picture} was made`
      : `the script has changed: ${picture} was made by ${storedScript.name}, and ${path} is not the same`;
    say(`warning: ${cause}, so the picture may differ`);
  }

  const missing = [];
  for (const file of files.filter(({ isDefault }) => !isDefault)) {
    const isPlugin = file.flag === "plugin" || file.flag === "installed";
    const given = isPlugin ? await pluginsOf(call) : await valuesFor(call, file);
    if (given.some(({ digest }) => digest && digest === file.digest)) continue;
    if (given.some(({ name }) => name === file.name)) {
      if (file.digest) say(`warning: ${file.name} has changed since ${picture} was made, so the picture may differ`);
    } else if (file.flag === "installed") {
      say(`warning: the plugin ${file.name} was installed when ${picture} was made, and is not now`);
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
