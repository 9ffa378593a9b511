// The types of the natural media's params, by key.
import type { Numbers } from "./bundled.ts";

/** The params of the natural media, by key. */
export interface MediaParams {
  /** Fills the outline that the pen draws with watercolour. */
  "watercolor-fill": Numbers<"size" | "strength" | "bleed" | "edge" | "granulation">;
}
