import type { Feature } from "../drivers/features.ts";

/** How a fault is sent to a program, and how its picture is judged. */
export interface FaultRule {
  /** What a careful program does about it. */
  advice: string;
  /** What the driver must carry for the fault to arrive. */
  needs?: Feature;
  /** What it must carry for one form of the fault, by the form's name. */
  formsNeed?: Readonly<Record<string, Feature>>;
  /** Whether the fault only adds input that should be ignored, so that the ink may not change at all. */
  exact?: boolean;
  /** Degrees added to the barrel's rotation first. Half a turn leaves a nib as it was, and makes it cross 360. */
  turn?: number;
  /** Pixels by which the edge of the ink may move; 1 by default. */
  slack?: number;
  /** Whether any width is right, so long as the path is drawn. */
  anyWidth?: boolean;
  /** The share of the clean ink that may be missing. */
  gaps?: number;
}

/** The rule for each bundled fault. */
export const RULES: Readonly<Record<string, FaultRule>> = {
  "lost-up": {
    advice: "End the stroke when the pen shows no contact, leaves, or comes down again.",
    needs: "missing-up",
    formsNeed: { leave: "proximity", down: "repeated-down" },
  },
  "stale-pressure": {
    advice: "Tell contact from down and up, never from pressure alone.",
    needs: "hover-pressure",
  },
  "late-pressure": {
    advice: "Do not trust the pressure of a down: wait for the first move.",
  },
  "zero-pressure": { advice: "Paint at a middle pressure until a real one comes.", anyWidth: true },
  "double-down": { advice: "Ignore a down from a pen that is already down.", needs: "repeated-down" },
  "mouse-echo": { advice: "Ignore the mouse while a pen is down.", needs: "mouse-with-pen", exact: true },
  "duplicate-time": { advice: "Never divide by the time between two reports without a floor.", needs: "time" },
  "backward-time": { advice: "Take a step back in time as a short step forward.", needs: "time" },
  "eraser-flip": { advice: "Keep the end that the stroke began with.", needs: "eraser" },
  "palm": {
    advice: "Ignore touches while a pen is down or near, and take back one that came just before.",
    exact: true,
  },
  "coalesce": { advice: "Join the reports with lines, and space dabs by distance, not by report.", slack: 2 },
  "rotation-wrap": { advice: "Turn the short way between two angles.", needs: "rotation", turn: 180, slack: 2 },
  "stray-sample": { advice: "Hold back a report that jumps far, and drop it if the next one is back on the stroke." },
  "resting-pressure": {
    advice: "If a pen has pressure while it is high above the tablet, take that pressure as its zero.",
    needs: "z",
  },
  "end-spike": { advice: "Do not let the pressure jump to 1 in the last reports before the lift." },
  "jitter": { advice: "Do not let the direction or speed of a tiny move magnify its noise.", slack: 3 },
  "dropout": {
    advice: "A break of one report may leave a gap, but the stroke must go on after it.",
    slack: 2,
    gaps: 0.25,
  },
};

/** The rule for a fault of the user's own. */
export const PLAIN_RULE: FaultRule = { advice: "The picture should be as it is without the fault." };
