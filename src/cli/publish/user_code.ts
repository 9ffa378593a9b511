// Prepares a user's module, or a package's, for a page: it marks what a page lacks, and replaces what differs there.
import { type Loader, transform } from "esbuild";
import { EXACT_FUNCTIONS } from "../bundling/rules.js";

/** How one module is prepared. */
export interface Preparation {
  /** Its path or address, for errors. */
  name: string;
  loader: Loader;
  /** Whether it is the script itself. */
  isScript: boolean;
  /** A package may well mention Node's globals in code that a page never runs. */
  isPackage: boolean;
  /** Its place among the modules that ask where they are. */
  index: number;
}

/** Something that a module uses and a page lacks. */
export interface Lack {
  /** Such as `Deno.readTextFile`. */
  what: string;
  name: string;
  line: number | undefined;
}

const NODE_GLOBALS = ["process", "Buffer", "__dirname", "__filename"];
const MARKER = /\b__nibhost_lacks_(\d+)\b/;
/** It also matches comments and strings, so that what is in those is passed over. */
const COMPUTED_IMPORT =
  /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|(?<![\w$.])import\((?!\s*(\/\*.*\*\/\s*)?(?:"[^"]*"|`[^`$]*`)\s*[,)])/g;

/** Prepares modules, and then finds out which of their lacks are still there once unused code has been dropped. */
export class UserCode {
  /** The modules that ask where they are, or that load a texture from beside them. */
  readonly located = new Set<string>();
  readonly #lacks: Lack[] = [];

  /** A module as plain JavaScript. */
  async prepare(source: string, { name, loader, isScript, isPackage, index }: Preparation): Promise<string> {
    const globals = ["Deno", ...isPackage ? [] : NODE_GLOBALS];
    const { code } = await transform(source.replace(/^#!.*/, ""), {
      loader,
      sourcefile: name,
      tsconfigRaw: {},
      define: {
        "import.meta": `__nibhost.meta.m${Math.max(index, 0)}`,
        "import.meta.main": "false",
        "process.env.NODE_ENV": '"production"',
        ...Object.fromEntries(EXACT_FUNCTIONS.map((each) => [`Math.${each}`, `__nibhost.math.${each}`])),
        ...Object.fromEntries(globals.map((each) => [each, `__nibhost_global_${each}`])),
        "globalThis.Deno": "globalThis.__nibhost_global_Deno",
      },
    });
    if (code.includes("__nibhost.meta.") || /\bloadTexture\b/.test(code)) this.located.add(name);

    const mark = (what: string, text: RegExp) => {
      const line = source.split("\n").findIndex((each) => text.test(each) && !/^\s*(\/\/|\/?\*)/.test(each));
      return `__nibhost_lacks_${this.#lacks.push({ what, name, line: line < 0 ? undefined : line + 1 }) - 1}`;
    };
    let marked = code.replace(
      /(globalThis\.)?__nibhost_global_(\w+)(\.\w+)?/g,
      (_, holder = "", global, member = "") => {
        // Code that asks whether the global is there is taken to work without it.
        const asks = new RegExp(String.raw`typeof (globalThis\.)?__nibhost_global_${global}\b|"${global}" in `).test(
          code,
        );
        if (asks || (holder && !member)) return holder + global + member;
        return mark(global + member, new RegExp(String.raw`\b${global}${member}\b`)) + member;
      },
    );
    // Left as it is, such an import would make esbuild bundle every file that it might mean.
    const computed = () =>
      `${mark("import() with a name that it computes", /\bimport\(\s*(?!["'][^"']*["']\s*[,)])/)}(`;
    if (!isPackage) marked = marked.replace(COMPUTED_IMPORT, (text) => text === "import(" ? computed() : text);
    // Imports run before this, wherever they are written.
    return isScript ? `__nibhost.beginScript();${marked}` : marked;
  }

  /** The first lack that a bundle still has. */
  lackIn(bundle: string): Lack | undefined {
    return this.#lacks[Number(MARKER.exec(bundle)?.[1])];
  }
}
