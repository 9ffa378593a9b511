import { sphericalToTilt, tiltToSpherical, turn, wrapDegrees } from "../input/angles.ts";
import type { Input } from "../input/types.ts";
import { clamp } from "../render/color.ts";
import type { Rect } from "../render/tiles/grid.ts";

/** A position. */
export interface Point {
  /** Pixels from the left. */
  x: number;
  /** Pixels from the top. */
  y: number;
}

const [MIN_ZOOM, MAX_ZOOM] = [1 / 32, 64];
/** How far into its area a canvas is brought, in pixels, when a resize has left it outside. */
const MIN_SHOWING = 48;

/** Where the canvas lies in the window: scaled by `zoom`, turned by `angle`, and with its corner at `x`, `y`. */
export class View {
  #x = 0;
  #y = 0;
  #zoom = 1;
  #angle = 0;
  #fitted = true;
  readonly #changed: () => void;

  /** @ignore */
  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** Window pixels to a canvas pixel. */
  get zoom(): number {
    return this.#zoom;
  }

  /** Degrees clockwise, -180 to 180. */
  get angle(): number {
    return this.#angle;
  }

  /** Whether it is as `fit` left it, and so follows the window's size. */
  get fitted(): boolean {
    return this.#fitted;
  }

  /** Moves the canvas by some window pixels. */
  pan(dx: number, dy: number): void {
    this.#place(this.#x + dx, this.#y + dy, false);
  }

  /** Scales and turns the canvas about a point of the window, which stays where it is. */
  pinch(about: Point, factor: number, degrees = 0): void {
    const held = this.toCanvas(about);
    this.#zoom = clamp(this.#zoom * factor, MIN_ZOOM, MAX_ZOOM);
    this.#angle = turn(0, this.#angle + degrees);
    const moved = this.toWindow(held);
    this.pan(about.x - moved.x, about.y - moved.y);
  }

  /**
   * Centres a canvas upright in an area, and shrinks it if it must. Programs run the action `view.fit`.
   *
   * @ignore
   */
  fit({ width, height }: Pick<Rect, "width" | "height">, area: Rect): void {
    this.#zoom = clamp(Math.min(area.width / width, area.height / height), MIN_ZOOM, 1);
    this.#angle = 0;
    const x = area.x + (area.width - width * this.#zoom) / 2;
    const y = area.y + (area.height - height * this.#zoom) / 2;
    this.#place(Math.round(x), Math.round(y), true);
  }

  /**
   * Moves a canvas that is outside an area, or nearly so, just far enough to show in it.
   *
   * @ignore
   */
  keepInSight(canvas: Pick<Rect, "width" | "height">, area: Rect): void {
    const [insetX, insetY] = [area.width, area.height].map((side) => Math.min(MIN_SHOWING, side / 2));
    let inArea = { x: area.x + area.width / 2, y: area.y + area.height / 2 };
    let onCanvas = inArea;
    // Going to the nearest point of each rectangle in turn finds the two points that are closest together.
    for (let round = 0; round < 32; round++) {
      const { x, y } = this.toCanvas(inArea);
      onCanvas = this.toWindow({ x: clamp(x, 0, canvas.width), y: clamp(y, 0, canvas.height) });
      inArea = {
        x: clamp(onCanvas.x, area.x + insetX, area.x + area.width - insetX),
        y: clamp(onCanvas.y, area.y + insetY, area.y + area.height - insetY),
      };
    }
    const [dx, dy] = [Math.round(inArea.x - onCanvas.x), Math.round(inArea.y - onCanvas.y)];
    if (dx || dy) this.pan(dx, dy);
  }

  /**
   * Returns a function that puts the view back as it is now.
   *
   * @ignore
   */
  remember(): () => void {
    const [x, y, zoom, angle, fitted] = [this.#x, this.#y, this.#zoom, this.#angle, this.#fitted];
    return () => {
      [this.#zoom, this.#angle] = [zoom, angle];
      this.#place(x, y, fitted);
    };
  }

  /** Where a point of the canvas is in the window. */
  toWindow(point: Point): Point {
    const { x, y } = rotate(point.x * this.#zoom, point.y * this.#zoom, this.#angle);
    return { x: x + this.#x, y: y + this.#y };
  }

  /** Where a point of the window is on the canvas. */
  toCanvas(point: Point): Point {
    return rotate((point.x - this.#x) / this.#zoom, (point.y - this.#y) / this.#zoom, -this.#angle);
  }

  /** Converts an input to canvas coordinates. If the view is turned, a pen's tilt and rotation are turned back. */
  inputToCanvas<I extends Input>(input: I): I {
    const placed: Input = "x" in input ? { ...input, ...this.toCanvas(input) } : input;
    if (placed.kind !== "pen" || this.#angle === 0) return placed as I;
    if (placed.rotation !== undefined) placed.rotation = wrapDegrees(placed.rotation - this.#angle);
    if (placed.tiltX || placed.tiltY) {
      const { azimuth, altitude } = tiltToSpherical(placed.tiltX ?? 0, placed.tiltY ?? 0);
      Object.assign(placed, sphericalToTilt(azimuth - this.#angle, altitude));
    }
    return placed as I;
  }

  #place(x: number, y: number, fitted: boolean): void {
    [this.#x, this.#y, this.#fitted] = [x, y, fitted];
    this.#changed();
  }
}

function rotate(x: number, y: number, degrees: number): Point {
  if (degrees === 0) return { x, y };
  const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
  return { x: x * cos - y * sin, y: x * sin + y * cos };
}
