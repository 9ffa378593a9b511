// The parts of the DOM that this folder uses. Referring to TypeScript's own DOM library would add it to the type check
// of every program that imports nibhost, where it conflicts with Deno's types.
import type { PointerReport } from "../input/pointer_events.ts";

export interface DomStyle {
  getPropertyValue(name: string): string;
  getPropertyPriority(name: string): string;
  setProperty(name: string, value: string, priority?: string): void;
}

export interface DomElement extends EventTarget {
  readonly assignedSlot: DomElement | null;
  readonly parentElement: DomElement | null;
  getRootNode(): { host?: DomElement };
}

export interface DomCanvas extends DomElement {
  width: number;
  height: number;
  readonly localName: string;
  readonly style: DomStyle;
  readonly ownerDocument: { readonly defaultView: DomWindow | null };
  getContext(kind: "2d"): DomContext | null;
  getBoundingClientRect(): { x: number; y: number; width: number; height: number };
  hasAttribute(name: string): boolean;
  setPointerCapture(pointerId: number): void;
  releasePointerCapture(pointerId: number): void;
}

export interface DomContext {
  putImageData(pixels: ImageData, x: number, y: number): void;
}

export interface DomPointerEvent extends Event, Omit<PointerReport, "type" | "t" | "x" | "y"> {
  readonly clientX: number;
  readonly clientY: number;
  readonly relatedTarget: unknown;
  readonly shiftKey: boolean;
  readonly ctrlKey: boolean;
  readonly altKey: boolean;
  readonly metaKey: boolean;
  /** Absent from a page that is not served securely, and from older browsers. */
  getCoalescedEvents?(): DomPointerEvent[];
}

export interface DomMatrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  multiply(other: DomMatrix): DomMatrix;
}

export interface DomObserver {
  observe(element: DomElement, options: { attributeFilter: string[] }): void;
  takeRecords(): unknown[];
  disconnect(): void;
}

export interface DomWindow extends EventTarget {
  readonly performance: { now(): number };
  readonly DOMMatrix: new (transform?: string) => DomMatrix;
  readonly MutationObserver: new (onChange: () => void) => DomObserver;
  getComputedStyle(element: DomElement): DomStyle;
  requestAnimationFrame(callback: () => void): number;
}

/** Adds one listener for several types of pointer event. */
export function onPointerEvents(
  target: EventTarget,
  types: readonly string[],
  listener: (event: DomPointerEvent) => void,
  options: AddEventListenerOptions,
): void {
  for (const type of types) target.addEventListener(type, listener as EventListener, options);
}
