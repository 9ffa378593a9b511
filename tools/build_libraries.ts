/**
 * Joins the many small files of two libraries into one module each: `deno task build:libraries`. Deno takes about a
 * tenth of a millisecond for each file at every start, and these have over a hundred. The code comes from the packages
 * that deno.json pins, and a test fails while the written files are out of date.
 */
import { fromFileUrl } from "@std/path";
import { build, stop } from "esbuild";

const ROOT = new URL("..", import.meta.url);

/** The part of a package that nibhost uses. */
interface Library {
  /** One of its files, as deno.json names it. */
  specifier: string;
  /** The text of a module beside that file, which exports what is used. */
  entry: string;
  notice(file: URL): string;
}

const POSIX_FILES = "basename dirname extname from_file_url is_absolute join relative resolve to_file_url".split(" ");

/** By the file that holds each. */
const LIBRARIES: Record<string, Library> = {
  "src/render/built/culori.js": {
    specifier: "culori/css",
    entry: `export { rgb } from "./css.js";
      export { default as parseHex } from "../rgb/parseHex.js";
      export { default as parseNamed } from "../rgb/parseNamed.js";`,
    notice: (file) => Deno.readTextFileSync(new URL("../../LICENSE", file)).trim(),
  },
  "std/built/path_posix.js": {
    specifier: "deno-std/path/posix/join.js",
    entry: POSIX_FILES.map((name) => `export * from "./${name}.js";`).join("\n"),
    notice: (file) => /Copyright.*/.exec(Deno.readTextFileSync(file))![0],
  },
};

/** The text of each built file, by its path in the project. */
export async function generate(): Promise<Record<string, string>> {
  try {
    const entries = Object.entries(LIBRARIES).map(async ([path, library]) => [path, await join(library)]);
    return Object.fromEntries(await Promise.all(entries));
  } finally {
    await stop();
  }
}

async function join({ specifier, entry, notice }: Library): Promise<string> {
  // The package has to be on the disk before Deno can tell where it is.
  await import(specifier);
  const file = new URL(import.meta.resolve(specifier));
  const folder = fromFileUrl(new URL(".", file));
  const { outputFiles: [{ text }] } = await build({
    stdin: { contents: entry, resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    format: "esm",
    legalComments: "none",
    write: false,
  });
  const header = `// The code of ${specifier.split("/")[0]}, joined by "deno task build:libraries". Do not edit it.`;
  return `${header}\n// deno-lint-ignore-file\n/*! ${notice(file)} */\n${text}`;
}

if (import.meta.main) {
  for (const [path, text] of Object.entries(await generate())) await Deno.writeTextFile(new URL(path, ROOT), text);
}
