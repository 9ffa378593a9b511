import type { PointerInput } from "../input/contacts.ts";
import { PointerConverter, type PointerReport } from "../input/pointer_events.ts";
import type { Size } from "./bitmap_size.ts";
import { type DomCanvas, type DomPointerEvent, type DomWindow, onPointerEvents } from "./dom.ts";
import { PalmGuard } from "../input/palms.ts";
import { measurePlacement, type Placement } from "./placement.ts";

const MODIFIERS = ["shift", "ctrl", "alt", "meta"] as const;

/** These keep a stroke from scrolling the page, selecting text or opening a menu. */
const STYLES = {
  "touch-action": "none",
  "user-select": "none",
  "-webkit-user-select": "none",
  "-webkit-touch-callout": "none",
};

/** This is added to the ids of the page's pens and fingers, to keep them apart from those of a script's. */
const FIRST_ID = 1000;

/** Listens to the pens, fingers and mouse on a canvas, and gives their inputs in canvas pixels, on the page's clock. */
export class PointerListener {
  readonly #canvas: DomCanvas;
  readonly #window: DomWindow;
  readonly #picture: Size;
  readonly #onInputs: (inputs: PointerInput[]) => void;
  readonly #converter = new PointerConverter();
  readonly #palms = new PalmGuard();
  readonly #listeners = new AbortController();
  readonly #captured = new Set<number>();
  readonly #earlierStyles: [name: string, value: string, priority: string][];
  /** Where the canvas was when it last had an area. A stroke can outlast that. */
  #placement: Placement | undefined;

  constructor(canvas: DomCanvas, window: DomWindow, picture: Size, onInputs: (inputs: PointerInput[]) => void) {
    this.#canvas = canvas;
    this.#window = window;
    this.#picture = picture;
    this.#onInputs = onInputs;

    const { style } = canvas;
    this.#earlierStyles = Object.keys(STYLES)
      .map((name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name)]);
    for (const [name, value] of Object.entries(STYLES)) style.setProperty(name, value);

    const { signal } = this.#listeners;
    const endings = ["pointerup", "pointercancel", "lostpointercapture"];
    const all = ["pointerenter", "pointerdown", "pointermove", "pointerleave", ...endings];
    onPointerEvents(canvas, all, (event) => this.#handle(event), { signal });
    onPointerEvents(window, [...all, "pointerout"], (event) => this.#watchForPen(event), { signal, capture: true });
    // If the canvas loses the pointer to another element, or leaves the page, the contact's end is reported elsewhere.
    onPointerEvents(window, endings, (event) => this.#endElsewhere(event), { signal });
    window.addEventListener("blur", () => this.#send(this.#releaseAll()), { signal });
    // A barrel button or a long press would open the menu in the middle of a stroke.
    canvas.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
  }

  /** Stops listening, and returns the inputs that end what is in progress. */
  stop(): PointerInput[] {
    this.#listeners.abort();
    for (const earlier of this.#earlierStyles) this.#canvas.style.setProperty(...earlier);
    for (const pointerId of this.#captured) ifPointerIsActive(() => this.#canvas.releasePointerCapture(pointerId));
    return this.#releaseAll().map(withOwnId);
  }

  #handle(event: DomPointerEvent): void {
    const { type, pointerId } = event;
    if (type === "pointerdown") {
      ifPointerIsActive(() => {
        this.#canvas.setPointerCapture(pointerId);
        this.#captured.add(pointerId);
      });
    } else if (type === "lostpointercapture") this.#captured.delete(pointerId);

    // Measuring for each event follows scrolling, resizing and animation alike.
    const placement = this.#placement = measurePlacement(this.#canvas, this.#window, this.#picture) ?? this.#placement;
    if (!placement) return;
    const coalesced = type === "pointermove" ? event.getCoalescedEvents?.() : undefined;
    const parts = coalesced?.length ? coalesced : [event];
    this.#send(parts.flatMap((part) => this.#convert(reportOf(event, part, placement), part)));
  }

  #endElsewhere(event: DomPointerEvent): void {
    const isCapturedHere = this.#captured.has(event.pointerId);
    // Another element loses its capture when the canvas takes it, and that ends nothing.
    const isOtherElement = "localName" in event.target!;
    if (!this.#placement || (event.type === "lostpointercapture" && isCapturedHere && isOtherElement)) return;
    if (event.composedPath().includes(this.#canvas)) return;
    this.#captured.delete(event.pointerId);
    const type = event.type === "pointercancel" ? event.type : "pointerleave";
    this.#send(this.#convert({ ...reportOf(event, event, this.#placement), type }));
  }

  #watchForPen({ type, pointerType, relatedTarget, timeStamp }: DomPointerEvent): void {
    if (pointerType !== "pen" || type === "lostpointercapture") return;
    if (type === "pointerout" || type === "pointerleave") {
      if (!relatedTarget) this.#palms.notePenGone();
    } else if (type === "pointerup" || type === "pointercancel") {
      // A pen that is still in range after it lifts says so with its next move.
      this.#palms.notePenGone();
    } else this.#send(this.#palms.notePenNear(timeStamp));
  }

  #convert(report: PointerReport, event?: DomPointerEvent): PointerInput[] {
    return this.#converter.convert(report)
      .filter((input) => this.#palms.admits(input, this.#converter.isPenDown, event));
  }

  #releaseAll(): PointerInput[] {
    this.#palms.notePenGone();
    return this.#converter.releaseAll(this.#window.performance.now())
      .filter((input) => this.#palms.admits(input, false));
  }

  #send(inputs: PointerInput[]): void {
    this.#onInputs(inputs.map(withOwnId));
  }
}

/** Reads one of an event's coalesced parts. Some browsers leave the pointer's identity out of those. */
function reportOf(event: DomPointerEvent, part: DomPointerEvent, placement: Placement): PointerReport {
  const { type, pointerType, pointerId, buttons } = event;
  const { pressure, tiltX, tiltY, altitudeAngle, azimuthAngle, twist, tangentialPressure } = part;
  return {
    ...{ type, pointerType, pointerId, buttons },
    ...{ pressure, tiltX, tiltY, altitudeAngle, azimuthAngle, twist, tangentialPressure },
    ...placement(part.clientX, part.clientY),
    t: part.timeStamp || event.timeStamp,
    modifiers: MODIFIERS.filter((name) => event[`${name}Key`]),
  };
}

function withOwnId(input: PointerInput): PointerInput {
  return input.kind === "mouse" ? input : { ...input, id: FIRST_ID + (input.id ?? 0) };
}

/** Capturing throws for a pointer that has gone, and for an event that a script made. Strokes work without it. */
function ifPointerIsActive(action: () => void): void {
  try {
    action();
  } catch {
    // There is nothing to capture.
  }
}
