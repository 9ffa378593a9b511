import { MAX_NESTING } from "nibhost/plugin";
import { InkmlChannels } from "./_inkml_channels.ts";
import type { Reporter } from "./_lines.ts";
import { childOf, type XmlElement } from "./_xml.ts";

/** The trace format, ink source and brush that apply to a trace. */
export interface InkmlContext {
  format?: XmlElement;
  source?: XmlElement;
  brush?: XmlElement;
  channels: InkmlChannels;
}

/** Works out the context of each trace in one InkML document, by following the document's references. */
export class ContextResolver {
  /** The default context, which applies until the document sets another. */
  readonly initial: InkmlContext = { channels: new InkmlChannels(undefined, undefined) };
  readonly #byId = new Map<string, XmlElement>();
  readonly #resolved = new Map<XmlElement, InkmlContext>();

  constructor(root: XmlElement, private readonly report: Reporter) {
    this.#index(root);
  }

  /** The context after a `context`, `traceFormat` or `inkSource` that stands among the traces and changes `current`. */
  after(element: XmlElement, current: InkmlContext): InkmlContext {
    const context = element.name === "context" ? element : { ...element, attributes: {}, children: [element] };
    return this.#resolve(context, current, 0);
  }

  /** The context of a trace or a group, which may name its own and a brush. */
  of(element: XmlElement, current: InkmlContext): InkmlContext {
    const context = this.#named(element, 0) ?? current;
    return { ...context, brush: this.#brush(element) ?? context.brush ?? current.brush };
  }

  #named(element: XmlElement, depth: number): InkmlContext | undefined {
    const target = this.#follow(element, "context");
    if (!target) return element.attributes.contextRef ? this.initial : undefined;
    if (depth > MAX_NESTING) this.report.fail("its contexts refer to each other without end", element.line);
    return this.#resolved.get(target) ?? this.#resolve(target, this.initial, depth + 1);
  }

  #resolve(element: XmlElement, current: InkmlContext, depth: number): InkmlContext {
    const base = this.#named(element, depth) ?? current;
    const part = (name: string) => childOf(element, name) ?? this.#follow(element, name);
    const ownSource = part("inkSource");
    const source = ownSource ?? base.source;
    const declared = part("traceFormat") ?? childOf(ownSource, "traceFormat");
    const format = (declared && this.#follow(declared, "traceFormat", "href")) ?? declared ?? base.format;
    const channels = format === base.format && source === base.source
      ? base.channels
      : new InkmlChannels(format, source);
    const context = {
      format,
      source,
      channels,
      brush: childOf(element, "brush") ?? this.#brush(element) ?? base.brush,
    };
    this.#resolved.set(element, context);
    return context;
  }

  /** The brush that an element refers to. A brush only names the tool, so a missing one is not an error. */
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
