/** The lists of undo and redo. A step is the numbers of one or more strokes, which are undone together. */
export class Steps {
  /** Oldest first. */
  #done: number[][] = [];
  /** The step that was undone last is at the end. */
  #undone: number[][] = [];
  /**
   * The redo list as it was before `strokes` began and emptied it. If all of those are removed, as when a gesture takes
   * over its fingers, the list comes back.
   */
  #redoBackup: { undone: number[][]; strokes: Set<number> } | undefined;
  /** Marks that came when there was no step for them to join. They cannot be undone, but can be removed. */
  readonly #stepless = new Set<number>();

  /** The step that `undo` would give. */
  get latest(): readonly number[] | undefined {
    return this.#done.at(-1);
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /**
   * Adds a new stroke, which empties the redo list. It joins the latest step if `partner` is in that.
   *
   * @param kept Whether its marks are kept. If not, it makes no step.
   */
  add(stroke: number, partner: number, kept: boolean): void {
    if (this.#undone.length) this.#redoBackup = { undone: this.#undone, strokes: new Set() };
    this.#redoBackup?.strokes.add(stroke);
    this.#undone = [];
    const latest = this.#done.at(-1);
    if (latest?.includes(partner)) latest.push(stroke);
    else if (kept) this.#done.push([stroke]);
  }

  /** Adds a stroke to the latest step, if there is one. What can be redone stays so. */
  extendLatest(stroke: number, kept: boolean): void {
    const latest = this.#done.at(-1);
    if (latest) latest.push(stroke);
    else if (kept) this.#stepless.add(stroke);
  }

  undo(): number[] | undefined {
    const step = this.#done.pop();
    if (!step) return;
    this.#redoBackup = undefined;
    this.#undone.push(step);
    return step;
  }

  redo(): number[] | undefined {
    const step = this.#undone.pop();
    if (step) this.#done.push(step);
    return step;
  }

  /** Takes a stroke out of its step, and says whether it was in one that is done. */
  remove(stroke: number): boolean {
    if (!this.#stepless.delete(stroke)) {
      const place = this.#done.findLastIndex((step) => step.includes(stroke));
      if (place < 0) return false;
      const rest = this.#done[place].filter((other) => other !== stroke);
      if (rest.length) this.#done[place] = rest;
      else this.#done.splice(place, 1);
    }
    if (this.#redoBackup?.strokes.delete(stroke) && !this.#redoBackup.strokes.size) {
      this.#undone = this.#redoBackup.undone;
    }
    return true;
  }

  /** Empties the redo list, and gives what it held. */
  takeUndone(): number[][] {
    return this.#undone.splice(0);
  }

  /** Replaces the redo list. */
  setUndone(steps: number[][]): void {
    this.#undone = steps;
    this.#redoBackup = undefined;
  }

  /** Forgets the steps that began before a stroke. */
  dropBefore(oldest: number): void {
    this.#redoBackup = undefined;
    this.#done = this.#done.filter(([first]) => first >= oldest);
    for (const stroke of this.#stepless) if (stroke < oldest) this.#stepless.delete(stroke);
    if (this.#undone.some(([first]) => first < oldest)) this.#undone = [];
  }
}
