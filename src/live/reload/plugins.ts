import { gatherPlugins } from "../../plugins/discover.ts";
import type { AnyPlugin } from "../../plugins/plugin.ts";
import { allows } from "../../plugins/params.ts";
import type { FilterChoice } from "../../runtime/mod.ts";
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
      const { key } = window.document.brush;
      for (const path of [...paths, ...key.includes(".") ? [key] : []]) reloader.#modules.watch(path);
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
      return window.fail(error);
    }
    while (window.document.touching && window.open) await new Promise((resolve) => setTimeout(resolve, 50));
    if (!window.open) return;
    const [old, { brush }] = [this.#loaded, window.document];
    let repainted = false;
    try {
      await this.#adopt(fresh, followRename(brush, old, fresh));
      repainted = true;
      this.#repaint();
      window.reloaded.emit();
      window.succeed(`Reloaded ${fresh.map(({ name }) => name).join(", ") || brush.key}`);
    } catch (error) {
      // A brush file has no old version to go back to, so this may fail. The brush then stays as it was loaded.
      await this.#adopt(old, brush).catch(() => {});
      if (repainted) await Promise.try(() => this.#repaint()).catch(() => {});
      window.fail(error);
    }
  }

  #swap(plugins: AnyPlugin[]): void {
    const { registry } = this.window.host;
    for (const plugin of this.#loaded) registry.remove(plugin);
    for (const plugin of this.#loaded = plugins) registry.add(plugin);
  }

  /** Puts plugins in use, and throws if the brush cannot paint a trial stroke with them. */
  async #adopt(plugins: AnyPlugin[], brush: BrushChange): Promise<void> {
    const { document } = this.window;
    const { host } = document;
    const { registry } = host;
    const filtersChange = [...this.#loaded, ...plugins].some(({ kind }) => kind === "filter");
    this.#swap(plugins);

    await registry.load("brush", brush.key);
    const specs = registry.query("brush", brush.key).params ?? {};
    const kept = Object.entries(brush.params).filter(([name, value]) => name in specs && allows(specs[name], value));
    const params = Object.fromEntries(kept);
    await paintSwatch(registry, brush.key, { params });
    await document.apply({ ...brush, params });
    for (const mapping of document.mappings) await document.apply(mapping);
    if (this.filters && filtersChange) await host.setFilters(this.filters);
  }

  /** Paints the last stroke again, and throws what a plugin threw in it. */
  #repaint(): void {
    // A known error is not reported twice, but if the new code makes it again the user must be told.
    this.window.host.clearErrors();
    this.window.document.repaint();
  }
}

/** If the chosen brush's key has gone from the files and another has come, it was renamed. */
function followRename(brush: BrushChange, old: readonly AnyPlugin[], fresh: readonly AnyPlugin[]): BrushChange {
  const [before, after] = [old, fresh].map((plugins) =>
    plugins.flatMap(({ kind, keys }) => kind === "brush" ? keys : [])
  );
  const gone = before.includes(brush.key) && !after.includes(brush.key);
  return { ...brush, key: gone && after.find((key) => !before.includes(key)) || brush.key };
}
