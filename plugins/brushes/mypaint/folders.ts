// Where MyPaint brushes are kept.

const MOST_DEPTH = 4;

function variable(name: string): string | undefined {
  const granted = Deno.permissions.querySync({ name: "env", variable: name }).state === "granted";
  return granted && Deno.env.get(name) || undefined;
}

/** The folders, in the order that they are searched: the user's, then the system's. */
export function brushFolders(): string[] {
  const split = (list = "") => list.split(Deno.build.os === "windows" ? ";" : ":").filter(Boolean);
  const home = variable("HOME");
  const data = variable("XDG_DATA_HOME") ?? variable("LOCALAPPDATA") ?? (home && `${home}/.local/share`);
  const shared = split(`${variable("XDG_DATA_DIRS") ?? ""}:/usr/local/share:/usr/share:/opt/homebrew/share`);
  return [
    ...split(variable("NIBHOST_BRUSH_PATH")),
    ...data ? [`${data}/mypaint/brushes`] : [],
    ...home ? [`${home}/.mypaint/brushes`] : [],
    // The second set has every brush of the first, which serves only where it is alone.
    ...["2.0", "1.0"].flatMap((set) => shared.map((folder) => `${folder}/mypaint-data/${set}/brushes`))
      .filter((folder) => stat(folder)?.isDirectory).slice(0, 1),
  ];
}

/** The file of a brush such as `classic/charcoal`. */
export function findBrush(name: string): string | undefined {
  return brushFolders().map((folder) => `${folder}/${name}.myb`).find((path) => stat(path)?.isFile);
}

/** The names of all the brushes in the folders. */
export function listBrushes(): string[] {
  return [...new Set(brushFolders().flatMap((folder) => namesIn(folder, MOST_DEPTH)))].sort();
}

function namesIn(folder: string, depth: number): string[] {
  if (depth === 0 || !stat(folder)?.isDirectory) return [];
  return [...Deno.readDirSync(folder)].flatMap(({ name, isFile }) => {
    if (name.endsWith(".myb")) return [name.slice(0, -".myb".length)];
    return isFile ? [] : namesIn(`${folder}/${name}`, depth - 1).map((inner) => `${name}/${inner}`);
  });
}

function stat(path: string): Deno.FileInfo | undefined {
  if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
