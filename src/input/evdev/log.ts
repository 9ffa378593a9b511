/** One device's recorded events. They are packed in typed arrays, because a long recording has millions. */
export class EvdevLog {
  #times = new Float64Array(1024);
  /** Type, code and value of each event. */
  #fields = new Int32Array(3 * 1024);
  #length = 0;

  /** How many events there are. */
  get length(): number {
    return this.#length;
  }

  /** Adds an event. Its time is in whole microseconds, which a number holds exactly even when counted from 1970. */
  push(microseconds: number, type: number, code: number, value: number): void {
    if (this.#length === this.#times.length) this.#grow();
    const at = 3 * this.#length;
    this.#times[this.#length++] = microseconds;
    this.#fields[at] = type;
    this.#fields[at + 1] = code;
    this.#fields[at + 2] = value;
  }

  /** Visits every event in order. */
  forEach(visit: (microseconds: number, type: number, code: number, value: number) => void): void {
    const fields = this.#fields;
    for (let index = 0, at = 0; index < this.#length; index++, at += 3) {
      visit(this.#times[index], fields[at], fields[at + 1], fields[at + 2]);
    }
  }

  #grow(): void {
    const times = new Float64Array(2 * this.#times.length);
    const fields = new Int32Array(2 * this.#fields.length);
    times.set(this.#times);
    fields.set(this.#fields);
    this.#times = times;
    this.#fields = fields;
  }
}
