// The types of the natural media's params, by key.
import type { Numbers } from "./bundled.ts";

/** The params that every watercolour brush has. */
export type WatercolorParams = Numbers<"size" | "strength" | "bleed" | "edge" | "granulation">;

/** The params of the natural media, by key. */
export interface MediaParams {
  /** Graphite. */
  "pencil": Numbers<"size" | "softness">;
  /** Wax and pigment. */
  "colored-pencil": Numbers<"size">;
  /** As `colored-pencil`. */
  "coloured-pencil": MediaParams["colored-pencil"];
  /** A burnt stick. */
  "charcoal": Numbers<"size" | "dust">;
  /** Soft chalk. */
  "pastel": Numbers<"size">;
  /** A pointed brush of ink. */
  "ink": Numbers<"size" | "taper">;
  /** A line of one width. */
  "technical-pen": Numbers<"size">;
  /** A broad nib. */
  "calligraphy": Numbers<"size" | "angle">;
  /** A round felt tip. */
  "felt-marker": Numbers<"size">;
  /** A chisel of clear dye. */
  "highlighter": Numbers<"size" | "angle" | "opacity">;
  /** A spray can. */
  "spray": Numbers<"size" | "spatter">;
  /** A hog brush of thick paint. */
  "bristle": Numbers<"size" | "load" | "mix">;
  /** A round brush of watercolour. */
  "watercolor": WatercolorParams;
  /** As `watercolor`. */
  "watercolour": WatercolorParams;
  /** Floods the outline that the pen draws with watercolour. */
  "watercolor-fill": WatercolorParams & Numbers<"fade">;
  /** As `watercolor-fill`. */
  "watercolour-fill": MediaParams["watercolor-fill"];
  /** Drags the paint that is there. */
  "smudge": Numbers<"size" | "length">;
  /** Softens the paint that is there. */
  "blur": Numbers<"size" | "strength">;
}
