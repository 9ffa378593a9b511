import type { PluginError } from "../plugins/errors.ts";
import type { Host } from "../runtime/mod.ts";

/**
 * Remembers which tool each of a host's errors came from, so that it shows only while that brush or mapping is chosen.
 * A host reports an error only once, so it must be shown again when its tool is chosen again.
 */
export class ToolErrors {
  readonly #errors = new Map<string, string>();
  #inUse: string[] = [];

  /** @param show Shows a tool's error, or with no message takes it away. */
  constructor(readonly host: Host, readonly show: (tool: string, message?: string) => void) {}

  /** Notes an error, and returns the tool that it belongs to, if it belongs to one that is in use. */
  note({ culprit, message }: PluginError): string | undefined {
    if (culprit?.kind !== "brush" && culprit?.kind !== "mapping") return undefined;
    this.#inUse = this.#tools();
    const tool = `${culprit.kind} ${culprit.name}`;
    if (!this.#inUse.includes(tool)) return undefined;
    this.#errors.set(tool, message);
    return tool;
  }

  /** Is called after the tools may have changed. */
  update(): void {
    if (!this.#errors.size || this.host.disposed) return;
    const before = this.#inUse;
    this.#inUse = this.#tools();
    for (const [tool, message] of this.#errors) {
      if (!this.#inUse.includes(tool)) this.show(tool);
      else if (!before.includes(tool)) this.show(tool, message);
    }
  }

  /** Forgets the errors, because the plugins have been replaced. */
  clear(): void {
    this.#errors.clear();
  }

  #tools(): string[] {
    const { key, mappings } = this.host.brush;
    return [
      `brush ${key}`,
      ...Object.values(mappings).flatMap((name) => [name, ...name.split("*")]).map((name) => `mapping ${name}`),
    ];
  }
}
