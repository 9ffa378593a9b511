import type { Host } from "../runtime/mod.ts";
import { followsWidth } from "./swatch.ts";
import type { Window } from "./window.ts";

/** The choices of Qt's Tablet Example: for each channel, the mappings' keys and labels. */
const MAPPINGS: Record<string, Record<string, string>> = {
  Width: { pressure: "Pressure", tilt: "Tilt", none: "Fixed" },
  Alpha: { pressure: "Pressure", tangential: "Airbrush wheel", tilt: "Tilt", none: "Opaque" },
  Saturation: { pressure: "Pressure", "tilt-y": "Vertical tilt", "tilt-x": "Horizontal tilt", none: "As chosen" },
};

/** The mappings of the Tablet menu: the usual ones, the user's own, and any other that is in use. */
export class TabletMenu {
  /** By id: the remover of each action that is not one of the usual ones. */
  readonly #extras = new Map<string, () => void>();
  /** By key: whether a brush's strokes change with the width channel. It is taken to, until that has been tried. */
  readonly #followsWidth = new Map<string, boolean>();

  constructor(readonly window: Window) {
    for (const [heading, choices] of Object.entries(MAPPINGS)) {
      for (const [key, label] of Object.entries(choices)) this.#add(heading, key, label);
    }
    this.#updateExtras();
    this.window.reloaded.on(() => {
      this.#followsWidth.clear();
      this.#updateExtras();
    });
  }

  #add(heading: string, key: string, label: string): () => void {
    const { window } = this;
    const channel = heading.toLowerCase();
    const hasEffect = () => channel !== "width" || this.#widthHasEffect();
    return window.actions.add({
      id: `tablet.${channel}.${key}`,
      menu: `Tablet/${heading}`,
      get label() {
        // With no mapping, a MyPaint brush's width still follows the curves in its file.
        const hasCurves = key === "none" && channel !== "saturation" && "radius_logarithmic" in window.host.brush.specs;
        return hasCurves ? "The brush's own" : label;
      },
      run: () => window.document.apply({ do: "map", channel, key }),
      enabled: () => !window.busy && hasEffect(),
      checked: () => (window.host.brush.mappings[channel] ?? "none") === key && hasEffect(),
    });
  }

  #updateExtras(): void {
    const { host } = this.window;
    const own = host.registry.plugins("mapping").filter((plugin) => !host.registry.isBundled(plugin))
      .flatMap((plugin) => [...plugin.keys, ...plugin.list?.() ?? []]).sort();
    const stale = new Set(this.#extras.keys());
    for (const [heading, usual] of Object.entries(MAPPINGS)) {
      const channel = heading.toLowerCase();
      for (const key of [...own, host.brush.mappings[channel] ?? "none"]) {
        if (Object.hasOwn(usual, key) || !canMap(host, channel, key)) continue;
        const id = `${channel}.${key}`;
        stale.delete(id);
        if (!this.#extras.has(id)) this.#extras.set(id, this.#add(heading, key, key));
      }
    }
    for (const id of stale) {
      this.#extras.get(id)!();
      this.#extras.delete(id);
    }
  }

  /** The brush is tried only when the menu is first looked at, and the menu is drawn again with the result. */
  #widthHasEffect(): boolean {
    const { window } = this;
    const { registry, brush: { key } } = window.host;
    if (!this.#followsWidth.has(key)) {
      this.#followsWidth.set(key, true);
      followsWidth(registry, key).catch(() => true).then((follows) => {
        this.#followsWidth.set(key, follows);
        window.wake();
      });
    }
    return this.#followsWidth.get(key)!;
  }
}

function canMap({ registry }: Host, channel: string, key: string): boolean {
  try {
    return registry.find("mapping", key, { channel }) !== null;
  } catch {
    return false;
  }
}
