import { InputError } from "../../input/errors.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { Brush, BrushSubject } from "../../plugins/kinds/brush.ts";
import type { Preset } from "../../plugins/kinds/preset.ts";
import { allows, type Params, type ParamSpecs, resolveParams } from "../../plugins/params.ts";
import type { Plugin } from "../../plugins/plugin.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";
import {
  bind,
  type Binding,
  CHANNELS,
  checkChannel,
  DEFAULT_MAPPINGS,
  hasChannel,
  type MappingChoice,
} from "./bindings.ts";
import { bindPreset } from "./preset_tools.ts";

/** The chosen brush, as the tip of a stylus gets it. */
export interface BrushInfo {
  /** The key that it answers to. */
  readonly key: string;
  /** The plugin that made it; absent if a factory did. */
  readonly plugin: Plugin<"brush"> | undefined;
  /** The params that it declares. */
  readonly specs: ParamSpecs;
  /** The value of every param, defaults included. */
  readonly params: Readonly<Params>;
  /** The channels that can be mapped. */
  readonly channels: readonly string[];
  /** For each channel that has a mapping, whether the brush's own or a chosen one, the mapping's name. */
  readonly mappings: Readonly<Record<string, string>>;
  /** The same mappings in full, with their curves and params. */
  readonly mappingChoices: Readonly<Record<string, MappingChoice>>;
  /** What its file sets, if it is a preset. */
  readonly preset: Preset | undefined;
}

/** A brush with its params and mappings resolved, ready for a stroke. */
export interface PreparedBrush {
  brush: Brush;
  culprit: Culprit;
  params: Params;
  bindings: ReadonlyMap<string, Binding>;
  /** The names of the params that have a binding. */
  mapped: readonly string[];
}

type Mappings = Readonly<Record<string, MappingChoice>>;

const STYLUS: BrushSubject = { tool: "stylus", end: "tip" };

/** Mappings that were accepted once. They may be set again under a brush that lacks their channel. */
const accepted = new WeakSet<MappingChoice>();

/**
 * A choice of brush, params and mappings, and the prepared brush that it gives each kind of pen. A choice never
 * changes: the `with` methods return another, so one that is refused leaves the old choice whole.
 */
export class Toolbox {
  readonly #registry: Registry;
  /** By tool. It is empty until a brush is chosen. */
  #answers = new Map<string, Answer<"brush">>();
  #bindings: ReadonlyMap<string, Binding> = new Map();
  /** What the chosen brush's file sets, if it is a preset. */
  preset: Preset | undefined;
  #presetBindings: ReadonlyMap<string, Binding> = new Map();
  readonly #prepared = new WeakMap<Brush, PreparedBrush>();

  /** @param params Only those that the user set. Each choice of a brush has its own object, which identifies it. */
  constructor(
    registry: Registry,
    readonly brush: PluginRef<"brush"> = "auto",
    readonly params: Readonly<Params> = Object.freeze({}),
    readonly mappings: Mappings = Object.freeze({}),
  ) {
    this.#registry = registry;
  }

  get info(): BrushInfo {
    const chosen = this.#chosen;
    const specs = chosen.product.params ?? {};
    const { params, bindings } = this.#prepare(chosen);
    return {
      key: chosen.culprit.name,
      plugin: chosen.plugin,
      specs,
      params: { ...params },
      channels: [...CHANNELS, ...Object.keys(specs).filter((name) => hasChannel(specs, name))],
      mappings: Object.fromEntries([...bindings].map(([channel, { name }]) => [channel, name])),
      mappingChoices: Object.fromEntries([...bindings].map(([channel, { choice }]) => [channel, choice])),
      preset: this.preset,
    };
  }

