import { allows, type Params } from "../plugins/params.ts";
import type { Host, ToolSettings } from "../runtime/mod.ts";
import type { Window } from "./window.ts";

/** The params that were set for a brush, and the mappings of its params; for a preset, of all its channels. */
type BrushSettings = Pick<ToolSettings, "params" | "mappings">;

/**
 * Gives each brush its own settings back when it is chosen again. The mappings that brushes share are set aside while a
 * preset is chosen, so that it paints as it was saved.
 */
export class RememberedSettings {
  readonly #settings = new Map<string, BrushSettings>();
  /** The mappings from before a preset was chosen. */
  #shared: BrushSettings["mappings"];
  #stopListening = () => {};
  #reloadedHost: Host;

  constructor(readonly window: Window) {
    this.#reloadedHost = this.window.host;
    this.#shared = this.window.host.tools.mappings;
    this.window.shown.on(() => this.#listen());
    this.window.reloaded.on(() => this.#afterReload());
    this.#listen();
  }

  /** Chooses a brush, with the settings that it last had. */
  async choose(key: string): Promise<void> {
    const { window } = this;
    if (window.busy || key === window.host.brush.key) return;
    this.#remember();
    await this.#apply(key, this.#settings.get(key));
  }

  /** Chooses a preset that has just been saved, and forgets what had been changed in it. */
  async chooseAfresh(key: string): Promise<void> {
    this.#remember();
    await this.#apply(key);
  }

  #listen(): void {
    this.#stopListening();
    this.#stopListening = this.window.document.changed.on(() => this.#remember());
  }

  /** A script that is saved starts on a new host, whose brush has its first settings. */
  #afterReload(): void {
    const { window, window: { host } } = this;
    const { key } = host.brush;
    const settings = host !== this.#reloadedHost && this.#settings.get(key);
    if (settings) this.#apply(key, settings).catch((error) => window.status.fail(error));
    this.#reloadedHost = host;
  }

  #remember(): void {
    const { host } = this.window;
    if (host.disposed) return;
    const { brush: { key, specs, preset }, tools: { params, mappings } } = host;
    this.#settings.set(key, {
      params,
      mappings: preset ? mappings : filterEntries(mappings, (channel) => channel in specs),
    });
    if (!preset) this.#shared = mappings;
  }

  async #apply(key: string, settings?: BrushSettings): Promise<void> {
    const { document, host } = this.window;
    await host.registry.load("brush", key);
    if (host.disposed) return;
    // The brush and the mappings may have been edited since.
    const { params: specs = {}, preset } = host.registry.query("brush", key, { tool: "stylus", end: "tip" });
    const params: Params = filterEntries(
      settings?.params ?? {},
      (name, value) => name in specs && allows(specs[name], value),
    );
    const before = host.brush.preset ? this.#shared : host.tools.mappings;
    const shared = preset ? {} : filterEntries(before, (channel) => !(settings && channel in specs));
    await document.apply({ do: "brush", key, params });
    host.setTools({ mappings: {} });
    for (const [channel, choice] of Object.entries({ ...shared, ...settings?.mappings })) {
      mapIfPossible(host, channel, choice);
    }
    document.changed.emit();
  }
}

function mapIfPossible(host: Host, channel: string, choice: BrushSettings["mappings"][string]): void {
  try {
    host.setTools({ mappings: { ...host.tools.mappings, [channel]: choice } });
  } catch {
    // The mapping has been removed, so the param goes back to its own value.
  }
}

function filterEntries<T>(record: Readonly<Record<string, T>>, keep: (key: string, value: T) => boolean) {
  return Object.fromEntries(Object.entries(record).filter(([key, value]) => keep(key, value)));
}
