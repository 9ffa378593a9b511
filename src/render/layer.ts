import { RenderError } from "./errors.ts";
import type { Mode } from "./marks.ts";
import { modeCode } from "./modes.ts";

/** How a layer is laid on those under it, and on the background. */
export interface LayerStyle {
  /** `normal` by default. */
  mode?: Mode;
  /** 0 to 1; 1 by default. */
  opacity?: number;
}

/** One sheet of paint. */
export interface Layer extends Readonly<Required<LayerStyle>> {
  /** The lowest is `base`. */
  readonly name: string;
}

/** The most layers that a picture can have. */
export const MAX_LAYERS = 64;

/** Throws unless a style is sound. */
export function checkLayerStyle({ mode = "normal", opacity = 1 }: LayerStyle): void {
  modeCode(mode);
  if (!(opacity >= 0 && opacity <= 1)) throw new RenderError(`An opacity takes 0 to 1, not ${opacity}`);
}
