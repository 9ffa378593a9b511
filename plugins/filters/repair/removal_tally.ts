/** Fewer removed moves than this are no drawing. */
const MIN_REMOVED_MOVES = 3;

/** Counts the pen moves that `repair` keeps in strokes and takes out of them, so that it can warn when most are gone. */
export class RemovalTally {
  /** The moves that still draw a line. */
  kept = 0;
  /** The moves that came as part of a stroke, and draw no line because the pen was taken to have lifted. */
  removed = 0;
  /** The moves that came as part of a stroke, and were taken for a worn pen that hovers. */
  resting = 0;
  #hasWarned = false;

  constructor(readonly notice: (text: string) => void) {}

  /** Gives the warning once, if it is due. */
  warnIfMostRemoved(): void {
    if (this.#hasWarned) return;
    const { kept, removed, resting } = this;
    if (removed >= MIN_REMOVED_MOVES && removed > kept) {
      this.#warn(
        `${removed} of its ${removed + kept} pen moves, because the pen seemed to have lifted (lost-up). ` +
          `If the recording's times are in another unit, name it, as in --units time=us`,
      );
    } else if (resting >= MIN_REMOVED_MOVES && kept === 0) {
      // A worn pen may well hover for most of the time, so only a drawing with nothing left is suspect.
      this.#warn(`all ${resting} of its pen moves, because the pen seemed to hover (resting-pressure)`);
    }
  }

  #warn(cause: string): void {
    this.#hasWarned = true;
    this.notice(`WARNING: repair removed most of this drawing: ${cause}. To paint the input as it came, use --raw`);
  }
}
