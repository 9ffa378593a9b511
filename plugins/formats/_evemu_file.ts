import { clamp, EVDEV } from "nibhost/plugin";

const { ABS_COUNT, EV, KEY_COUNT, SYN } = EVDEV;

/** Builds the text of an evemu file. Every code that an event uses is also declared in the header. */
export class EvemuFile {
  readonly #lines: string[] = [];
  /** The codes of each type of event; under `EV.SYN`, the types themselves. */
  readonly #codes = new Map<number, Set<number>>([[EV.SYN, new Set([EV.SYN])]]);
  readonly #ranges = new Map<number, string>();
  readonly #held = new Set<number>();
  #time = "";

  /** @param start The time that is written as 0, in milliseconds. */
  constructor(private readonly start: number) {}

  /** Ends the current frame, if there is one, and begins the next. */
  begin(t: number): void {
    if (this.#time) this.event(EV.SYN, SYN.REPORT, 0);
    this.#time = ((t - this.start) / 1000).toFixed(6);
  }

  declare(type: number, code: number): void {
    this.#codes.get(EV.SYN)!.add(type);
    this.#codes.set(type, (this.#codes.get(type) ?? new Set<number>()).add(code));
  }

  event(type: number, code: number, value: number): void {
    this.declare(type, code);
    const whole = int32(value);
    const digits = whole < 0 ? `-${String(-whole).padStart(3, "0")}` : String(whole).padStart(4, "0");
    this.#lines.push(`E: ${this.#time} ${hex(type, 4)} ${hex(code, 4)} ${digits}`);
  }

  /** Writes a key event, unless the key is already in that state. */
  key(code: number, down: boolean): void {
    if (down === this.#held.has(code)) return;
    if (down) this.#held.add(code);
    else this.#held.delete(code);
    this.event(EV.KEY, code, down ? 1 : 0);
  }

  axis(code: number, value: number, min: number, max: number, resolution = 0): void {
    this.#ranges.set(code, `${min} ${int32(max)} 0 0 ${resolution}`);
    this.event(EV.ABS, code, value);
  }

  /** Ends the last frame, and gives the whole file. */
  finish(name: string, properties: readonly number[]): string {
    this.event(EV.SYN, SYN.REPORT, 0);
    const byCode = ([a]: [number, unknown], [b]: [number, unknown]) => a - b;
    const header = [
      "# EVEMU 1.3",
      `N: ${name.replace(/[\p{Cc}\u2028\u2029]/gu, " ").trim() || "nibhost"}`,
      "I: 0006 0000 0000 0001", // The virtual bus.
      ...maskLines("P:", new Set(properties), 64),
      ...[...this.#codes].sort(byCode).flatMap(([type, codes]) =>
        maskLines(`B: ${hex(type, 2)}`, codes, type === EV.KEY ? KEY_COUNT : ABS_COUNT)
      ),
      ...[...this.#ranges].sort(byCode).map(([code, range]) => `A: ${hex(code, 2)} ${range}`),
    ];
    return `${header.join("\n")}\n${this.#lines.join("\n")}\n`;
  }
}

/** A bit mask, eight bytes to a line. */
function maskLines(prefix: string, codes: ReadonlySet<number>, bits: number): string[] {
  const bytes = new Uint8Array(bits / 8);
  for (const code of codes) bytes[code >> 3] |= 1 << (code & 7);
  return Array.from({ length: bits / 64 }, (_, line) => {
    return [prefix, ...Array.from(bytes.subarray(8 * line, 8 * line + 8), (byte) => hex(byte, 2))].join(" ");
  });
}

function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

function int32(value: number): number {
  return clamp(Math.round(value), -(2 ** 31), 2 ** 31 - 1);
}
