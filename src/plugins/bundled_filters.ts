import type { Numbers } from "./bundled.ts";
import type { NoParams } from "./plugin.ts";

/** The params of each bundled filter. */
export interface FilterParams {
  /** Mends the faults of real pens. */
  repair: Numbers<"silence" | "far" | "spot" | "taper" | "spike" | "hover" | "pressure" | "echo" | "palm" | "join">;
  /** Calms position and pressure. */
  smooth: Numbers<"cutoff" | "beta" | "pressure">;
  /** Pulls the brush on a string. */
  stabilize: Numbers<"length">;
  /** Keeps a pointer still until it has truly moved. */
  dejitter: Numbers<"distance">;
  /** Turns about the canvas's centre. */
  rotate: Numbers<"angle"> & { fit: "auto" | "contain" | "stretch" | "none" };
  /** Swaps left and right. */
  invertx: NoParams;
  /** Swaps top and bottom. */
  inverty: NoParams;
  /** Adds mirrored and turned copies. */
  symmetry: Numbers<"ways" | "x" | "y"> & { mirror: "x" | "y" | "both" | "none" };
  /** A stroke has no `up`. */
  "fault/lost-up": Numbers<"chance" | "drift"> & { form: "any" | "hover" | "leave" | "down" };
  /** Hover moves keep the last pressure. */
  "fault/stale-pressure": Numbers<"chance" | "least" | "drift">;
  /** The `down` has a placeholder for its pressure. */
  "fault/late-pressure": Numbers<"chance"> & { form: "any" | "full" | "none" };
  /** The pen never reports any pressure. */
  "fault/zero-pressure": { form: "zero" | "none" };
  /** A stroke begins with two `down`s. */
  "fault/double-down": Numbers<"chance">;
  /** A mouse copy comes with each pen input. */
  "fault/mouse-echo": { side: "any" | "before" | "after" };
  /** Moves share a time. */
  "fault/duplicate-time": Numbers<"batch">;
  /** The clock restarts. */
  "fault/backward-time": Numbers<"chance">;
  /** The pen's end changes in mid-stroke. */
  "fault/eraser-flip": Numbers<"chance" | "reports">;
  /** A touch lands beside the pen. */
  "fault/palm": Numbers<"chance" | "reach" | "early"> & { form: "any" | "before" | "during" };
  /** Moves go missing, or come twice. */
  "fault/coalesce": Numbers<"chance" | "every" | "lead"> & { repeat: boolean };
  /** Rotation leaves 0..360. */
  "fault/rotation-wrap": Numbers<"chance">;
  /** Noise on position and pressure. */
  "fault/jitter": Numbers<"position" | "pressure">;
  /** Contact breaks for one report. */
  "fault/dropout": Numbers<"chance" | "rate">;
}
