import { MAX_NESTING } from "nibhost/plugin";
import { Channels } from "./_inkml_channels.ts";
import type { Reporter } from "./_lines.ts";
import { childOf, type XmlElement } from "./_xml.ts";

/** What is in force for a trace. */
export interface Context {
  format?: XmlElement;
  source?: XmlElement;
  brush?: XmlElement;
  channels: Channels;
}

/** Follows the references of one InkML document. */
export class Contexts {
  /** What is in force before anything is said. */
  readonly initial: Context = { channels: new Channels(undefined, undefined) };
  readonly #byId = new Map<string, XmlElement>();
  readonly #resolved = new Map<XmlElement, Context>();

  constructor(root: XmlElement, private readonly report: Reporter) {
    this.#index(root);
  }

  /** The context after a `context`, `traceFormat` or `inkSource` that stands among the traces and changes `current`. */
  after(element: XmlElement, current: Context): Context {
    const context = element.name === "context" ? element : { ...element, attributes: {}, children: [element] };
    return this.#resolve(context, current, 0);
  }

  /** The context of a trace or a group, which may name its own and a brush. */
  of(element: XmlElement, current: Context): Context {
    const context = this.#named(element, 0) ?? current;
    return { ...context, brush: this.#brush(element) ?? context.brush ?? current.brush };
  }

  #named(element: XmlElement, depth: number): Context | undefined {
    const target = this.#follow(element, "context");
    if (!target) return element.attributes.contextRef ? this.initial : undefined;
    if (depth > MAX_NESTING) this.report.fail("its contexts refer to each other without end", element.line);
    return this.#resolved.get(target) ?? this.#resolve(target, this.initial, depth + 1);
  }

  #resolve(element: XmlElement, current: Context, depth: number): Context {
    const base = this.#named(element, depth) ?? current;
    const part = (name: string) => childOf(element, name) ?? this.#follow(element, name);
    const ownSource = part("inkSource");
    const source = ownSource ?? base.source;
    const declared = part("traceFormat") ?? childOf(ownSource, "traceFormat");
    const format = (declared && this.#follow(declared, "traceFormat", "href")) ?? declared ?? base.format;
    const channels = format === base.format && source === base.source ? base.channels : new Channels(format, source);
    const context = {
      format,
      source,
      channels,
      brush: childOf(element, "brush") ?? this.#brush(element) ?? base.brush,
    };
    this.#resolved.set(element, context);
    return context;
  }

  /** A brush only tells the tool, so one that is missing is no reason to stop. */
  #brush({ attributes }: XmlElement): XmlElement | undefined {
    return this.#byId.get(attributes.brushRef?.replace(/^#/, "") ?? "");
  }

  #follow({ attributes, line }: XmlElement, name: string, attribute = `${name}Ref`): XmlElement | undefined {
    const id = attributes[attribute]?.replace(/^#/, "");
    const target = this.#byId.get(id ?? "");
    if (target?.name === name) return target;
    if (id && !id.startsWith("Default")) {
      this.report.fail(`${attribute} names "${id}", and no <${name}> has that id`, line);
    }
  }

  #index(element: XmlElement): void {
    if (element.attributes.id && !element.name.startsWith("annotation")) this.#byId.set(element.attributes.id, element);
    if (element.name !== "annotationXML") element.children.forEach((child) => this.#index(child));
  }
}