  /** Looks a brush up, and checks its params. The mappings stay. */
  withBrush(brush: PluginRef<"brush">, given: Readonly<Record<string, unknown>> = {}): Toolbox {
    const answer = this.#registry.resolve("brush", brush, STYLUS);
    const all = resolveParams(answer.product.params, given, ["brush", answer.culprit.name]);
    // This throws now, and not in the first stroke, if the brush's own mappings are wrong.
    this.#defaultBindings(answer);
    const params = Object.fromEntries(Object.entries(all).filter(([name]) => given[name] !== undefined));
    const next = new Toolbox(this.#registry, brush, Object.freeze(params), this.mappings);
    next.#answers.set("stylus", answer);
    next.preset = answer.product.preset;
    if (next.preset) next.#presetBindings = bindPreset(this.#registry, answer);
    next.#bindings = this.#bindings;
    return next;
  }

  /** Sets the mapping of one channel. It applies to every later brush that has the channel. */
  withMapping(channel: string, choice: MappingChoice): Toolbox {
    const bindings = new Map(this.#bindings).set(channel, this.#bind(channel, choice));
    return this.#remapped({ ...this.mappings, [channel]: choice }, bindings);
  }

  /** Replaces all the mappings, and looks each of them up. */
  withMappings(mappings: Mappings): Toolbox {
    const bindings = Object.entries(mappings).map(([channel, choice]) =>
      [channel, this.#bind(channel, choice)] as const
    );
    return this.#remapped({ ...mappings }, new Map(bindings));
  }

  /**
   * Whether a tool's brush may want hover samples. Under `auto` only a puck's does, since a puck never touches down.
   */
  mayHover({ tool, end }: BrushSubject): boolean {
    return this.#isAuto ? tool === "puck" || tool === "mouse-4d" : end !== "eraser";
  }

  /** What a tool paints with. */
  brushFor(subject: BrushSubject): PreparedBrush {
    const { tool, end } = subject;
    if (this.#isAuto || end === "eraser") {
      return this.#prepare(this.#registry.resolve("brush", `auto/${end}/${tool}`, subject));
    }
    let answer = this.#answers.get(tool);
    if (!answer) {
      answer = this.#answerOrChosen(subject);
      this.#answers.set(tool, answer);
    }
    return this.#prepare(answer);
  }

  get #isAuto(): boolean {
    return (this.preset?.brush ?? this.brush) === "auto";
  }

  get #chosen(): Answer<"brush"> {
    return this.#answers.get("stylus") ?? this.#registry.resolve("brush", this.brush, STYLUS);
  }

  #remapped(mappings: Mappings, bindings: ReadonlyMap<string, Binding>): Toolbox {
    const next = new Toolbox(this.#registry, this.brush, this.params, Object.freeze(mappings));
    next.#answers = this.#answers;
    next.preset = this.preset;
    next.#presetBindings = this.#presetBindings;
    next.#bindings = bindings;
    return next;
  }

  #bind(channel: string, choice: MappingChoice): Binding {
    if (typeof choice !== "object" || !choice) {
      throw new InputError(`The mapping of "${channel}" must be an object, such as { mapping: "pressure" }`);
    }
    if (!accepted.has(choice) && !hasChannel(undefined, channel)) {
      checkChannel(this.#chosen.culprit.name, this.#chosen.product.params, channel);
    }
    const binding = bind(this.#registry, channel, choice);
    accepted.add(choice);
    return binding;
  }

  #answerOrChosen(subject: BrushSubject): Answer<"brush"> {
    try {
      return this.#registry.resolve("brush", this.brush, subject);
    } catch (error) {
      if (error instanceof InputError) return this.#chosen;
      throw error;
    }
  }

  /** A brush that is used in place of the chosen one, such as the eraser, gets those chosen params that it accepts. */
  #prepare(answer: Answer<"brush">): PreparedBrush {
    const { product: brush, culprit } = answer;
    let prepared = this.#prepared.get(brush);
    if (!prepared) {
      const specs = brush.params ?? {};
      const usable = Object.entries(brush.preset ? this.params : { ...this.preset?.params, ...this.params })
        .filter(([name, value]) => Object.hasOwn(specs, name) && allows(specs[name], value));
      const params = resolveParams(specs, Object.fromEntries(usable), ["brush", culprit.name]);
      const bindings = this.#defaultBindings(answer);
      for (const [channel, binding] of [...this.#presetBindings, ...this.#bindings]) {
        if (hasChannel(specs, channel)) bindings.set(channel, binding);
      }
      const mapped = [...bindings.keys()].filter((channel) => !CHANNELS.includes(channel));
      this.#prepared.set(brush, prepared = { brush, culprit, params, bindings, mapped });
    }
    return prepared;
  }

  #defaultBindings({ product, culprit }: Answer<"brush">): Map<string, Binding> {
    return new Map(
      Object.entries({ ...DEFAULT_MAPPINGS, ...product.mappings }).map(([channel, given]) => {
        checkChannel(culprit.name, product.params, channel);
        const choice = Array.isArray(given) ? { mapping: given[0], params: given[1] } : { mapping: given };
        return [channel, bind(this.#registry, channel, choice)];
      }),
    );
  }
}
