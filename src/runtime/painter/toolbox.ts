import { InputError } from "../../input/errors.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { Brush, BrushSubject } from "../../plugins/kinds/brush.ts";
import type { MapFunction } from "../../plugins/kinds/mapping.ts";
import { allows, type Params, resolveParams } from "../../plugins/params.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";
import { bind, type Binding, CHANNELS, checkChannel, hasChannel } from "./bindings.ts";

/** A brush with its settings, ready for a stroke. */
export interface Kit {
  brush: Brush;
  culprit: Culprit;
  params: Params;
  bindings: ReadonlyMap<string, Binding>;
  /** The params that have a binding. */
  mapped: readonly string[];
}

const USUAL_MAPPINGS = { width: "pressure", alpha: "tangential" };
const STYLUS: BrushSubject = { tool: "stylus", end: "tip" };

/** The brush, params and mappings that the user has chosen, and what they come to for each tool. */
export class Toolbox {
  /** Changes whenever a brush is chosen. */
  choice = 0;
  readonly #registry: Registry;
  #ref: PluginRef<"brush"> = "auto";
  /** The params that the user set. */
  #given: Params = {};
  /** By tool. Empty until a brush is chosen. */
  #answers = new Map<string, Answer<"brush">>();
  readonly #bindings = new Map<string, Binding>();
  #kits = new WeakMap<Brush, Kit>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** The chosen brush, as it is for a stylus. */
  get chosen(): Answer<"brush"> {
    return this.#answers.get("stylus") ?? this.#registry.resolve("brush", this.#ref, STYLUS);
  }

  /** The chosen brush's params. */
  get params(): Params {
    return this.#kit(this.chosen).params;
  }

  /** Chooses a brush. If it or a param is refused, the choice stays as it was. */
  choose(ref: PluginRef<"brush">, given: Record<string, unknown> = {}): void {
    const answer = this.#registry.resolve("brush", ref, STYLUS);
    const { product, culprit } = answer;
    const params = resolveParams(product.params, given, ["brush", culprit.name]);
    this.#ownBindings(answer);
    this.#given = Object.fromEntries(Object.entries(params).filter(([name]) => given[name] !== undefined));
    this.#ref = ref;
    this.#answers = new Map([["stylus", answer]]);
    this.#kits = new WeakMap();
    this.choice++;
  }

  /** Gives a function that chooses the present brush again, with its params, if another has been chosen since. */
  remember(): () => void {
    const [ref, given, choice] = [this.#ref, this.#given, this.choice];
    return () => void (choice === this.choice || this.choose(ref, given));
  }

  /** Sets the mapping of a channel. It stays through a change of brush, for every brush that has the channel. */
  map(channel: string, source: PluginRef<"mapping"> | MapFunction, given?: Record<string, unknown>): void {
    if (!hasChannel(undefined, channel)) checkChannel(this.chosen.culprit.name, this.chosen.product.params, channel);
    this.#bindings.set(channel, bind(this.#registry, channel, source, given));
    this.#kits = new WeakMap();
  }

  /** Whether a tool's hover samples could be wanted. `auto` waits for a stroke, which a puck never begins. */
  mayHover({ tool, end }: BrushSubject): boolean {
    return this.#ref === "auto" ? tool === "puck" || tool === "mouse-4d" : end !== "eraser";
  }

  /** What a tool paints with. */
  kitFor(subject: BrushSubject): Kit {
    const { tool, end } = subject;
    if (this.#ref === "auto" || end === "eraser") {
      return this.#kit(this.#registry.resolve("brush", `auto/${end}/${tool}`, subject));
    }
    let answer = this.#answers.get(tool);
    if (!answer) {
      answer = this.#answerOrChosen(subject);
      this.#answers.set(tool, answer);
    }
    return this.#kit(answer);
  }

  #answerOrChosen(subject: BrushSubject): Answer<"brush"> {
    try {
      return this.#registry.resolve("brush", this.#ref, subject);
    } catch (error) {
      if (error instanceof InputError) return this.chosen;
      throw error;
    }
  }

  /** A brush that stands in for the chosen one, as the eraser does, takes those of its params that suit it. */
  #kit(answer: Answer<"brush">): Kit {
    const { product: brush, culprit } = answer;
    let kit = this.#kits.get(brush);
    if (!kit) {
      const specs = brush.params ?? {};
      const suiting = Object.entries(this.#given)
        .filter(([name, value]) => Object.hasOwn(specs, name) && allows(specs[name], value));
      const params = resolveParams(specs, Object.fromEntries(suiting), ["brush", culprit.name]);
      const bindings = this.#ownBindings(answer);
      for (const [channel, binding] of this.#bindings) if (hasChannel(specs, channel)) bindings.set(channel, binding);
      const mapped = [...bindings.keys()].filter((channel) => !CHANNELS.includes(channel));
      this.#kits.set(brush, kit = { brush, culprit, params, bindings, mapped });
    }
    return kit;
  }

  #ownBindings({ product, culprit }: Answer<"brush">): Map<string, Binding> {
    return new Map(
      Object.entries({ ...USUAL_MAPPINGS, ...product.mappings }).map(([channel, key]) => {
        checkChannel(culprit.name, product.params, channel);
        return [channel, bind(this.#registry, channel, key)];
      }),
    );
  }
}
