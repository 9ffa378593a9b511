import { pickSeed } from "../../drawing/random.ts";
import { fullParam, type Params, type ParamSpecs, type ParamValue, resolveParams } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import { Signal } from "../signal.ts";
import type { ScriptInfo, ScriptSettings } from "./types.ts";

/** The resolutions that are offered for a print. */
const PRINT_DPIS = [150, 300, 600];

/** The seed and the params that the user has chosen for a script, and how its drawing goes. */
export class ScriptControls {
  /** Is emitted when the picture must be drawn again. */
  readonly changed = new Signal();
  /** What the version that is showing declares. */
  info!: ScriptInfo;
  /** A few words on the drawing, such as `Drawn in 2.1 s`; and the share that is done, while it goes on. */
  status: { readonly text: string; readonly share?: number } = { text: "" };
  /** The resolution of an export, and those to choose from. */
  dpi: number;
  readonly dpiChoices: readonly number[];
  #settings: ScriptSettings;
  /** The seeds that came before this one, so that a step back undoes a jump. */
  readonly #earlierSeeds: Seed[] = [];

  constructor(readonly path: string, settings: ScriptSettings, dpi = 300) {
    this.#settings = settings;
    this.dpi = dpi;
    this.dpiChoices = [...new Set([...PRINT_DPIS, dpi])].sort((a, b) => a - b);
  }

  /** A new object after each change. */
  get settings(): ScriptSettings {
    return this.#settings;
  }

  /** The value of every param, with the changes that are yet to be drawn. */
  get params(): Params {
    const { specs, params } = this.info;
    return Object.fromEntries(
      Object.keys(specs).map((name) => {
        const usual = fullParam(specs[name]).default;
        const chosen = Object.hasOwn(this.#settings.params, name) ? this.#settings.params[name] : usual;
        // What came from the command line is text until the script has read it.
        return [name, typeof chosen === typeof usual ? chosen as ParamValue : params[name]];
      }),
    );
  }

  /** Whether any param differs from its default. */
  get hasChanges(): boolean {
    return Object.entries(this.params).some(([name, value]) => value !== fullParam(this.info.specs[name]).default);
  }

  setParam(name: string, value: ParamValue): void {
    if (value !== this.params[name]) this.setParams({ ...this.#settings.params, [name]: value });
  }

  /** Replaces all the choices. Params that are left out go back to their defaults. */
  setParams(params: ScriptSettings["params"]): void {
    this.#settings = { ...this.#settings, params };
    this.changed.emit();
  }

  /** Forgets the choices that the script no longer takes. It has been drawn without them already. */
  dropRefusedParams(): void {
    this.#settings = { ...this.#settings, params: paramsTakenBy(this.info.specs, this.#settings.params) };
  }

  setSeed(seed: Seed): void {
    if (seed === this.#settings.seed) return;
    this.#earlierSeeds.push(this.#settings.seed);
    this.#goTo(seed);
  }

  nextSeed(): void {
    this.setSeed(seedAfter(this.#settings.seed, 1));
  }

  previousSeed(): void {
    this.#goTo(this.#earlierSeeds.pop() ?? seedAfter(this.#settings.seed, -1));
  }

  randomSeed(): void {
    this.setSeed(pickSeed());
  }

  #goTo(seed: Seed): void {
    this.#settings = { ...this.#settings, seed };
    this.changed.emit();
  }
}

/** Those of some values that a script's declarations allow. */
export function paramsTakenBy(specs: ParamSpecs, params: ScriptSettings["params"]): ScriptSettings["params"] {
  return Object.fromEntries(
    Object.entries(params).filter(([name, value]) => {
      try {
        return Boolean(resolveParams(specs, { [name]: value }, ["script", ""]));
      } catch {
        return false;
      }
    }),
  );
}

/** A seed of text counts on at its end: `oak`, `oak-1`, `oak-2`. */
function seedAfter(seed: Seed, step: 1 | -1): Seed {
  if (typeof seed === "number") return seed + step;
  const [, word, count = "0"] = /^(.*?)(?:-(\d{1,9}))?$/s.exec(seed)!;
  return Number(count) + step > 0 ? `${word}-${Number(count) + step}` : word || seed;
}
