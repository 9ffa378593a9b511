/** An asynchronous call that has not finished. */
export interface PendingCall {
  /** How a script writes it, such as `host.setBrush`. */
  readonly name: string;
  /** Whether a stroke that begins before it finishes is a mistake, of which the host gives notice. */
  readonly beforeStrokes?: boolean;
}

/** Lists the calls that have not finished, so that a script can be told which one it forgot to await. */
export class PendingCalls {
  /** Oldest first. */
  readonly calls: PendingCall[] = [];

  /** Lists a call until its promise settles. */
  async track<T>(call: PendingCall, promise: Promise<T>): Promise<T> {
    this.calls.push(call);
    try {
      return await promise;
    } finally {
      this.calls.splice(this.calls.indexOf(call), 1);
    }
  }

  /** The notice for a stroke that begins now, if it should have waited for a call. */
  get earlyStrokeNotice(): string | undefined {
    const call = this.calls.find(({ beforeStrokes }) => beforeStrokes);
    return call && `a stroke began before an earlier call had finished; write "await ${call.name}(...)"`;
  }
}
