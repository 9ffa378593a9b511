/** Keeps count of a host's calls that are still under way, to tell a script which one it forgot to await. */
export class Unawaited {
  readonly #calls: string[] = [];

  /** Counts a call, such as `host.setBrush`, until its promise settles. */
  async track<T>(call: string, promise: Promise<T>): Promise<T> {
    this.#calls.push(call);
    try {
      return await promise;
    } finally {
      this.#calls.splice(this.#calls.indexOf(call), 1);
    }
  }

  /** The remedy, if a call is under way; with `among`, one of those calls. */
  remedy(among?: readonly string[]): string | undefined {
    const call = among ? among.find((name) => this.#calls.includes(name)) : this.#calls[0];
    return call && `write "await ${call}(...)"`;
  }
}
