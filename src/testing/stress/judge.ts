import type { Image } from "../../render/image.ts";
import { CHANGED, EXTRA, highlight, MISSING } from "../pictures/highlight.ts";
import { totalInk } from "../pictures/ink.ts";
import type { FaultRule } from "./faults.ts";

/** What one play left. */
export interface Drawing {
  picture: Image;
  /** How far each pixel is from what it was before the play. */
  ink: Uint8Array;
}

/** What is wrong with a drawing, if anything, and where. */
export interface Judgement {
  complaints: string[];
  /** If there are none: what differs all the same, and why that is allowed. */
  remark: string;
  difference: Image;
}

/** The remark on a drawing that looks as the clean one does. */
export const UNCHANGED = "the ink is as it should be";

/** So few pixels are no fault. */
const FEW_PIXELS = 10;
/** A change in more of the ink than this share can be seen at a glance. */
const PLAIN_SHARE = 0.05;
/** The same ink may come out this much heavier, or lighter. */
const WEIGHT_RATIO = 1.5;
/** Pixels from the clean ink at which a line of any width would have ended. */
const ANY_WIDTH_SLACK = 16;

/**
 * Holds a drawing to the clean one.
 *
 * @param control The clean input again, moved by a fraction of a pixel. It shows how much a brush that scatters differs
 * from itself, and only more than that counts.
 */
export function judge(clean: Drawing, control: Drawing, faulty: Drawing, rule: FaultRule): Judgement {
  const slack = rule.anyWidth ? ANY_WIDTH_SLACK : rule.slack ?? 1;
  const inked = clean.ink.reduce((count, level) => count + Math.sign(level), 0);
  const allowance = (noise: number[]) => FEW_PIXELS + 3 * noise.length;
  const [extra, missing] = [beyond(faulty, clean, slack), beyond(clean, faulty, slack)];
  const complaints = [];
  if (extra.length > allowance(beyond(control, clean, slack))) {
    complaints.push(`${extra.length} pixels have ink that the clean strokes do not`);
  }
  if (missing.length > allowance(beyond(clean, control, slack)) + inked * (rule.gaps ?? 0.02)) {
    complaints.push(`${Math.ceil(100 * missing.length / inked)}% of the ink is missing`);
  }
  const weight = totalInk(faulty.ink) / totalInk(clean.ink);
  const ratio = WEIGHT_RATIO / (1 - (rule.gaps ?? 0));
  if (!complaints.length && !rule.anyWidth && (weight > ratio || weight < 1 / ratio)) {
    complaints.push(`there is ${weight.toFixed(2)} times as much ink`);
  }
  const changed = changedPixels(clean, faulty);
  const differs = changed.length > allowance(changedPixels(clean, control)) + inked * PLAIN_SHARE;
  const change = `${changed.length} pixels differ, and there is ${weight.toFixed(2)} times as much ink`;
  if (!complaints.length && differs && rule.exact) complaints.push(change);
  const allowed = rule.anyWidth
    ? "the path is drawn, and without pressure any width will do"
    : rule.gaps
    ? "the strokes go on, and small gaps will do"
    : `the ink is within ${slack} px of the clean strokes`;
  const isScattered = !differs && changed.length > FEW_PIXELS + inked * PLAIN_SHARE;
  const remark = differs || Math.abs(weight - 1) > 2 * PLAIN_SHARE
    ? `${change}; but ${allowed}`
    : isScattered
    ? "the ink differs no more than it does between two clean runs"
    : UNCHANGED;
  const difference = highlight(clean.picture, [CHANGED, changed], [EXTRA, extra], [MISSING, missing]);
  return { complaints, remark, difference };
}

/** The pixels whose ink differs by more than half of the strongest clean ink. */
function changedPixels(clean: Drawing, other: Drawing): number[] {
  const half = clean.ink.reduce((most, level) => Math.max(most, level), 0) / 2;
  return [...clean.ink.keys()].filter((index) => Math.abs(clean.ink[index] - other.ink[index]) > half);
}

/** The pixels that are plainly inked in one drawing, and further than `slack` from any ink of another. */
function beyond({ ink, picture: { width, height } }: Drawing, other: Drawing, slack: number): number[] {
  const plain = other.ink.reduce((most, level) => Math.max(most, level), 0) / 8;
  const found: number[] = [];
  ink.forEach((level, index) => {
    if (level <= plain) return;
    const [x, y] = [index % width, Math.floor(index / width)];
    const [left, right] = [Math.max(x - slack, 0), Math.min(x + slack + 1, width)];
    for (let row = Math.max(y - slack, 0); row < Math.min(y + slack + 1, height); row++) {
      if (other.ink.subarray(row * width + left, row * width + right).some(Boolean)) return;
    }
    found.push(index);
  });
  return found;
}
