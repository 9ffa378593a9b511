import { allows, type Params } from "../plugins/params.ts";
import type { Host, ToolSettings } from "../runtime/mod.ts";
import type { Window } from "./window.ts";

/** The params that were set for a brush, and the mappings of its params. */
type BrushSettings = Pick<ToolSettings, "params" | "mappings">;

/** Gives each brush its own settings back when it is chosen again. */
export class BrushMemory {
  readonly #settings = new Map<string, BrushSettings>();
  #stopListening = () => {};
  #reloadedHost: Host;

  constructor(readonly window: Window) {
    this.#reloadedHost = this.window.host;
    this.window.shown.on(() => this.#listen());
    this.window.reloaded.on(() => this.#afterReload());
    this.#listen();
  }

  /** Chooses a brush, with the settings that it last had. */
  async choose(key: string): Promise<void> {
    const { window } = this;
    if (window.busy || key === window.host.brush.key) return;
    this.#remember();
    if (this.#settings.has(key)) await this.#restore(key);
    else await window.document.apply({ do: "brush", key, params: {} });
  }

  #listen(): void {
    this.#stopListening();
    this.#stopListening = this.window.document.changed.on(() => this.#remember());
  }

  /** A script that is saved starts on a new host, whose brush has its first settings. */
  #afterReload(): void {
    const { window, window: { host } } = this;
    if (host !== this.#reloadedHost) this.#restore(host.brush.key).catch((error) => window.fail(error));
    this.#reloadedHost = host;
  }

  #remember(): void {
    const { host } = this.window;
    if (host.disposed) return;
    const { brush: { key, specs }, tools: { params, mappings } } = host;
    this.#settings.set(key, { params, mappings: filterEntries(mappings, (channel) => channel in specs) });
  }

  async #restore(key: string): Promise<void> {
    const settings = this.#settings.get(key);
    if (!settings) return;
    const { document, host } = this.window;
    await host.registry.load("brush", key);
    if (host.disposed) return;
    // The brush and the mappings may have been edited since.
    const specs = host.registry.query("brush", key).params ?? {};
    const params: Params = filterEntries(settings.params, (name, value) => name in specs && allows(specs[name], value));
    await document.apply({ do: "brush", key, params });
    const shared = filterEntries(host.tools.mappings, (channel) => !(channel in specs));
    host.setTools({ mappings: shared });
    for (const [channel, choice] of Object.entries(settings.mappings)) mapIfPossible(host, channel, choice);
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
