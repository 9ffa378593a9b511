import { gatherPlugins } from "../../plugins/discover.ts";
import type { Brush } from "../../plugins/kinds/brush.ts";
import type { AnyPlugin } from "../../plugins/plugin.ts";
import { allows, type Params } from "../../plugins/params.ts";
import type { FilterChoice, ToolSettings } from "../../runtime/mod.ts";
import type { BrushChange } from "../document/document.ts";
import { paintSwatch } from "../swatch.ts";
import type { Window } from "../window.ts";
import { WatchedModules } from "./modules.ts";

/**
 * Reloads plugin files as they are saved, and paints the last stroke again. If new code fails, the old stays in use.
 */
export class PluginReloader implements Disposable {
  readonly #modules = new WatchedModules(() => this.#reload());
  #loaded: AnyPlugin[] = [];

  private constructor(
    readonly window: Window,
    readonly paths: readonly string[],
    readonly filters: readonly FilterChoice[] | undefined,
  ) {}

  /**
   * @param paths Plugin files and folders.
   * @param filters All of the host's filters, if they are to start again when one of them changes.
   */
  static async start(window: Window, paths: readonly string[], filters?: readonly FilterChoice[]) {
    // These are the plugins that the host already has, which were imported under their plain URLs.
    const first = await gatherPlugins(paths);
    const reloader = new PluginReloader(window, paths, filters);
    reloader.#loaded = first;
    try {
      // A brush's key may be the path of a brush file.
      const { registry, brush: { key, preset } } = window.host;
      const brushFiles = [key, preset?.brush ?? ""].map((name) => registry.fileOf("brush", name) ?? name);
      for (const path of [...paths, ...brushFiles.filter((file) => file.includes("."))]) reloader.#modules.watch(path);
      reloader.#swap(await gatherPlugins(paths));
      return reloader;
    } catch (error) {
      reloader[Symbol.dispose]();
      throw error;
    }
  }

  [Symbol.dispose](): void {
    this.#modules[Symbol.dispose]();
  }

  async #reload(): Promise<void> {
    const { window } = this;
    let fresh;
    try {
      fresh = await gatherPlugins(this.paths);
    } catch (error) {
      this.#modules.awaitMissing(error);
      return window.status.fail(error);
    }
    while (window.document.touching && window.open) await new Promise((resolve) => setTimeout(resolve, 50));
    if (!window.open) return;
    const [old, { brush }] = [this.#loaded, window.document];
    const stroke = window.document.repaintable?.tools;
    let repainted = false;
    try {
      await this.#adopt(fresh, { ...brush, key: followRename(brush.key, old, fresh) });
      repainted = true;
      this.#repaint(stroke, old, fresh);
      window.reloaded.emit();
      window.status.succeed(`Reloaded ${fresh.map(({ name }) => name).join(", ") || brush.key}`);
    } catch (error) {
      const putBack = () => Promise.try(() => repainted && this.#repaint(stroke, old, old)).catch(() => {});
      // The stroke is put right before anything can show or store the failed one. Filters take longer to go back.
      this.#swap(old);
      putBack();
      // A brush that is a file has no old version to go back to, and stays as it was chosen.
      await this.#adopt(old, brush, hasFilter(fresh)).catch(() => {});
      if (hasFilter([...old, ...fresh])) putBack();
      window.status.fail(error);
    }
  }

  #swap(plugins: AnyPlugin[]): void {
    const { registry } = this.window.host;
    for (const plugin of this.#loaded) registry.remove(plugin);
    for (const plugin of this.#loaded = plugins) registry.add(plugin);
  }

  /** Puts plugins in use, and throws if the brush cannot paint a trial stroke with them. */
  async #adopt(plugins: AnyPlugin[], brush: BrushChange, hadFilter = false): Promise<void> {
    const { document } = this.window;
    const { host } = document;
    const { registry } = host;
    const filtersChange = hadFilter || hasFilter([...this.#loaded, ...plugins]);
    this.#swap(plugins);

    await registry.load("brush", brush.key);
    const params = stillAllowed(brush.params, registry.query("brush", brush.key));
    await paintSwatch(registry, brush.key, { params });
    await document.apply({ ...brush, params });
    for (const mapping of document.mappings) await document.apply(mapping);
    if (this.filters && filtersChange) await host.setFilters(this.filters);
  }

  /** Paints the last stroke again with its own settings, unless its brush has gone. Throws what a plugin throws in it. */
  #repaint(tools: ToolSettings | undefined, old: readonly AnyPlugin[], fresh: readonly AnyPlugin[]): void {
    const { host, document } = this.window;
    // A known error is not reported twice, but if the new code makes it again the user must be told.
    host.clearErrors();
    if (!tools) return;
    const key = followRename(typeof tools.brush === "string" ? tools.brush : tools.brush.keys[0], old, fresh);
    const brush = host.registry.find("brush", key);
    if (brush) document.repaint({ brush: key, params: stillAllowed(tools.params, brush) });
  }
}

function hasFilter(plugins: readonly AnyPlugin[]): boolean {
  return plugins.some(({ kind }) => kind === "filter");
}

/** The params that a new version of a brush still takes. */
function stillAllowed(params: Readonly<Params>, { params: specs = {} }: Brush): Params {
  return Object.fromEntries(
    Object.entries(params).filter(([name, value]) => name in specs && allows(specs[name], value)),
  );
}

/** If a brush's key has gone from the files and another has come, the brush was renamed. */
function followRename(key: string, old: readonly AnyPlugin[], fresh: readonly AnyPlugin[]): string {
  const [before, after] = [old, fresh].map((plugins) =>
    plugins.flatMap(({ kind, keys }) => kind === "brush" ? keys : [])
  );
  const gone = before.includes(key) && !after.includes(key);
  return gone && after.find((other) => !before.includes(other)) || key;
}
