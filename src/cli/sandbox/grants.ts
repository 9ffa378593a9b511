// What a sandboxed job may read.
import { dirname, extname, fromFileUrl, join, resolve } from "@std/path";
import { brushFolders } from "../../../plugins/brushes/mypaint/folders.ts";
import { attempt } from "../../environment/errors.ts";
import { InputError } from "../../input/errors.ts";
import { userPluginPaths } from "../../plugins/discover.ts";
import { siblingNames } from "../../runtime/recordings/sibling.ts";
import type { Call } from "../command.ts";
import { usersCode } from "../project/imports.ts";
import { pathsOfBrush } from "./brush_paths.ts";
import { contains } from "./paths.ts";
import { filesOfPreset } from "./preset_files.ts";

const OWN_CODE = ["mod.ts", "src", "plugins", "std"].map((path) =>
  fromFileUrl(new URL(`../../../${path}`, import.meta.url))
);
const MAX_ENTRIES = 50_000;

/** The folders that hold the job's plugins and scripts. */
export function codeFolders(call: Call): string[] {
  const paths = usersCode(call).filter(stat);
  return [...new Set(paths.map((path) => resolve(stat(path)!.isDirectory ? path : dirname(path))))];
}

/** The flags that let Deno read the job's files and no others, and the variables that tell nibhost where they are. */
export function grantsFor(call: Call, packages: readonly string[]): { flags: string[]; env: Record<string, string> } {
  const discovered = userPluginPaths();
  const brushes = brushFolders().filter((folder) => stat(folder)?.isDirectory);
  const keys = [...call.list("brush"), ...["preview", "check"].includes(call.name) ? call.operands : []];
  const brushPaths = keys.map(pathsOfBrush);
  const folders = [...codeFolders(call), ...packages, ...brushPaths.flatMap(({ folders }) => folders)];

  const values = ["set", "param"].flatMap((flag) => call.pairs(flag).map(([, value]) => value));
  values.push(...call.pairs("sweep").flatMap(([, list]) => list.split(",")));
  const named = [
    ...brushPaths.flatMap(({ files }) => files),
    ...[...keys, ...values].flatMap(filesOfPreset),
    ...call.operands,
    ...["from", "open", "brush", "plugin", "profile"].flatMap((flag) => call.list(flag)),
  ];
  const headers = call.operands.filter((path) => extname(path) === ".events").flatMap((path) =>
    siblingNames(path, ".desc").find((name) => stat(name)?.isFile) ?? []
  );
  // A file that does not exist is granted too, so that the error says "no such file" and not "forbidden".
  const inputs = [
    ...[...named, ...headers].filter((path) => !stat(path)?.isDirectory),
    ...values.filter((path) => stat(path)?.isFile),
  ];

  const allowed = [...OWN_CODE, ...brushes, ...folders, ...inputs].map((path) => resolve(path));
  const denied = [...new Set(folders.flatMap(linksOutOf))];
  const list = (paths: string[]) => paths.map((path) => path.replaceAll(",", ",,")).join();
  const separator = Deno.build.os === "windows" ? ";" : ":";
  const env = {
    NIBHOST_PLUGIN_PATH: discovered.toReversed().join(separator),
    NIBHOST_BRUSH_PATH: brushes.join(separator),
  };
  const flags = [`--allow-read=${list(allowed)}`, `--allow-env=${Object.keys(env)}`];
  return { flags: denied.length ? [...flags, `--deny-read=${list(denied)}`] : flags, env };
}

/** The links to deny. Deno checks a path without following links, so one would open whatever it points to. */
function linksOutOf(folder: string): string[] {
  const real = Deno.realPathSync(folder);
  const refuse = (cause: string) =>
    new InputError(
      `Under --sandbox code can read its own folder, and ${folder} ${cause}; give the code a folder of its own`,
    );
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE");
  if (home && stat(home) && contains(real, Deno.realPathSync(home))) throw refuse("holds your home folder");

  const links = [];
  let seen = 0;
  for (const pending = [folder]; pending.length;) {
    const parent = pending.pop()!;
    for (const { name, isDirectory, isSymlink } of attempt(() => [...Deno.readDirSync(parent)]) ?? []) {
      if (++seen > MAX_ENTRIES) throw refuse("has too many files to look through for links");
      const path = join(parent, name);
      if (isDirectory) pending.push(path);
      // A link to a folder is denied even if it stays inside, because each link in that folder gets a second path.
      const harmless = () => stat(path)?.isFile && contains(real, Deno.realPathSync(path));
      if (isSymlink && !harmless()) links.push(path);
    }
  }
  return links;
}

function stat(path: string): Deno.FileInfo | undefined {
  return attempt(() => Deno.statSync(path));
}
