// Bundles a script with nibhost for a page. Under --sandbox it runs in the parent, on behalf of code that is not trusted.
import {
  build,
  type BuildOptions,
  type Loader,
  type Message,
  type OnLoadArgs,
  type OnLoadResult,
  type PluginBuild,
  stop,
} from "esbuild";
import { dirname, extname, fromFileUrl, resolve } from "@std/path";
import { attempt } from "../../environment/errors.ts";
import { INSTALLATION } from "../../environment/project/installation.ts";
import { InputError } from "../../input/errors.ts";
import { messageOf } from "../../plugins/errors.ts";
import { BROWSERS, forBundler, LCMS_WASM, lcmsAsModule, STAND_INS } from "../bundling/rules.js";
import type { Bundle, Bundler, BundleRequest, EntryModules, Survey } from "./bundle_types.ts";
import { Downloads, type RemoteModule } from "./downloads.ts";
import { isNeeded } from "./optional_parts.ts";
import { type ImportRules, isOwnFile, ownName, Resolver } from "./resolver.ts";
import { UserCode } from "./user_code.ts";

const inPage = (name: string) => fromFileUrl(new URL(`page/${name}`, import.meta.url));

const COMMON = {
  absWorkingDir: fromFileUrl(INSTALLATION),
  bundle: true,
  write: false,
  minify: true,
  format: "esm",
  platform: "browser",
  target: BROWSERS,
  tsconfigRaw: {},
  // At the end of the file, each licence would be listed under the path of its module.
  legalComments: "inline",
  logLevel: "silent",
} satisfies BuildOptions;

const PLUGIN_LISTS = ["./plugins/manifest.ts", "./src/create.ts"];
const LOADERS: Record<string, Loader> = { ".ts": "ts", ".mts": "ts", ".cts": "ts", ".tsx": "tsx", ".jsx": "jsx" };
const MEDIA_TYPES: Record<string, string> = { TypeScript: ".ts", Mts: ".ts", TSX: ".tsx", JSX: ".jsx", Json: ".json" };

/** A bundler that runs esbuild in this process. */
export class PageBundler implements Bundler, AsyncDisposable {
  readonly #downloads: Downloads;

  constructor(readonly rules: ImportRules) {
    this.#downloads = new Downloads(() => rules.locks(), rules.mayFetch);
  }

