// Lists and reads the repository's own files, by their paths from its root.
import { join } from "@std/path";
import { ROOT } from "../support/mod.ts";

/** The files in a folder and its subfolders whose names match, apart from installed packages and builds. */
export function filesIn(folder, pattern = /\.[jt]s$/) {
  return [...Deno.readDirSync(join(ROOT, folder))]
    .filter(({ name }) => name !== "node_modules" && name !== "dist")
    .flatMap(({ name, isDirectory }) =>
      isDirectory ? filesIn(`${folder}/${name}`, pattern) : pattern.test(name) ? [`${folder}/${name}`] : []
    );
}

/** Each file's text, by its path. */
export const read = (files) => new Map(files.map((file) => [file, Deno.readTextFileSync(join(ROOT, file))]));
