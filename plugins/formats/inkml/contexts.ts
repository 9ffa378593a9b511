import { MAX_NESTING, type Units } from "nibhost/plugin";
import { InkmlChannels } from "./channels.ts";
import { type CanvasTransform, readTransform } from "./transforms.ts";
import type { Reporter } from "../_lines.ts";
import { childOf, type XmlElement } from "../_xml.ts";

/** The trace format, ink source, brush and canvas that apply to a trace. */
export interface InkmlContext {
  format?: XmlElement;
  source?: XmlElement;
  brush?: XmlElement;
  canvasFormat?: XmlElement;
  canvasTransform?: XmlElement;
  channels: InkmlChannels;
  /** How the channels' readings become a position on the canvas. */
  transform: CanvasTransform;
  /** The channels that give the units of that position: the canvas's if it has a unit of length, or else the trace's. */
  canvas: InkmlChannels;
}

/** Works out the context of each trace in one InkML document, by following the document's references. */
export class ContextResolver {
  /** The default context, which applies until the document sets another. */
  readonly initial: InkmlContext;
  readonly #byId = new Map<string, XmlElement>();
  readonly #unapplied = new Set<XmlElement>();
  readonly #resolved = new Map<XmlElement, InkmlContext>();

  constructor(root: XmlElement, private readonly report: Reporter, private readonly given: Units) {
    const channels = new InkmlChannels(undefined, undefined, given);
    this.initial = { channels, transform: {}, canvas: channels };
    this.#index(root);
  }

  /** The brush that an element refers to. A stroke can be drawn without its brush, so a missing one is not an error. */
  readonly brushOf = ({ attributes }: XmlElement): XmlElement | undefined =>
    this.#byId.get(attributes.brushRef?.replace(/^#/, "") ?? "");

  /** The context after a `context`, `traceFormat` or `inkSource` that stands among the traces and changes `current`. */
  after(element: XmlElement, current: InkmlContext): InkmlContext {
    const context = element.name === "context" ? element : { ...element, attributes: {}, children: [element] };
    return this.#resolve(context, current, 0);
  }

  /** The context of a trace or a group, which may name its own and a brush. */
  of(element: XmlElement, current: InkmlContext): InkmlContext {
    const context = this.#named(element, 0) ?? current;
    return { ...context, brush: this.brushOf(element) ?? context.brush ?? current.brush };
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
      : new InkmlChannels(format, source, this.given);
    const brush = childOf(element, "brush") ?? this.brushOf(element) ?? base.brush;

    const optional = (name: string) => childOf(element, name) ?? this.#find(element, name);
    const ownCanvas = optional("canvas");
    const canvasFormat = ownCanvas
      ? childOf(ownCanvas, "traceFormat") ?? this.#find(ownCanvas, "traceFormat")
      : base.canvasFormat;
    const canvasTransform = element.attributes.canvasTransformRef || childOf(element, "canvasTransform")
      ? optional("canvasTransform")
      : base.canvasTransform;
    const transform = canvasTransform ? this.#transform(canvasTransform, channels) : {};
    const onCanvas = new InkmlChannels(canvasFormat, undefined, this.given);
    const canvas = onCanvas.states("scale") && (transform.X || transform.Y) ? onCanvas : channels;

    const context = { format, source, brush, canvasFormat, canvasTransform, channels, transform, canvas };
    this.#resolved.set(element, context);
    return context;
  }

  #transform(element: XmlElement, channels: InkmlChannels): CanvasTransform {
    const transform = readTransform(element, channels.names, (mapping) => this.#find(mapping, "mapping") ?? mapping);
    if (!transform && !this.#unapplied.has(element)) {
      this.#unapplied.add(element);
      this.report.warn(`the canvasTransform on line ${element.line} is not an affine one, so it is not applied`);
    }
    return transform ?? {};
  }

  /** The element that a reference names, if the document has it. */
  #find({ attributes }: XmlElement, name: string): XmlElement | undefined {
    const target = this.#byId.get(attributes[`${name}Ref`]?.replace(/^#/, "") ?? "");
    return target?.name === name ? target : undefined;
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