  /** Throws if the code needs what a page lacks. */
  async survey(entries: EntryModules): Promise<Survey> {
    const pass = new Pass(this.rules, this.#downloads, entries);
    const code = await pass.run(`globalThis.modules = ${loadersOf(entries)};`);
    return { code, located: [...pass.userCode.located].sort() };
  }

  async bundle(request: BundleRequest): Promise<Bundle> {
    const entry = `import { serve } from ${JSON.stringify(inPage("worker.ts"))}; serve(settings, ${
      loadersOf(request.entries)
    });`;
    const worker = await new Pass(this.rules, this.#downloads, request.entries, request).run(entry);
    const { outputFiles } = await build({
      ...COMMON,
      entryPoints: ["main.js", "style.css"].map(inPage),
      outdir: "out",
    });
    const [viewer, style] = outputFiles.map(({ text }) => text.trim());
    return { worker, viewer, style };
  }

  /** Ends esbuild's process. */
  [Symbol.asyncDispose](): Promise<void> {
    return stop();
  }
}

/** The source of the worker's `Modules`. */
function loadersOf({ script, discovered, flagged, ofScript }: EntryModules): string {
  const list = (urls: string[] | null) =>
    urls ? `[${urls.map((url) => `() => import(${JSON.stringify(String(url))})`)}]` : "null";
  return `{ script: () => import("script:${encodeURIComponent(script)}"), discovered: ${list(discovered)},
    flagged: ${list(flagged)}, ofScript: [${ofScript.map(list)}] }`;
}

/** One run of esbuild. Without a request it leaves nibhost out, and bundles only the user's code. */
class Pass {
  readonly userCode = new UserCode();
  #resolver!: Resolver;

  constructor(
    readonly rules: ImportRules,
    readonly downloads: Downloads,
    readonly entries: EntryModules,
    readonly request?: BundleRequest,
  ) {}

  async run(contents: string): Promise<string> {
    const { outputFiles: [{ text }] } = await build({
      ...COMMON,
      stdin: { contents },
      inject: this.request ? [STAND_INS.builtIns] : [],
      plugins: [{ name: "nibhost", setup: (build) => this.#setUp(build) }],
    }).catch((error) => {
      throw error.errors?.length ? new InputError(this.#describe(error.errors[0]), { cause: error }) : error;
    });
    const lack = this.userCode.lackIn(text);
    if (!lack) return text;
    const place = lack.line ? `${lack.name}:${lack.line}` : lack.name;
    throw new InputError(
      `${place} uses ${lack.what}, which a page does not have; do without it, or write a picture instead`,
    );
  }

  #setUp(build: PluginBuild): void {
    const resolver = this.#resolver = new Resolver(build, this.rules, this.downloads);
    const generated = (path: string, contents: string) => ({ path, namespace: "generated", pluginData: contents });
    build.onResolve({ filter: /./ }, async (args) => {
      const { path: specifier, importer, kind, namespace } = args;
      // The script's other exports, such as `live`, are dropped with whatever only they use.
      if (specifier.startsWith("script:")) {
        return generated("script", `export { default } from ${JSON.stringify(this.entries.script)};`);
      }
      const isEntry = specifier === "nibhost" || specifier === "nibhost/plugin";
      if (isEntry && !this.request) return { external: true, sideEffects: false };
      const index = this.request?.located.indexOf(importer) ?? -1;
      if (isEntry && index >= 0) return generated(`${specifier}/${index}`, withTextureLoader(specifier, index));
      try {
        const found = await resolver.resolve(args);
        const isOptional = kind === "dynamic-import" && namespace === "file" && isOwnFile(importer);
        const name = isOptional && found?.path && isOwnFile(found.path) && ownName(found.path);
        if (!name || isNeeded(name, this.request?.mentions ?? "")) return found;
        // A registry may load every plugin of a kind, so one that is left out must not fail.
        if (PLUGIN_LISTS.includes(ownName(importer))) return generated(name, "export default [];");
        return generated(name, `throw new Error("This page was published without nibhost's ${name.slice(2)}");`);
      } catch (error) {
        return { errors: [{ text: messageOf(error) }] };
      }
    });
    build.onLoad({ filter: /./, namespace: "generated" }, ({ pluginData }) => ({ contents: pluginData }));
    build.onLoad({ filter: /./, namespace: "remote" }, (args) => {
      const { path, mediaType }: RemoteModule = args.pluginData;
      return this.#load(args, path, MEDIA_TYPES[mediaType] ?? ".js", true);
    });
    build.onLoad({ filter: /./, namespace: "file" }, (args) => this.#loadFile(args));
  }

  /** Every file that goes into the page passes here, however its import was resolved. */
  #loadFile(args: OnLoadArgs): Promise<OnLoadResult> | OnLoadResult {
    const path = resolve(args.path);
    if (isOwnFile(path)) {
      const contents = forBundler(ownName(path), Deno.readTextFileSync(path));
      return { contents, loader: LOADERS[extname(path)] ?? "js" };
    }
    if (!this.downloads.packageOf(path) && !this.rules.mayRead(path)) {
      // The error leaves the path out, since a pattern in an import may have found it.
      return { errors: [{ text: `imports a file that cannot be read; ${this.rules.remedy}` }] };
    }
    // What nibhost's own libraries do is known, and they are as fast as they come.
    if (this.downloads.isOwn(path)) {
      if (LCMS_WASM.test(path)) return { contents: lcmsAsModule(path), loader: "js" };
      return { contents: Deno.readFileSync(path), loader: "default", resolveDir: dirname(path) };
    }
    return this.#load(args, path, extname(path), this.#resolver.isPackageFile(path));
  }

  async #load(
    { path: name, with: { type } }: OnLoadArgs,
    file: string,
    extension: string,
    isPackage: boolean,
  ): Promise<OnLoadResult> {
    if (type === "bytes" || type === "text") {
      return { contents: Deno.readFileSync(file), loader: type === "text" ? "text" : "binary" };
    }
    const source = Deno.readTextFileSync(file);
    if (extension === ".json") return { contents: source, loader: "json" };
    if (!/^(\.[cm]?[jt]sx?)?$/.test(extension)) {
      return { errors: [{ text: `imports ${name}, and a page cannot load a ${extension} module` }] };
    }
    const isScript = name === fromFileUrl(this.entries.script);
    const preparation = {
      name,
      loader: LOADERS[extension] ?? "js",
      isScript,
      isPackage,
      index: this.request?.located.indexOf(name) ?? -1,
    };
    return { contents: await this.userCode.prepare(source, preparation), loader: "js" };
  }

  /** An error names the module whose import failed. Its lines have moved by then, so the import is looked for. */
  #describe({ text, location, pluginName }: Message): string {
    const file = location?.file.replace(/^\w+:(?=\w+:)/, "") ?? "";
    const path = URL.canParse(file) ? file : resolve(fromFileUrl(INSTALLATION), file);
    if (!location || file.startsWith("<") || file.startsWith("generated:")) return `it ${text}`;
    if (!pluginName || !text.startsWith("imports ")) return `${path}: ${text}`;
    const specifier = location.lineText.slice(location.column + 1, location.column + location.length - 1);
    const lines = attempt(() => Deno.readTextFileSync(path).split("\n")) ?? [];
    const line = lines.findIndex((each) => each.includes(`"${specifier}"`) || each.includes(`'${specifier}'`)) + 1;
    return `${line ? `${path}:${line}` : path} ${text}`;
  }
}

/** One of nibhost's entries, with a `loadTexture` that looks beside one module. In a page the real one cannot tell. */
function withTextureLoader(entry: string, index: number): string {
  return `export * from "${entry}";
    import { files, loadTexture as load } from "nibhost/plugin";
    export function loadTexture(source, options) {
      const beside = typeof source === "string" && __nibhost.meta.m${index}.dirname + "/" + source;
      return load(beside && files.kindOf(beside) ? beside : source, options);
    }`;
}
