import type { Input } from "../../input/types.ts";
import type { Host } from "../../runtime/mod.ts";

/** If a source's time falls by this much, its clock has wrapped around or belongs to a new page. */
const RESTART_MS = 1000;

/**
 * The window's real time, and the only place where times are converted: from a source's to the window's, and between
 * the window's and a host's.
 *
 * The window cannot simply use its host's clock. That clock is virtual, and leaps ahead whenever a program's pen draws
 * or a stroke is repainted, while a tap on the window must still be measured in real milliseconds.
 */
export class WindowClock {
  readonly #origin = performance.now();
  /** For each source: what to add to its times, and its latest time. */
  readonly #sources = new WeakMap<object, { offset: number; last: number }>();
  /** How far each host's clock is ahead of the window's. */
  readonly #leads = new WeakMap<Host, number>();

  /** Milliseconds since the window opened. */
  get now(): number {
    return performance.now() - this.#origin;
  }

  /**
   * Converts a batch that has just arrived to the window's time. The offset is the smallest delay that the source has
   * had, so its inputs keep their spacing however late they arrive.
   */
  fromSource(source: object, inputs: readonly Input[]): Input[] {
    const last = inputs.at(-1)!.t;
    const known = this.#sources.get(source);
    const offset = Math.min(known && last > known.last - RESTART_MS ? known.offset : Infinity, this.now - last);
    this.#sources.set(source, { offset, last });
    return inputs.map((input) => ({ ...input, t: Math.round((input.t + offset) * 1000) / 1000 }));
  }

  /** Converts inputs from the window's time to a host's. None of them comes before the host's present time. */
  toHost(host: Host, inputs: readonly Input[]): Input[] {
    const lead = this.measureLead(host, inputs[0]?.t);
    return inputs.map((input) => ({ ...input, t: Math.max(input.t + lead, host.now) }));
  }

  /** Notes how far a host's clock has run ahead of a time of the window's, and returns the greatest lead so far. */
  measureLead(host: Host, t = this.now): number {
    const lead = Math.max(this.#leadOf(host), host.now - t);
    this.#leads.set(host, lead);
    return lead;
  }

  /** Lets a host's clock go on from where it stopped, without catching up on the time for which it was idle. */
  resume(host: Host): void {
    this.#leads.set(host, host.now - this.now);
  }

  /** When a host's next timer is due, in the window's time. */
  nextTimerOf(host: Host): number {
    return host.nextTimer - this.#leadOf(host);
  }

  /** Runs a host's clock on to a time of the window's. */
  advance(host: Host, t: number): void {
    // Without the margin, rounding could leave the host just short of the timer that `nextTimerOf` gave.
    host.advanceTo(t + this.#leadOf(host) + 1e-6);
  }

  #leadOf(host: Host): number {
    return this.#leads.get(host) ?? 0;
  }
}
