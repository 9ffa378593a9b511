import { Canvas, ImageData } from "skia-canvas";
import { messageOf } from "../../plugins/errors.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { paintTrial } from "../swatch.ts";
import type { Window } from "../window.ts";
import { COLORS } from "./theme.ts";
import type { Ui } from "./ui.ts";

/** The least time between two trial strokes, so that a slow brush does not hold up a drag. */
const PAUSE_MS = 30;

/** A trial stroke with the window's present tools. It is painted again soon after they change. */
export class ToolPreview {
  /** Rises whenever there is a new picture. */
  revision = 0;
  #result: Canvas | string | undefined;
  #paintedFor: unknown[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly window: Window) {
    this.window.cleanUp.defer(() => clearTimeout(this.#timer));
  }

  paint(ui: Ui, area: Rect): void {
    this.#refreshSoon(area);
    const result = this.#result;
    ui.box(area, COLORS.well, 5);
    if (result instanceof Canvas) {
      ui.context.save();
      ui.context.clip();
      ui.context.drawImage(result, area.x, area.y, area.width, area.height);
      ui.context.restore();
    } else if (result) {
      ui.text(result, area.x + 8, area.y + area.height / 2, { color: COLORS.danger, fit: area.width - 16 });
    }
  }

  #refreshSoon({ width, height }: Rect): void {
    const { window, window: { host, scale } } = this;
    const { params, mappings, color } = host.tools;
    const wanted = [params, mappings, color, width, height, scale];
    if (this.#timer !== undefined || !window.open || wanted.every((value, i) => value === this.#paintedFor[i])) return;
    this.#timer = setTimeout(async () => {
      if (!host.disposed && !window.document.touching) {
        this.#paintedFor = wanted;
        this.#result = await paintTrial(host.registry, host.tools, { width, height, scale }).then(toCanvas, messageOf);
      }
      this.#timer = undefined;
      this.revision++;
      window.wake();
    }, window.document.touching ? 200 : PAUSE_MS);
  }
}

/** A canvas that holds some pixels, so that a panel can draw them. */
export function toCanvas({ width, height, data }: { width: number; height: number; data: Uint8Array }): Canvas {
  const canvas = new Canvas(width, height, { gpu: false });
  canvas.getContext("2d").putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}
