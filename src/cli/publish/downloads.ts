// Finds the files of `npm:`, `jsr:` and web imports in Deno's cache.
import { createRequire } from "node:module";
import { dirname, fromFileUrl, join } from "@std/path";
import { attempt } from "../../environment/errors.ts";
import { writeMergedLock } from "../../environment/project/lock.ts";
import { foldersUpFrom, readPackageJson } from "../../environment/system/packages.ts";
import { CONFIG_FLAGS } from "../deno.ts";
import { contains } from "../sandbox/paths.ts";

/** The parts of the output of `deno info --json` that are used. */
interface ModuleGraph {
  modules: {
    specifier: string;
    local?: string;
    mediaType?: string;
    error?: string;
    npmPackage?: string;
  }[];
  redirects: Record<string, string>;
  npmPackages: Record<string, { name: string; localPath: string; dependencies: string[] }>;
}

/** A module that came from the web. */
export interface RemoteModule {
  /** Its address, after any redirects. */
  url: string;
  path: string;
  /** Such as `TypeScript` or `Json`. */
  mediaType: string;
}

/** Asks Deno where it keeps what it has downloaded, with the versions that the job's lock files pin. */
export class Downloads {
  readonly #graphs: ModuleGraph[] = [];
  readonly #asked = new Map<string, Promise<ModuleGraph>>();
  /** The folders of the packages that have been found, and whether each is one of nibhost's own libraries. */
  readonly #folders = new Map<string, boolean>();

  /**
   * @param locks The lock files of the user's projects.
   * @param mayFetch Whether Deno may download what it does not have yet.
   */
  constructor(readonly locks: () => readonly string[], readonly mayFetch: boolean) {}

  /** The folder of the package that a file is in, if that is one that was found here. */
  packageOf(path: string): string | undefined {
    return [...this.#folders.keys()].find((folder) => contains(folder, path));
  }

  /** Whether a file is in one of nibhost's own libraries, or in a package that those depend on. */
  isOwn(path: string): boolean {
    return this.#folders.get(this.packageOf(path) ?? "") === true;
  }

  /** The folder of one of nibhost's own libraries. This process has those already, so it need not start another. */
  ownPackage(specifier: string, name: string): string | undefined {
    const file = attempt(() => fromFileUrl(import.meta.resolve(specifier)));
    const folder = file && foldersUpFrom(dirname(file)).find((each) => readPackageJson(each)?.name === name);
    return this.#note(folder, true);
  }

  /** The folder of the package that an `npm:` specifier names. */
  async npmPackage(specifier: string): Promise<string | undefined> {
    const { modules, npmPackages } = await this.#graphOf(specifier);
    return this.#note(npmPackages[modules[0]?.npmPackage ?? ""]?.localPath);
  }

  /** The folder of a package that the package in `folder` depends on. */
  dependency(folder: string, name: string): string | undefined {
    for (const { npmPackages } of this.#graphs) {
      const ids = Object.values(npmPackages).find(({ localPath }) => localPath === folder)?.dependencies;
      const found = ids?.map((id) => npmPackages[id]).find((each) => each?.name === name);
      if (found) return this.#note(found.localPath, this.isOwn(folder));
    }
    const places = attempt(() => createRequire(join(folder, "package.json")).resolve.paths(name)) ?? [];
    return this.#note(places.find((place) => attempt(() => readPackageJson(place)?.name === name)), this.isOwn(folder));
  }

  /** The module at a `jsr:` or web address. */
  async remoteModule(address: string): Promise<RemoteModule | undefined> {
    const find = ({ modules, redirects }: ModuleGraph) => {
      let url = address;
      for (let step = 0; step < 10 && redirects[url]; step++) url = redirects[url];
      const { local, mediaType = "" } = modules.find(({ specifier }) => specifier === url) ?? {};
      return local ? { url, path: local, mediaType } : undefined;
    };
    return this.#graphs.map(find).find(Boolean) ?? find(await this.#graphOf(address));
  }

  #note(folder: string | undefined, isOwn = false): string | undefined {
    const real = folder && attempt(() => Deno.realPathSync(folder));
    if (real) this.#folders.set(real, isOwn || this.#folders.get(real) === true);
    return real;
  }

  #graphOf(specifier: string): Promise<ModuleGraph> {
    if (!this.#asked.has(specifier)) this.#asked.set(specifier, this.#askDeno(specifier));
    return this.#asked.get(specifier)!;
  }

  async #askDeno(specifier: string): Promise<ModuleGraph> {
    const lock = await Deno.makeTempFile({ prefix: "nibhost-", suffix: ".lock" });
    try {
      writeMergedLock(lock, this.locks());
      const flags = ["-q", ...CONFIG_FLAGS, "--lock", lock];
      // `info` has no flag that keeps it off the network.
      if (!this.mayFetch) await runDeno(["install", ...flags, "--cached-only", "--frozen", "--entrypoint", specifier]);
      const graph = JSON.parse(await runDeno(["info", ...flags, "--json", "--allow-import", specifier]));
      this.#graphs.push(graph);
      return graph;
    } finally {
      await Deno.remove(lock);
    }
  }
}

async function runDeno(args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } })
    .output();
  if (success) return new TextDecoder().decode(stdout);
  const [cause] = new TextDecoder().decode(stderr).replace(/^error: /, "").split("\n");
  throw new Error(`imports "${args.at(-1)}", which Deno cannot load (${cause}); run "deno install" in its project`);
}
