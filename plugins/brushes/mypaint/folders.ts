// Where MyPaint brushes are kept.
import { files } from "nibhost/plugin";

const MAX_DEPTH = 4;
const SYSTEM_FOLDERS = ["/usr/local/share", "/usr/share", "/opt/homebrew/share"];

/** The folders, in the order that they are searched: the user's, then the system's. */
export function brushFolders(): string[] {
  const home = files.variable("HOME");
  const data = files.variable("XDG_DATA_HOME") ?? files.variable("LOCALAPPDATA") ?? (home && `${home}/.local/share`);
  const shared = [...files.foldersIn("XDG_DATA_DIRS"), ...SYSTEM_FOLDERS];
  return [
    ...files.foldersIn("NIBHOST_BRUSH_PATH"),
    ...data ? [`${data}/mypaint/brushes`] : [],
    ...home ? [`${home}/.mypaint/brushes`] : [],
    // The 2.0 set has every brush of the 1.0 set, so that is used only if the 2.0 set is missing.
    ...["2.0", "1.0"].flatMap((set) => shared.map((folder) => `${folder}/mypaint-data/${set}/brushes`))
      .filter((folder) => files.kindOf(folder) === "folder").slice(0, 1),
  ];
}

/** The file of a brush such as `classic/charcoal`. */
export function findBrush(name: string): string | undefined {
  return brushFolders().map((folder) => `${folder}/${name}.myb`).find((path) => files.kindOf(path) === "file");
}

/** The names of all the brushes in the folders. */
export function listBrushes(): string[] {
  return [...new Set(brushFolders().flatMap((folder) => brushesIn(folder)))].sort();
}

/** The names of the brushes in a folder and in the folders below it. */
export function brushesIn(folder: string, depth: number = MAX_DEPTH): string[] {
  if (depth === 0) return [];
  return files.list(folder).flatMap((name) => {
    if (name.endsWith(".myb")) return [name.slice(0, -".myb".length)];
    if (name.endsWith(".png")) return [];
    return brushesIn(`${folder}/${name}`, depth - 1).map((inner) => `${name}/${inner}`);
  });
}
